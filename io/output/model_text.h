// io/output/model_text.h: what the MPS and LP writers share.
#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "bough/model.h"
#include "output/file_names.h"

namespace bough::io {

// Collects lines, and passes them on in large pieces.
class TextSink {
 public:
  explicit TextSink(std::function<void(std::string_view)> deliver) : deliver_(std::move(deliver)) {}

  TextSink& operator<<(std::string_view text) {
    text_ += text;
    return *this;
  }
  // The fewest digits that read back as the same double. Every reader takes 1e30 for infinity.
  TextSink& operator<<(double value) {
    std::array<char, 32> digits;
    const double finite = std::isinf(value) ? std::copysign(1e30, value) : value + 0.0;
    text_.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), finite).ptr);
    return *this;
  }
  TextSink& operator<<(char) = delete;  // would be printed as a number

  [[nodiscard]] std::size_t line_size() const { return text_.size() - line_start_; }
  void pad(std::size_t blanks) { text_.append(blanks, ' '); }
  void end_line() {
    text_ += '\n';
    if (text_.size() > kPiece) flush();
    line_start_ = text_.size();
  }
  void line(std::string_view text) { (*this << text).end_line(); }
  void flush() {
    deliver_(text_);
    text_.clear();
  }

 private:
  static constexpr std::size_t kPiece = std::size_t{1} << 16U;

  std::function<void(std::string_view)> deliver_;
  std::string text_;
  std::size_t line_start_ = 0;
};

// A valid model that the format can hold, with no zero or repeated entry.
struct ModelToWrite {
  const Model& model;
  const FileNames& names;
  std::vector<Entry> matrix;   // by column for MPS, by row for LP
  std::vector<Entry> hessian;  // the lower triangle, by column
};

[[nodiscard]] constexpr bool is_integer(ColumnType type) {
  return type == ColumnType::integer || type == ColumnType::semi_integer;
}
[[nodiscard]] constexpr bool is_semi(ColumnType type) {
  return type == ColumnType::semi_continuous || type == ColumnType::semi_integer;
}

void write_mps(const ModelToWrite& source, TextSink& out);
void write_lp(const ModelToWrite& source, TextSink& out);

}  // namespace bough::io
