// bough/file_error.h: what every reader of a file shares: its errors, its warnings and its limits.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "bough/error.h"

#pragma GCC visibility push(default)
namespace bough {

enum class FileFault : std::uint8_t {
  unreadable,   // cannot be opened or read, or its compressed data is damaged
  encoding,     // not text
  limit,        // beyond one of the ReadLimits
  truncated,    // stops before the model is whole
  section,      // an unknown or misplaced section
  syntax,       // a line or statement of the wrong shape
  number,       // malformed, NaN, or too large
  row_type,     // not N, E, L or G
  bound_type,   // not one of the MPS bound types
  marker,       // a malformed or unmatched marker
  unknown_row,  // the name was never declared
  unknown_column,
  repeated_name,
  unsupported,  // well formed, but outside what bough solves, such as a quadratic row
  // The file lacks what MpsNames asks for.
  missing_problem,
  missing_objective,
  missing_rhs,
  missing_ranges,
  missing_bounds,
  // Faults only under the classic MpsRules.
  row_name,  // a leading blank, or a character that those rules do not allow
  column_name,
  set_name,
  bound_value,  // missing where the bound type needs one, or given where it takes none
  no_rows,
  no_columns,
  split_column,
  no_line_end,
  stopped,  // no fault of the file: ReadOptions::should_stop ended the reading
};

// what() is "FILE:LINE: what is wrong", then the line and a pointer to the field; without a line,
// "FILE: what is wrong".
class FileError : public InputError {
 public:
  FileError(FileFault fault, const std::string& file, std::int64_t line, const std::string& message);

  [[nodiscard]] FileFault fault() const { return fault_; }
  [[nodiscard]] const std::string& file() const { return *file_; }
  [[nodiscard]] std::int64_t line() const { return line_; }  // from 1; 0 if no line is at fault

 private:
  FileFault fault_;
  std::shared_ptr<const std::string> file_;  // shared, so that copying the exception cannot throw
  std::int64_t line_;
};

// Receives "FILE:LINE: warning: ..." without a line end. Only the first few warnings of each kind are passed
// on, then a count of the rest.
using WarningHandler = std::function<void(const std::string& warning)>;

// A file beyond a limit is refused at once. Sizes are in bytes, after decompression.
struct ReadLimits {
  std::int64_t max_file_size = std::int64_t{16} << 30;
  std::int64_t max_line_length = std::int64_t{512} << 20;
  std::int64_t max_name_length = 4096;
  std::int64_t max_rows = 200'000'000;
  std::int64_t max_columns = 200'000'000;
  std::int64_t max_nonzeros = 1'000'000'000;  // of the matrix, the Hessian and the sets together
};

}  // namespace bough
#pragma GCC visibility pop
