#include "bough/file_error.h"

namespace bough {

FileError::FileError(FileFault fault, const std::string& file, std::int64_t line, const std::string& message)
    : InputError((line > 0 ? file + ":" + std::to_string(line) : file) + ": " + message),
      fault_(fault),
      file_(std::make_shared<const std::string>(file)),
      line_(line) {}

}  // namespace bough
