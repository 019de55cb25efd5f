// Small independent solves a second, from one calling thread and from two.
#include <cstdio>
#include <thread>

#include "../generated.h"
#include "bough/solve.h"
#include "measures.h"

namespace bough::bench {
namespace {

constexpr double kLeastGain = 1.8;
constexpr int kRounds = 101;
constexpr double kRoundSeconds = 0.06;

double solves_a_second(const Model& model, int callers) {
  std::vector<double> rates(callers);
  {
    std::vector<std::jthread> threads;
    threads.reserve(callers);
    for (double& rate : rates) {
      threads.emplace_back([&model, &rate] {
        const double began = now();
        int solved = 0;
        while (now() < began + kRoundSeconds)
          solved += solve(model, {.threads = 1}).status == Status::optimal ? 1 : 0;
        rate = solved / (now() - began);
      });
    }
  }
  return rates.front() + (callers > 1 ? rates.back() : 0.0);
}

}  // namespace

bool measure_callers() {
  Model tiny;
  const Variable x = tiny.add_variable({.upper = 3, .type = ColumnType::integer});
  tiny.minimize((x - 1.3) * (x - 1.3));
  std::printf("| Model | Solves a second, 1 caller | Ratio with 2 |\n| --- | --- | --- |\n");
  bool holds = true;
  for (const auto& named :
       {std::pair("One integer, quadratic", tiny), std::pair("Covering, 20 rows", covering_model(20)),
        std::pair("Knapsack, 20 columns", knapsack_model(20))}) {
    std::vector<double> rates;
    std::vector<double> ratios;
    for (int round = 0; round < kRounds; ++round) {
      rates.push_back(solves_a_second(named.second, 1));
      ratios.push_back(solves_a_second(named.second, 2) / rates.back());
    }
    std::printf("| %s | %.0f | %.2f |\n", named.first, quantile(rates, 0.5), quantile(ratios, 0.5));
    holds = holds && quantile(ratios, 0.5) >= kLeastGain;
  }
  return holds;
}

}  // namespace bough::bench
