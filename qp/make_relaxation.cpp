#include "bough/qp/relaxation.h"
#include "simplex/simplex.h"

namespace bough::qp {

std::unique_ptr<Relaxation> make_relaxation(const Program& program, const Settings& settings) {
  return make_simplex(program, settings);
}

}  // namespace bough::qp
