#include "quadratic/on_off.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace bough::engine {
namespace {

struct Interval {
  double lower;
  double upper;
};

class Finder {
 public:
  Finder(const Problem& problem, bool only_in_hessian)
      : problem_(problem), only_in_hessian_(only_in_hessian), taken_(problem.columns(), 0) {}

  std::vector<OnOff> run() {
    for (int j = 0; j < problem_.columns(); ++j) {
      if (is_wanted(j)) read_short_rows(j);
    }
    for (int i = 0; i < problem_.rows(); ++i) {
      read_forcing_side(i, 1.0, problem_.row_upper[i]);
      read_forcing_side(i, -1.0, -problem_.row_lower[i]);
    }
    for (const Switch& link : problem_.switches) {
      const int j = link.target;
      if (is_wanted(j) && problem_.is_binary(link.binary))
        take({j, link.binary, !link.value, 0.0, problem_.lower[j], problem_.upper[j]});
    }
    return std::move(found_);
  }

 private:
  [[nodiscard]] bool is_wanted(int j) const {
    return taken_[j] == 0 && (!only_in_hessian_ || problem_.in_hessian(j)) && !problem_.is_binary(j) &&
           problem_.lower[j] < problem_.upper[j];
  }

  void take(const OnOff& pair) {
    taken_[pair.column] = 1;
    found_.push_back(pair);
  }

  // Intersects what the rows that hold only this column and one binary allow at each value of that binary.
  void read_short_rows(int j) {
    const Interval own{problem_.lower[j], problem_.upper[j]};
    const SparseMatrix& by_row = problem_.by_row;
    std::map<int, std::array<Interval, 2>> allowed;
    for (const int i : problem_.by_column.indices(j)) {
      if (by_row.length(i) != 2) continue;
      const int first = by_row.start[i];
      const int mine = by_row.index[first] == j ? first : first + 1;
      const int other = 2 * first + 1 - mine;
      if (!problem_.is_binary(by_row.index[other])) continue;
      auto& intervals = allowed.try_emplace(by_row.index[other], std::array{own, own}).first->second;
      for (const int value : {0, 1}) {
        const double a = (problem_.row_lower[i] - value * by_row.value[other]) / by_row.value[mine];
        const double b = (problem_.row_upper[i] - value * by_row.value[other]) / by_row.value[mine];
        intervals[value].lower = std::max(intervals[value].lower, std::min(a, b));
        intervals[value].upper = std::min(intervals[value].upper, std::max(a, b));
      }
    }
    for (const auto& [binary, intervals] : allowed) {
      for (const int off : {0, 1}) {
        const Interval on = intervals[1 - off];
        if (intervals[off].lower != intervals[off].upper || on.lower > on.upper) continue;
        take({j, binary, off == 0, intervals[off].lower, on.lower, on.upper});
        return;
      }
    }
  }

  // For sign * row <= limit: a binary that uses up all the slack pins every other column of the row.
  void read_forcing_side(int row, double sign, double limit) {
    const SparseMatrix& by_row = problem_.by_row;
    const auto easiest = [&](int e) {
      return sign * by_row.value[e] > 0.0 ? problem_.lower[by_row.index[e]] : problem_.upper[by_row.index[e]];
    };
    const int begin = by_row.start[row];
    const int end = by_row.start[row + 1];
    double slack = limit;
    for (int e = begin; e < end; ++e) slack -= sign * by_row.value[e] * easiest(e);
    for (int b = begin; b < end; ++b) {
      if (std::abs(by_row.value[b]) != slack || !problem_.is_binary(by_row.index[b])) continue;
      for (int e = begin; e < end; ++e) {
        const int j = by_row.index[e];
        if (is_wanted(j))
          take({j, by_row.index[b], easiest(b) == 1.0, easiest(e), problem_.lower[j], problem_.upper[j]});
      }
      return;
    }
  }

  const Problem& problem_;
  bool only_in_hessian_;
  std::vector<std::uint8_t> taken_;
  std::vector<OnOff> found_;
};

}  // namespace

std::vector<OnOff> find_on_off_columns(const Problem& problem, bool only_in_hessian) {
  return Finder(problem, only_in_hessian).run();
}

}  // namespace bough::engine
