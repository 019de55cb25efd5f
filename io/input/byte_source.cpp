#include "input/byte_source.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

namespace bough::io {
namespace {

std::string last_error() { return std::generic_category().message(errno); }

class FileSource final : public ByteSource {
 public:
  explicit FileSource(const std::string& path)
      : owned_(path != "-"), descriptor_(owned_ ? ::open(path.c_str(), O_RDONLY | O_CLOEXEC) : STDIN_FILENO) {
    if (descriptor_ < 0) throw FileError(FileFault::unreadable, path, 0, "cannot open: " + last_error());
    struct stat status {};
    if (::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) size_ = status.st_size;
  }
  FileSource(const FileSource&) = delete;
  FileSource& operator=(const FileSource&) = delete;
  ~FileSource() override {
    if (owned_) ::close(descriptor_);
  }

  std::size_t read(std::span<char> buffer) override {
    while (true) {
      const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
      if (count >= 0) return count;
      if (errno != EINTR) throw SourceError(FileFault::unreadable, "cannot read: " + last_error());
    }
  }
  [[nodiscard]] std::int64_t size() const override { return size_; }

 private:
  bool owned_;
  int descriptor_;
  std::int64_t size_ = 0;
};

class MemorySource final : public ByteSource {
 public:
  explicit MemorySource(std::string_view bytes) : bytes_(bytes) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = bytes_.copy(buffer.data(), buffer.size(), used_);
    used_ += count;
    return count;
  }
  [[nodiscard]] std::int64_t size() const override { return static_cast<std::int64_t>(bytes_.size()); }

 private:
  std::string_view bytes_;
  std::size_t used_ = 0;
};

// Shows the first bytes of a stream without consuming them.
class PeekedSource final : public ByteSource {
 public:
  explicit PeekedSource(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {
    std::array<char, 8> bytes{};
    while (head_.size() < bytes.size() && !ended_) {
      const std::size_t count = source_->read(bytes);
      head_.append(bytes.data(), count);
      ended_ = count == 0;
    }
  }

  [[nodiscard]] const std::string& head() const { return head_; }
  std::size_t read(std::span<char> buffer) override {
    if (used_ == head_.size()) return ended_ ? 0 : source_->read(buffer);
    const std::size_t count = head_.copy(buffer.data(), buffer.size(), used_);
    used_ += count;
    return count;
  }
  [[nodiscard]] std::int64_t size() const override { return source_->size(); }
  [[nodiscard]] bool has_checksum() const override { return source_->has_checksum(); }

 private:
  std::unique_ptr<ByteSource> source_;
  std::string head_;
  std::size_t used_ = 0;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<ByteSource> open_file(const std::string& path) { return std::make_unique<FileSource>(path); }

std::string display_name(const std::string& path) { return path == "-" ? "<stdin>" : path; }

std::unique_ptr<ByteSource> open_memory(std::string_view bytes) {
  return std::make_unique<MemorySource>(bytes);
}

std::unique_ptr<ByteSource> as_text(std::unique_ptr<ByteSource> source) {
  for (const auto filter : {decompress, transcode}) {
    auto peeked = std::make_unique<PeekedSource>(std::move(source));
    const std::string head = peeked->head();
    source = filter(std::move(peeked), head);
  }
  return source;
}

}  // namespace bough::io
