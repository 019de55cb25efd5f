#include "active_set/active_set.h"
#include "bough/qp/relaxation.h"
#include "dense/dense.h"
#include "simplex/simplex.h"
#include "tableau/small_simplex.h"

namespace bough::qp {

std::unique_ptr<Relaxation> make_relaxation(const Program& program, const Settings& settings) {
  if (!program.is_quadratic())
    return suits_small_simplex(program) ? make_small_simplex(program, settings)
                                        : make_simplex(program, settings);
  if (auto dense = make_dense_if_suited(program, settings)) return dense;
  return make_active_set(program, settings);
}

}  // namespace bough::qp
