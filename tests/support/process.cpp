#include "support/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace bough::test {

ScratchFolder::ScratchFolder() : folder_(std::filesystem::temp_directory_path() / "bough-test-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot create " + folder_);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string ScratchFolder::write(const std::string& name, const std::string& text) const {
  std::ofstream file(path(name), std::ios::binary);
  if (!(file << text).flush()) throw std::runtime_error("cannot write " + path(name));
  return path(name);
}

std::vector<std::string> ScratchFolder::names() const {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder_))
    names.push_back(entry.path().filename());
  std::sort(names.begin(), names.end());
  return names;
}

std::string read_text(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

std::string source_path(const std::string& relative) { return BOUGH_SOURCE_FOLDER "/" + relative; }

std::string bough_path() { return BOUGH_COMMAND; }

Process::Process(const std::vector<std::string>& words, const std::string& input) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, streams_.write("in", input).c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, streams_.write("out", "").c_str(),
                                   O_WRONLY | O_APPEND, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, streams_.write("err", "").c_str(),
                                   O_WRONLY | O_APPEND, 0);
  std::vector<std::string> copies = words;
  std::vector<char*> pointers(copies.size() + 1, nullptr);
  std::transform(copies.begin(), copies.end(), pointers.begin(),
                 [](std::string& word) { return word.data(); });
  const int error = posix_spawn(&id_, pointers.front(), &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot run " + words.front());
}

Process::~Process() {
  if (id_ == 0) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

bool Process::wait_for_output(const std::string& text) {
  constexpr useconds_t kPause = 5000;
  while (true) {
    siginfo_t ended{};
    waitid(P_PID, id_, &ended, WEXITED | WNOHANG | WNOWAIT);
    if ((read_text(streams_.path("out")) + read_text(streams_.path("err"))).find(text) != std::string::npos)
      return true;
    if (ended.si_pid != 0) return false;
    usleep(kPause);
  }
}

void Process::send(int signal) const {
  if (id_ != 0) kill(id_, signal);
}

Outcome Process::wait() {
  int status = 0;
  if (id_ == 0 || waitpid(id_, &status, 0) != id_) throw std::runtime_error("cannot wait for the process");
  id_ = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), read_text(streams_.path("out")),
          read_text(streams_.path("err"))};
}

Outcome run_bough(std::vector<std::string> arguments, const std::string& input) {
  arguments.insert(arguments.begin(), bough_path());
  return Process(arguments, input).wait();
}

}  // namespace bough::test
