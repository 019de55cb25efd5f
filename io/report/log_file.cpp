#include <cerrno>
#include <system_error>
#include <utility>

#include "bough/report.h"

namespace bough {
namespace {

[[noreturn]] void fail(const std::string& path, int error) {
  throw OutputError("cannot write " + (path.empty() ? "the report" : path) + ": " +
                    std::generic_category().message(error));
}

int last_error() { return errno != 0 ? errno : EIO; }

}  // namespace

LogFile::LogFile(std::string path, std::FILE* fallback)
    : path_(std::move(path)), file_(path_.empty() ? fallback : std::fopen(path_.c_str(), "ae")) {
  if (file_ == nullptr && !path_.empty()) fail(path_, last_error());
}

LogFile::~LogFile() {
  if (file_ != nullptr && !path_.empty()) std::fclose(file_);
}

void LogFile::write(std::string_view text) {
  if (file_ == nullptr || failed() || text.empty()) return;
  if (std::fwrite(text.data(), 1, text.size(), file_) != text.size() || std::fflush(file_) != 0)
    error_ = last_error();
}

void LogFile::close() {
  std::FILE* file = std::exchange(file_, nullptr);
  const bool closed = file == nullptr || path_.empty() || std::fclose(file) == 0;
  if (failed()) fail(path_, error_);
  if (!closed) fail(path_, last_error());
}

}  // namespace bough
