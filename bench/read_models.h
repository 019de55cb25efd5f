// bench/read_models.h: seeded models in the shapes that strain a reader.
#pragma once

#include <array>
#include <random>
#include <string>
#include <string_view>

#include "bough/model.h"

namespace bough::bench {

struct Shape {
  std::string_view name;
  int per_row;  // nonzeros; 0 means all of them
  int per_column;
};

inline constexpr std::array<Shape, 4> kShapes{{
    {"sparse", 20, 10},
    {"huge-row", 0, 1},
    {"huge-column", 1, 0},
    {"many-names", 2, 2},
}};

// Each column has its entries in random rows, one in each of `per_column` equal bands.
inline Model shaped_model(const Shape& shape, int nonzeros) {
  std::mt19937 random(1);
  const auto below = [&random](int count) { return static_cast<int>(random() % count); };
  const auto value = [&below] { return (below(2) == 0 ? 1 : -1) * (1 + below(99'999)) / 1000.0; };
  // Names of one length, so that ten times the nonzeros are ten times the bytes.
  const auto name = [](char letter, int k) { return letter + std::to_string(100'000'000 + k).substr(1); };
  const int rows = shape.per_row == 0 ? 1 : nonzeros / shape.per_row;
  const int per_column = shape.per_column == 0 ? nonzeros : shape.per_column;
  const int band = rows / per_column;

  Model model;
  for (int i = 0; i < rows; ++i) model.rows.push_back({.upper = 1.0 + below(1000), .name = name('r', i)});
  for (int j = 0; j < nonzeros / per_column; ++j) {
    const bool integer = j / 1000 % 2 == 1;
    model.columns.push_back({0.0, integer ? 1.0 + below(9) : kInfinity, value(),
                             integer ? ColumnType::integer : ColumnType::continuous, name('x', j)});
    for (int k = 0; k < per_column; ++k) model.matrix.push_back({k * band + below(band), j, value()});
  }
  return model;
}

}  // namespace bough::bench
