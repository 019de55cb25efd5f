#include "bough/qp/sparse_matrix.h"

#include <numeric>

namespace bough::qp {

SparseMatrix SparseMatrix::transposed(int width) const {
  SparseMatrix result;
  result.start.assign(width + 1, 0);
  for (int k = 0; k < nonzeros(); ++k) ++result.start[index[k] + 1];
  std::partial_sum(result.start.begin(), result.start.end(), result.start.begin());
  result.index.resize(nonzeros());
  result.value.resize(nonzeros());
  std::vector<int> next(result.start.begin(), result.start.end() - 1);
  for (int line = 0; line < lines(); ++line) {
    for (int k = start[line]; k < start[line + 1]; ++k) {
      const int slot = next[index[k]]++;
      result.index[slot] = line;
      result.value[slot] = value[k];
    }
  }
  return result;
}

}  // namespace bough::qp
