#include "bough/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <system_error>
#include <utility>

#include "output/compressor.h"

namespace bough {
namespace {

constexpr std::size_t kBufferSize = std::size_t{1} << 18U;
constexpr int kMostLinks = 40;

[[noreturn]] void fail(const std::string& path, int error) {
  throw OutputError("cannot write " + (path == "-" ? "standard output" : path) + ": " +
                    std::generic_category().message(error));
}

std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

// Where a path leads, and how it can be written.
struct Target {
  std::string file;          // with symbolic links followed, so that they survive the renaming
  int standard_stream = -1;  // the descriptor, if the path means standard output or error
  bool replaceable = true;
  bool exists = false;
  mode_t mode = 0;
};

Target locate(const std::string& path) {
  Target target{.file = path};
  if (path == "-" || path == "/dev/stdout") target.standard_stream = STDOUT_FILENO;
  if (path == "/dev/stderr") target.standard_stream = STDERR_FILENO;
  if (target.standard_stream >= 0) return target;
  if (path.empty()) fail(path, ENOENT);

  struct stat status {};
  target.exists = ::stat(path.c_str(), &status) == 0;
  if (!target.exists && errno != ENOENT) fail(path, errno);
  if (target.exists) {
    if (S_ISDIR(status.st_mode)) fail(path, EISDIR);
    if (::access(path.c_str(), W_OK) != 0) fail(path, errno);
    target.mode = status.st_mode & 0777U;
    target.replaceable = S_ISREG(status.st_mode) && !path.starts_with("/dev/fd/");
  }
  std::array<char, PATH_MAX> link{};
  for (int depth = 0; target.replaceable && depth < kMostLinks; ++depth) {
    const ssize_t size = ::readlink(target.file.c_str(), link.data(), link.size());
    if (size <= 0) break;
    target.file = (link[0] == '/' ? "" : folder_of(target.file)) + std::string(link.data(), size);
  }
  return target;
}

}  // namespace

class OutputFile::State {
 public:
  explicit State(const std::string& path)
      : path_(path), target_(locate(path)), compressor_(io::compressor_for(path)) {
    if (target_.standard_stream >= 0) {
      descriptor_ = ::fcntl(target_.standard_stream, F_DUPFD_CLOEXEC, 0);
    } else if (target_.replaceable) {
      open_temporary();
    } else {
      descriptor_ = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
    }
    if (descriptor_ < 0) fail(path, errno);
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    if (descriptor_ >= 0) ::close(descriptor_);
    if (!temporary_.empty()) ::unlink(temporary_.c_str());
  }

  void write(std::string_view text) {
    if (descriptor_ < 0) fail(path_, EBADF);
    while (buffer_.size() + text.size() > kBufferSize) {
      const std::size_t room = kBufferSize - buffer_.size();
      buffer_ += text.substr(0, room);
      text.remove_prefix(room);
      flush(/*last=*/false);
    }
    buffer_ += text;
  }

  void commit() {
    if (descriptor_ < 0) fail(path_, EBADF);
    flush(/*last=*/true);
    if (!temporary_.empty() && ::fsync(descriptor_) != 0 && errno != EINVAL) abandon();
    if (::close(std::exchange(descriptor_, -1)) != 0) fail(path_, errno);
    if (!temporary_.empty() && ::rename(temporary_.c_str(), target_.file.c_str()) != 0) fail(path_, errno);
    temporary_.clear();
  }

 private:
  void open_temporary() {
    const std::string stem = folder_of(target_.file) + ".bough-" + std::to_string(::getpid()) + "-";
    for (int attempt = 0; descriptor_ < 0; ++attempt) {
      const std::string name = stem + std::to_string(attempt) + ".tmp";
      descriptor_ =
          ::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, target_.exists ? target_.mode : 0666);
      if (descriptor_ < 0 && errno != EEXIST) fail(path_, errno);
      if (descriptor_ >= 0) temporary_ = name;
    }
    if (target_.exists) ::fchmod(descriptor_, target_.mode);  // the umask may have taken bits away
  }

  void flush(bool last) {
    std::string packed;
    if (compressor_) compressor_->compress(buffer_, last, packed);
    if (target_.standard_stream == STDOUT_FILENO) std::fflush(stdout);  // keeps the order with printed text
    for (std::string_view bytes = compressor_ ? packed : buffer_; !bytes.empty();) {
      const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
      if (count < 0 && errno != EINTR) abandon();
      if (count > 0) bytes.remove_prefix(count);
    }
    buffer_.clear();
  }

  // After a failed write the text has a gap, so it must never be committed.
  [[noreturn]] void abandon() {
    const int error = errno;
    ::close(std::exchange(descriptor_, -1));
    fail(path_, error);
  }

  std::string path_;
  Target target_;
  std::unique_ptr<io::Compressor> compressor_;
  std::string temporary_;
  std::string buffer_;
  int descriptor_ = -1;
};

OutputFile::OutputFile(const std::string& path) : state_(std::make_unique<State>(path)) {}
OutputFile::OutputFile(OutputFile&& other) noexcept = default;
OutputFile& OutputFile::operator=(OutputFile&& other) noexcept = default;
OutputFile::~OutputFile() = default;

void OutputFile::write(std::string_view text) { state_->write(text); }
void OutputFile::commit() { state_->commit(); }

void check_writable(const std::string& path) {
  // Opening a pipe would wait for its reader and then show it an end of file.
  if (locate(path).replaceable) const OutputFile trial(path);
}

void write_file(const std::string& path, std::string_view text) {
  OutputFile file(path);
  file.write(text);
  file.commit();
}

}  // namespace bough
