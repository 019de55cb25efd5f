// search/solution_pool.h: the best few solutions that differ in an integer column.
//
// Invariant: no two members agree in all integer columns, and there are at most `capacity` of them.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "bough/result.h"
#include "problem/problem.h"

namespace bough::engine {

class SolutionPool {
 public:
  SolutionPool(const Problem& problem, std::int64_t capacity) : problem_(problem), capacity_(capacity) {}

  // Replaces a worse member with the same integers, or else the worst if the pool is full.
  void add(double objective, const std::vector<double>& point);
  // The worst member's objective if the pool is full, and else infinite.
  [[nodiscard]] double to_beat() const;
  // Best first.
  [[nodiscard]] std::vector<Solution> members() const;

 private:
  using Integers = std::vector<double>;

  const Problem& problem_;
  std::int64_t capacity_;
  std::map<Integers, Solution> members_;
  std::set<std::pair<double, Integers>> ranking_;
};

}  // namespace bough::engine
