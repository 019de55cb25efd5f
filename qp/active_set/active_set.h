// active_set/active_set.h: the primal and dual active-set methods for a quadratic objective.
#pragma once

#include <memory>

#include "bough/qp/relaxation.h"

namespace bough::qp {

[[nodiscard]] std::unique_ptr<Relaxation> make_active_set(const Program& program, const Settings& settings);

}  // namespace bough::qp
