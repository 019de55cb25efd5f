#include "search/solution_pool.h"

#include <cmath>
#include <utility>

namespace bough::engine {

void SolutionPool::add(double objective, const std::vector<double>& point) {
  Integers integers;
  for (int j = 0; j < problem_.columns(); ++j) {
    if (problem_.is_integer[j] != 0) integers.push_back(std::round(point[j]));
  }
  const auto twin = members_.find(integers);
  if (twin != members_.end() && twin->second.objective <= objective) return;

  // All that can fail to allocate comes first.
  decltype(members_) member{{integers, {objective, point}}};
  decltype(ranking_) rank{{objective, integers}};
  if (twin != members_.end()) {
    ranking_.erase({twin->second.objective, std::move(integers)});
    members_.erase(twin);
  }
  members_.merge(member);
  ranking_.merge(rank);
  if (std::ssize(members_) <= capacity_) return;
  members_.erase(ranking_.rbegin()->second);
  ranking_.erase(std::prev(ranking_.end()));
}

double SolutionPool::to_beat() const {
  return std::ssize(members_) < capacity_ ? kInf : ranking_.rbegin()->first;
}

std::vector<Solution> SolutionPool::members() const {
  std::vector<Solution> solutions;
  solutions.reserve(ranking_.size());
  for (const auto& rank : ranking_) solutions.push_back(members_.at(rank.second));
  return solutions;
}

}  // namespace bough::engine
