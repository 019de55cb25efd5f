// presolve/dynamic_matrix.h: a sparse matrix, stored both ways, whose elements come and go in constant time.
//
// Invariant: each element is stored once in its row and once in its column, and each copy knows the position
// of the other. Lines are in no order. erase() moves a line's last element into the gap; insert() invalidates
// every span.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "bough/qp/sparse_matrix.h"

namespace bough::engine::presolving {

struct Element {
  int index = 0;  // in a row, the column; in a column, the row
  int twin = 0;   // the position of the other copy in its line
  double value = 0.0;
};

class DynamicMatrix {
 public:
  DynamicMatrix(const qp::SparseMatrix& by_row, const qp::SparseMatrix& by_column);

  [[nodiscard]] std::span<const Element> row(int i) const { return rows_.line(i); }
  [[nodiscard]] std::span<const Element> column(int j) const { return columns_.line(j); }
  [[nodiscard]] int nonzeros() const { return nonzeros_; }

  // The position of column j in row i, or -1. Searches the shorter of the two lines.
  [[nodiscard]] int find(int i, int j) const;

  void insert(int i, int j, double value);
  // Both name the element by its position in row i.
  void set(int i, int position, double value);
  void erase(int i, int position);

 private:
  class Lines {
   public:
    explicit Lines(const qp::SparseMatrix& matrix);
    [[nodiscard]] std::span<const Element> line(int k) const {
      return {pool_.data() + extents_[k].start, static_cast<std::size_t>(extents_[k].size)};
    }
    [[nodiscard]] Element& at(int k, int position) { return pool_[extents_[k].start + position]; }
    void append(int k, Element element);
    void remove(int k, int position, Lines& crossing);

   private:
    struct Extent {
      std::size_t start = 0;
      int size = 0;
      int capacity = 0;
    };
    std::vector<Extent> extents_;
    std::vector<Element> pool_;
  };

  Lines rows_;
  Lines columns_;
  int nonzeros_;
};

}  // namespace bough::engine::presolving
