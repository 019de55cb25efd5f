// cuts/careful_sum.h: sums that know how far rounding may have moved them.
#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "problem/precise_sum.h"

namespace bough::engine {

// A sum this small beside its terms is what is left of an exact cancellation.
inline constexpr double kCancellation = 1e-12;

// A compensated sum of terms that were themselves rounded a few times.
class CarefulSum {
 public:
  CarefulSum() = default;
  explicit CarefulSum(double start) { add(start); }

  void add(double term) {
    sum_.add(term);
    error_ += kTermError * std::abs(term);
  }
  // Widens error() by something that was left out of the sum.
  void allow(double error) { error_ += error; }

  [[nodiscard]] double value() const { return sum_.value(); }
  [[nodiscard]] double error() const { return error_; }

 private:
  static constexpr double kTermError = 1e-15;
  PreciseSum sum_;
  double error_ = 0.0;
};

// A sparse vector under construction. Each element remembers the size of what was added to it.
class SparseSum {
 public:
  // Empties the vector, and makes room for this many elements.
  void reset(int size) {
    for (const int k : listed_) elements_[k] = {};
    listed_.clear();
    if (static_cast<std::size_t>(size) > elements_.size()) elements_.resize(size);
  }
  void add(int k, double term) {
    Element& element = elements_[k];
    if (element.magnitude == 0.0) {
      if (term == 0.0) return;
      listed_.push_back(k);
    }
    element.value += term;
    element.magnitude += std::abs(term);
  }

  [[nodiscard]] std::span<const int> listed() const { return listed_; }
  [[nodiscard]] double operator[](int k) const { return elements_[k].value; }
  [[nodiscard]] double magnitude(int k) const { return elements_[k].magnitude; }
  [[nodiscard]] bool has_cancelled(int k) const {
    return std::abs(elements_[k].value) <= kCancellation * elements_[k].magnitude;
  }

 private:
  struct Element {
    double value = 0.0;
    double magnitude = 0.0;
  };
  std::vector<Element> elements_;
  std::vector<int> listed_;
};

}  // namespace bough::engine
