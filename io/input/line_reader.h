// io/input/line_reader.h: the lines of a file, whatever its compression, encoding and line ends.
//
// Invariant: a line's text stays valid until the next call of next(), or for as long as a hold() taken since
// is kept. Memory is a fixed buffer or a few times the longest line, never the whole file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>

#include "bough/file_error.h"
#include "input/byte_source.h"
#include "input/diagnostics.h"
#include "input/text.h"

namespace bough::io {

// Every member that reads may throw FileError.
class LineReader {
 public:
  LineReader(std::unique_ptr<ByteSource> source, const ReadLimits& limits, const Diagnostics& diagnostics,
             std::function<bool()> should_stop = {});

  // False at the end of the file.
  bool next(Line& line);
  // The same, but also false if the line is not in memory yet. Leaves earlier lines valid.
  bool next_buffered(Line& line);
  // Makes the next call give `line` again. It must be the last one given.
  void put_back(const Line& line);
  [[nodiscard]] std::shared_ptr<const void> hold() const { return buffer_; }
  [[nodiscard]] bool is_held_by(const std::shared_ptr<const void>& hold) const {
    return hold.get() == buffer_.get();
  }

  // Reads on to the end if only that can show whether compressed data was damaged.
  void verify_rest();

  [[nodiscard]] std::int64_t lines_read() const { return number_; }
  [[nodiscard]] bool lacks_line_end(const Line& line) const { return line.number == unended_line_; }
  // About how many times larger the file is than the part read so far; 1 if that is unknown.
  [[nodiscard]] double size_ratio() const;

 private:
  void refill();
  std::size_t read_some(std::span<char> space);
  void cut_line(std::size_t end, Line& line);
  [[noreturn]] void fail_line_length() const;

  std::unique_ptr<ByteSource> source_;
  std::function<bool()> should_stop_;
  ReadLimits limits_;
  const Diagnostics* diagnostics_;
  std::shared_ptr<char[]> buffer_;
  std::size_t capacity_ = 0;
  std::size_t begin_ = 0;    // of the next line
  std::size_t scanned_ = 0;  // no line ends between begin_ and here
  std::size_t end_ = 0;
  std::int64_t number_ = 0;
  std::int64_t unended_line_ = -1;
  std::int64_t bytes_read_ = 0;
  bool ended_ = false;
  bool met_zero_ = false;      // the text stops at a zero byte
  bool after_return_ = false;  // the last byte read was a carriage return
};

}  // namespace bough::io
