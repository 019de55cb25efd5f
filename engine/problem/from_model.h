// problem/from_model.h: turns the caller's Model into the engine's Problem.
//
// Invariant: the model's columns and rows come first and keep their numbers. Those after them are added here:
// a slack for each indicator row, and a binary with its rows for each semi-continuous column. A point is
// feasible in the model exactly when some values of the added columns make it feasible in the problem.
#pragma once

#include <optional>

#include "bough/model.h"
#include "bough/options.h"
#include "problem/problem.h"

namespace bough::engine {

// The model's Hessian times the sign that makes it a minimisation, with both triangles. Empty if the caller's
// product asked to stop. Throws InputError on a product that is not finite.
[[nodiscard]] std::optional<SparseMatrix> minimised_hessian(const Model& model);

// Bounds may come out crossed; has_crossed_bounds() tells.
[[nodiscard]] Problem make_problem(const Model& model, SparseMatrix hessian, const Options& options);
[[nodiscard]] bool has_crossed_bounds(const Problem& problem);

[[nodiscard]] inline double sign_of(Sense sense) { return sense == Sense::maximize ? -1.0 : 1.0; }

}  // namespace bough::engine
