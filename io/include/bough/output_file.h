// bough/output_file.h: a file that is written whole or not at all.
//
// Invariant: until commit() succeeds, the path keeps what it held. Text goes to a temporary file beside it,
// which commit() renames. What cannot be replaced (a device, a pipe, /dev/stdout, or "-" for standard output)
// is written directly.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

#pragma GCC visibility push(default)
namespace bough {

// what() is "cannot write PATH: the reason".
class OutputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Every member but the destructor may throw OutputError.
class OutputFile {
 public:
  // The text is compressed if the path ends in .gz, .bz2 or .zst.
  explicit OutputFile(const std::string& path);
  OutputFile(OutputFile&& other) noexcept;
  OutputFile& operator=(OutputFile&& other) noexcept;
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();  // discards the text unless it was committed

  void write(std::string_view text);  // buffered
  void commit();                      // once; nothing can be written after it

 private:
  class State;
  std::unique_ptr<State> state_;
};

// Throws OutputError unless the path could be written now. Changes nothing.
void check_writable(const std::string& path);

// Writes `text` through an OutputFile.
void write_file(const std::string& path, std::string_view text);

}  // namespace bough
#pragma GCC visibility pop
