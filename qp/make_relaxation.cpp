#include "active_set/active_set.h"
#include "bough/qp/relaxation.h"
#include "simplex/simplex.h"

namespace bough::qp {

std::unique_ptr<Relaxation> make_relaxation(const Program& program, const Settings& settings) {
  return program.is_quadratic() ? make_active_set(program, settings) : make_simplex(program, settings);
}

}  // namespace bough::qp
