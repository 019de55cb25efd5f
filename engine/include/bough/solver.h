// bough/solver.h: solves a model again after it has changed.
//
// A Solver keeps the last solve's working set, solution and branching history, and starts the next solve from
// them. They are only hints, so any change to the model is allowed and the answer is that of solve(). They
// help as long as the columns, and the rows that were there, keep their numbers.
#pragma once

#include <memory>
#include <stop_token>

#include "bough/solve.h"

namespace bough::engine {
struct WarmStart;
}  // namespace bough::engine

#pragma GCC visibility push(default)
namespace bough {

// One solve at a time.
class Solver {
 public:
  Solver();
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  [[nodiscard]] Result solve(const Model& model, const Options& options = {}, const Callbacks& callbacks = {},
                             std::stop_token stop = {});

 private:
  std::unique_ptr<engine::WarmStart> warm_;
};

}  // namespace bough
#pragma GCC visibility pop
