#include "batch/child.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "bough/error.h"
#include "bough/output_file.h"
#include "plain_text.h"

namespace bough::cli {
namespace {

constexpr std::size_t kMostOutput = std::size_t{16} << 20U;
constexpr std::size_t kProcFileSize = 4096;

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }
  [[nodiscard]] int get() const { return number_; }
  int release() { return std::exchange(number_, -1); }

 private:
  int number_;
};

// A file of /proc has no size, and is read from its start.
std::string read_end(int file, std::size_t most) {
  const auto size = static_cast<std::size_t>(std::max<off_t>(::lseek(file, 0, SEEK_END), 0));
  std::string text(std::min(size == 0 ? kProcFileSize : size, most), '\0');
  const auto start = static_cast<off_t>(size > most ? size - most : 0);
  text.resize(std::max<ssize_t>(::pread(file, text.data(), text.size(), start), 0));
  return text;
}

// Runs between fork() and exec(), so it makes only system calls.
void set_up_child(pid_t parent, int output, int log) {
  ::setpgid(0, 0);
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (::getppid() != parent) ::_exit(EXIT_FAILURE);
  // If the machine runs out of memory, the kernel should take a solve and not the batch.
  const int score = ::open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);
  [[maybe_unused]] ssize_t written = ::write(score, "1000", 4);
  ::dup2(::open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  ::dup2(output, STDOUT_FILENO);
  if (log >= 0) ::dup2(log, STDERR_FILENO);
  sigset_t none;
  sigemptyset(&none);
  ::pthread_sigmask(SIG_SETMASK, &none, nullptr);
}

[[noreturn]] void load_program(char* const* words, int failures) {
  ::execv(words[0], words);
  const int error = errno;
  [[maybe_unused]] const ssize_t written = ::write(failures, &error, sizeof error);
  ::_exit(EXIT_FAILURE);
}

std::int64_t memory_of_family(const std::string& id) {
  const std::string folder = "/proc/" + id;
  const std::string pages = end_of_file(folder + "/statm", kProcFileSize);  // all, then the resident ones
  std::int64_t bytes = std::atoll(pages.c_str() + (pages.find(' ') + 1)) * ::sysconf(_SC_PAGESIZE);
  const std::string children = end_of_file(folder + "/task/" + id + "/children", kProcFileSize);
  for (std::size_t start = 0, end = 0; (end = children.find(' ', start)) != std::string::npos;
       start = end + 1)
    bytes += memory_of_family(children.substr(start, end - start));
  return bytes;
}

double seconds_of(timeval time) { return (1e6 * time.tv_sec + time.tv_usec) / 1e6; }

}  // namespace

ChildProcess::ChildProcess(const std::vector<std::string>& command, const std::string& log, ChildMain main) {
  const auto fail = [&command](int error) {
    throw std::system_error(error, std::generic_category(), "cannot run " + printable(command.front()));
  };
  const Descriptor log_file(
      log.empty() ? -1 : ::open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_CLOEXEC, 0666));
  if (log_file.get() < 0 && !log.empty())
    throw OutputError("cannot write " + printable(log) + ": " + std::generic_category().message(errno));
  Descriptor output(::memfd_create("output", MFD_CLOEXEC));
  std::array<int, 2> ends{};
  if (output.get() < 0 || ::pipe2(ends.data(), O_CLOEXEC) != 0) fail(errno);
  const Descriptor failures(ends[0]);

  std::vector<char*> words(command.size() + 1, nullptr);
  for (std::size_t k = 0; k < command.size(); ++k) words[k] = const_cast<char*>(command[k].c_str());
  const pid_t parent = ::getpid();
  id_ = ::fork();
  if (id_ == 0) {
    set_up_child(parent, output.get(), log_file.get());
    if (main == nullptr) load_program(words.data(), ends[1]);
    ::close(ends[1]);
    // Never unwinds: the objects above this call are the parent's.
    ::_exit([&]() noexcept { return main({command.begin() + 1, command.end()}); }());
  }
  int error = errno;
  ::close(ends[1]);
  if (id_ < 0) fail(error);
  if (::read(failures.get(), &error, sizeof error) > 0) {
    ::waitpid(id_, nullptr, 0);
    fail(error);
  }
  output_ = output.release();
}

ChildProcess::~ChildProcess() {
  send(SIGKILL);
  if (id_ != 0) ::waitpid(id_, nullptr, 0);
  ::close(output_);
}

std::optional<ChildEnd> ChildProcess::reap(bool wait) {
  siginfo_t ended{};
  if (id_ == 0) return std::nullopt;
  ::waitid(P_PID, id_, &ended, WEXITED | WNOWAIT | (wait ? 0 : WNOHANG));
  if (ended.si_pid == 0) return std::nullopt;
  send(SIGKILL);  // to what it left behind; the group's number is ours until the leader is waited for
  int status = 0;
  rusage usage{};
  ::wait4(std::exchange(id_, 0), &status, 0, &usage);
  return ChildEnd{WIFEXITED(status) ? WEXITSTATUS(status) : -1, WIFSIGNALED(status) ? WTERMSIG(status) : 0,
                  seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime), usage.ru_maxrss * 1024,
                  read_end(output_, kMostOutput)};
}

void ChildProcess::send(int signal) const {
  if (id_ != 0) ::kill(-id_, signal);
}

std::int64_t ChildProcess::memory_bytes() const { return memory_of_family(std::to_string(id_)); }

std::string output_of(const std::vector<std::string>& command) {
  std::signal(SIGCHLD, SIG_DFL);  // an inherited SIG_IGN would discard the exit code
  std::optional<ChildEnd> end;
  try {
    end = ChildProcess(command, "").reap(/*wait=*/true);
  } catch (const std::system_error& error) {
    throw InputError(error.what());
  }
  if (!end || end->code != 0) throw InputError(printable(command.front() + ' ' + command.back()) + " failed");
  return end->output;
}

std::string end_of_file(const std::string& path, std::size_t most) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  return file.get() < 0 ? "" : read_end(file.get(), most);
}

std::string own_program() {
  std::array<char, PATH_MAX> path{};
  const ssize_t size = ::readlink("/proc/self/exe", path.data(), path.size());
  if (size <= 0) throw std::system_error(errno, std::generic_category(), "cannot find this program's file");
  return {path.data(), static_cast<std::size_t>(size)};
}

}  // namespace bough::cli
