// generated.h: seeded models for the benchmarks.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "bough/model.h"
#include "bough/qp/random.h"

namespace bough::bench {

// Weighted set covering: each column covers a few rows near its own place, and one anywhere.
inline Model covering_model(int rows) {
  qp::Random random(1);
  Model model;
  model.rows.assign(rows, {.lower = 1.0});
  for (int j = 0; j < 4 * rows; ++j) {
    std::vector<Term> terms{{j / 4, 1.0}, {random.integer(0, rows - 1), 1.0}};
    for (int k = 0; k < 3; ++k) terms.push_back({(j / 4 + random.integer(1, 20)) % rows, 1.0});
    model.add_column({0.0, 1.0, 1.0 * random.integer(10, 99), ColumnType::integer}, terms);
  }
  return model;
}

// A knapsack of ten dimensions whose values follow the weights: a large tree of cheap nodes.
inline Model knapsack_model(int columns) {
  constexpr int kRows = 10;
  qp::Random random(1);
  Model model{.sense = Sense::maximize};
  model.rows.assign(kRows, {.upper = 125.0 * columns});
  for (int j = 0; j < columns; ++j) {
    std::vector<Term> terms;
    double sum = 0.0;
    for (int i = 0; i < kRows; ++i) sum += terms.emplace_back(Term{i, 1.0 * random.integer(1, 1000)}).value;
    model.add_column({0.0, 1.0, sum / kRows + random.uniform(0.0, 500.0), ColumnType::integer}, terms);
  }
  return model;
}

}  // namespace bough::bench
