#include "presolve/dynamic_matrix.h"

#include <algorithm>

namespace bough::engine::presolving {

DynamicMatrix::Lines::Lines(const qp::SparseMatrix& matrix) : extents_(matrix.lines()) {
  // Room for fill, so that the first line to grow does not copy the whole pool.
  pool_.reserve(static_cast<std::size_t>(matrix.nonzeros()) * 2);
  pool_.resize(matrix.nonzeros());
  for (int k = 0; k < matrix.lines(); ++k) {
    extents_[k] = {static_cast<std::size_t>(matrix.start[k]), 0, matrix.length(k)};
  }
}

void DynamicMatrix::Lines::append(int k, Element element) {
  Extent& extent = extents_[k];
  if (extent.size == extent.capacity) {
    const std::size_t start = pool_.size();
    extent.capacity += extent.capacity / 2 + 4;
    pool_.resize(start + extent.capacity);
    std::copy_n(pool_.data() + extent.start, extent.size, pool_.data() + start);
    extent.start = start;
  }
  pool_[extent.start + extent.size++] = element;
}

void DynamicMatrix::Lines::remove(int k, int position, Lines& crossing) {
  const int last = --extents_[k].size;
  if (position == last) return;
  const Element moved = at(k, last);
  at(k, position) = moved;
  crossing.at(moved.index, moved.twin).twin = position;
}

DynamicMatrix::DynamicMatrix(const qp::SparseMatrix& by_row, const qp::SparseMatrix& by_column)
    : rows_(by_row), columns_(by_column), nonzeros_(0) {
  for (int j = 0; j < by_column.lines(); ++j) {
    for (int k = by_column.start[j]; k < by_column.start[j + 1]; ++k) {
      insert(by_column.index[k], j, by_column.value[k]);
    }
  }
}

int DynamicMatrix::find(int i, int j) const {
  const std::span<const Element> in_row = row(i);
  if (column(j).size() < in_row.size()) {
    for (const Element& element : column(j)) {
      if (element.index == i) return element.twin;
    }
  } else {
    for (std::size_t position = 0; position < in_row.size(); ++position) {
      if (in_row[position].index == j) return static_cast<int>(position);
    }
  }
  return -1;
}

void DynamicMatrix::insert(int i, int j, double value) {
  const int in_row = static_cast<int>(row(i).size());
  const int in_column = static_cast<int>(column(j).size());
  rows_.append(i, {j, in_column, value});
  columns_.append(j, {i, in_row, value});
  ++nonzeros_;
}

void DynamicMatrix::set(int i, int position, double value) {
  Element& element = rows_.at(i, position);
  element.value = value;
  columns_.at(element.index, element.twin).value = value;
}

void DynamicMatrix::erase(int i, int position) {
  const Element element = rows_.at(i, position);
  rows_.remove(i, position, columns_);
  columns_.remove(element.index, element.twin, rows_);
  --nonzeros_;
}

}  // namespace bough::engine::presolving
