#include "lu/basis_factor.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bough/qp/random.h"

namespace bough::qp {
namespace {

struct Basis {
  SparseMatrix columns;
  std::vector<int> basic;
  BasisFactor factor;

  // Small integers make exact cancellation and exact dependence common.
  Basis(Random& random, int size, double density) : basic(size) {
    for (int j = 0; j < 3 * size; ++j) {
      for (int i = 0; i < size; ++i) {
        if (i == j % size || random.chance(density))
          columns.push(i, random.integer(1, 3) * (random.chance(0.5) ? 1 : -1));
      }
      columns.end_line();
    }
    for (int p = 0; p < size; ++p) basic[p] = random.chance(0.2) ? columns.lines() + p : p;
  }

  [[nodiscard]] int size() const { return static_cast<int>(basic.size()); }

  [[nodiscard]] WorkVector column(int id) const {
    WorkVector v;
    v.resize(size());
    if (id >= columns.lines()) {
      v.insert(id - columns.lines(), 1.0);
    } else {
      for (int k = columns.start[id]; k < columns.start[id + 1]; ++k)
        v.insert(columns.index[k], columns.value[k]);
    }
    return v;
  }

  // The larger relative residual of one forward and one backward solve.
  double residual(Random& random) {
    const WorkVector rhs = column(random.integer(0, columns.lines() - 1));
    WorkVector x = rhs;
    WorkVector y = rhs;
    factor.ftran(x);
    factor.btran(y);
    std::vector<double> product(size(), 0.0);
    double worst = 0.0;
    for (int p = 0; p < size(); ++p) {
      const WorkVector a = column(basic[p]);
      for (const int i : a.nonzeros()) product[i] += a.value[i] * x.value[p];
      const double dot = std::inner_product(a.value.begin(), a.value.end(), y.value.begin(), 0.0);
      worst = std::max(worst, std::abs(dot - rhs.value[p]));
    }
    for (int i = 0; i < size(); ++i) worst = std::max(worst, std::abs(product[i] - rhs.value[i]));
    return worst / (1.0 + std::sqrt(x.squared_norm() + y.squared_norm()));
  }
};

TEST_CASE("a long factorisation gives way to a stop, and leaves a regular basis") {
  Random random(1);
  Basis whole(random, 500, 0.05);
  Basis stopped = whole;
  CHECK(whole.factor.factor(whole.columns, whole.basic) == 0);
  stopped.factor.set_stop([] { return true; });
  CHECK(stopped.factor.factor(stopped.columns, stopped.basic) > 100);
  CHECK(stopped.factor.work() < whole.factor.work() / 4);
  CHECK(stopped.residual(random) < 1e-8);
}

TEST_CASE("solves stay exact through factorisation, updates and undone updates") {
  int updates = 0;
  for (int seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const int size = random.integer(1, 150);
    Basis basis(random, size, random.uniform(0.3, 6.0) / size);
    basis.factor.factor(basis.columns, basis.basic);
    std::vector<std::vector<int>> history;
    for (int step = 0; step < 30; ++step) {
      REQUIRE(basis.residual(random) < 1e-9);
      if (!history.empty() && random.chance(0.3)) {
        basis.factor.undo_update();
        basis.basic = history.back();
        history.pop_back();
        continue;
      }
      const int entering = random.integer(0, basis.columns.lines() + size - 1);
      WorkVector v = basis.column(entering);
      basis.factor.ftran_for_update(v);
      const int position = *std::max_element(v.nonzeros().begin(), v.nonzeros().end(), [&](int a, int b) {
        return std::abs(v.value[a]) < std::abs(v.value[b]);
      });
      const double pivot = v.value[position];
      if (random.chance(0.5)) basis.factor.btran_unit(position, v);
      CHECK_FALSE(basis.factor.replace_column(position, 1.01 * pivot));
      REQUIRE(basis.factor.replace_column(position, pivot));
      history.push_back(basis.basic);
      basis.basic[position] = entering;
      ++updates;
    }
  }
  CHECK(updates > 2000);
}

TEST_CASE("repeated and empty columns are replaced by unit ones") {
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const int size = random.integer(4, 60);
    Basis basis(random, size, random.uniform(0.02, 0.6));
    basis.basic[0] = basis.basic[1];
    basis.basic[2] = -1;
    CHECK(basis.factor.factor(basis.columns, basis.basic) >= 2);
    CHECK(basis.residual(random) < 1e-9);
  }
}

}  // namespace
}  // namespace bough::qp
