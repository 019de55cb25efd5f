// bough/explain.h: why a model is infeasible.
#pragma once

#include <cstdint>
#include <stop_token>
#include <vector>

#include "bough/error.h"
#include "bough/model.h"
#include "bough/options.h"

#pragma GCC visibility push(default)
namespace bough {

// Rows and bounds that conflict even when all others are removed. Column types, ordered sets, and the bounds
// of indicator, semi-continuous and semi-integer columns are always kept, and never listed.
struct Explanation {
  enum class Verdict : std::uint8_t { feasible, infeasible, unknown };
  Verdict verdict = Verdict::unknown;  // the rest has a meaning only if `infeasible`
  // If not, the conflict is one of the continuous relaxation, and is irreducible as such.
  bool needs_integrality = false;
  // Removing any one member ends the conflict. False if a limit left that open.
  bool is_irreducible = false;
  std::vector<int> rows{};
  std::vector<int> lower_bounds{};  // columns
  std::vector<int> upper_bounds{};
};

// The time limit covers the whole call. Throws InputError if the model or the options are invalid.
[[nodiscard]] Explanation explain(const Model& model, const Options& options = {}, std::stop_token stop = {});

}  // namespace bough
#pragma GCC visibility pop
