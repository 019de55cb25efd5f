// Seeded mixed-integer problems that are small enough to enumerate, and an oracle for their cuts.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "bough/qp/relaxation.h"
#include "cuts/cut.h"
#include "problem/problem.h"

namespace bough::engine::testing {

enum class Shape : std::uint8_t {
  knapsacks,     // binaries with weights of either sign
  packing,       // conflicts between literals
  integers,      // general integers, some of them free, in equations and ranges
  mixed,         // real coefficients, and continuous columns with negative, missing and variable bounds
  fixed_charge,  // flows that binaries switch on, some with a big M
  logic,         // switches and an ordered set
};
inline constexpr Shape kShapes[] = {Shape::knapsacks, Shape::packing,      Shape::integers,
                                    Shape::mixed,     Shape::fixed_charge, Shape::logic};

// Feasible, with every integer column within kReach of zero at every feasible point.
[[nodiscard]] Problem small_problem(Shape shape, std::uint64_t seed);
inline constexpr int kReach = 4;

// Answers by trying every value of the integer columns, with a linear program for the others.
class Enumeration {
 public:
  explicit Enumeration(const Problem& problem);

  // The greatest value of cost'x at a feasible point.
  [[nodiscard]] double maximum(std::span<const double> cost);
  // The greatest violation of the cut at a feasible point.
  [[nodiscard]] double worst_violation(const Cut& cut);

 private:
  // The values of the integer columns, and the first member of the ordered set that may be nonzero.
  struct Choice {
    std::vector<double> point;
    int window = 0;
  };
  void enumerate(std::size_t depth, Choice& choice);
  [[nodiscard]] bool is_feasible(const Choice& choice);
  void impose(const Choice& choice);

  const Problem& problem_;
  std::vector<int> integers_;
  std::unique_ptr<qp::Relaxation> continuous_;  // null if every column is an integer
  std::vector<Choice> choices_;
};

}  // namespace bough::engine::testing
