// dense/held_factor.h: the Curvature of a program whose Metric is known.
#pragma once

#include <memory>
#include <span>

#include "bough/qp/curvature.h"
#include "dense/metric.h"

namespace bough::qp::dense {

[[nodiscard]] std::unique_ptr<Curvature> curvature_in(Metric& metric, const Program& program,
                                                      std::span<const int> columns, const Kernels& kernels);

}  // namespace bough::qp::dense
