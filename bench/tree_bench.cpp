// Nodes per second of the whole search, by thread count.
#include <benchmark/benchmark.h>

#include "bough/solve.h"
#include "generated.h"

namespace bough {
namespace {

void tree_nodes(benchmark::State& state) {
  const Model model = bench::knapsack_model(100);
  double nodes = 0.0;
  for ([[maybe_unused]] auto step : state) {
    nodes += static_cast<double>(solve(model, {.node_limit = 100'000, .threads = state.range(0)}).nodes);
  }
  state.counters["nodes"] = {nodes, benchmark::Counter::kIsRate};
}
BENCHMARK(tree_nodes)->Arg(1)->Arg(2)->ArgName("threads")->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace bough
