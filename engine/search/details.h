// search/details.h: the state, multiplier and residual of every column and row at a solved node.
#pragma once

#include <span>

#include "bough/model.h"
#include "bough/qp/relaxation.h"
#include "bough/result.h"
#include "problem/problem.h"

namespace bough::engine {

// From where the relaxation's last solve ended, under these column bounds. Rows after the problem's are left
// out.
[[nodiscard]] NodeSolution describe(const Problem& problem, qp::Relaxation& relaxation,
                                    std::span<const double> lower, std::span<const double> upper,
                                    double tolerance);

[[nodiscard]] RootState root_state_of(qp::Outcome outcome, const NodeSolution& root, bool convex);

// From the outermost problem's terms to the model's: its own sense, columns and rows.
[[nodiscard]] NodeSolution in_model_terms(NodeSolution details, const Model& model);

}  // namespace bough::engine
