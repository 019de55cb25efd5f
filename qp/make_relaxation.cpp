#include "active_set/active_set.h"
#include "bough/qp/relaxation.h"
#include "dense/dense.h"
#include "simplex/simplex.h"

namespace bough::qp {

std::unique_ptr<Relaxation> make_relaxation(const Program& program, const Settings& settings) {
  if (!program.is_quadratic()) return make_simplex(program, settings);
  if (auto dense = make_dense_if_suited(program, settings)) return dense;
  return make_active_set(program, settings);
}

}  // namespace bough::qp
