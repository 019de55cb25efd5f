// cuts/bit_matrix.h: a dense matrix of bits, stored by rows.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace bough::engine {

class BitMatrix {
 public:
  // All bits start clear.
  void reset(int rows, int columns) {
    words_ = (columns + kWordBits - 1) / kWordBits;
    bits_.assign(static_cast<std::size_t>(rows) * words_, 0);
  }
  [[nodiscard]] int words() const { return words_; }
  [[nodiscard]] std::span<std::uint64_t> row(int i) {
    return {bits_.data() + offset(i), static_cast<std::size_t>(words_)};
  }

  [[nodiscard]] bool test(int i, int j) const { return (bits_[offset(i) + j / kWordBits] & mask(j)) != 0; }
  void set(int i, int j) { bits_[offset(i) + j / kWordBits] |= mask(j); }
  void clear(int i, int j) { bits_[offset(i) + j / kWordBits] &= ~mask(j); }

  // Visits the set columns of a row in order while the visitor returns true; returns whether it always did.
  template <typename Visitor>
  bool visit(int i, Visitor visitor) const {
    for (int w = 0; w < words_; ++w) {
      for (std::uint64_t word = bits_[offset(i) + w]; word != 0; word &= word - 1) {
        if (!visitor(w * kWordBits + std::countr_zero(word))) return false;
      }
    }
    return true;
  }

 private:
  static constexpr int kWordBits = 64;
  [[nodiscard]] static std::uint64_t mask(int j) { return std::uint64_t{1} << (j % kWordBits); }
  [[nodiscard]] std::size_t offset(int i) const { return static_cast<std::size_t>(i) * words_; }

  std::vector<std::uint64_t> bits_;
  int words_ = 0;
};

}  // namespace bough::engine
