// Parsing alone, from memory. bench/read/speed measures whole files, beside HiGHS.
#include <benchmark/benchmark.h>

#include "bough/model_file.h"
#include "read_models.h"

namespace bough::bench {
namespace {

void read_text(benchmark::State& state, ModelFormat format) {
  constexpr int kNonzeros = 1'000'000;
  const Shape& shape = kShapes[state.range(0)];
  const std::string text = format_model(shaped_model(shape, kNonzeros), {.format = format});
  while (state.KeepRunning()) benchmark::DoNotOptimize(parse_model(text));
  state.SetLabel(std::string(shape.name));
  state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(text.size()));
  state.SetItemsProcessed(state.iterations() * kNonzeros);
}

// NOLINTBEGIN(cppcoreguidelines-avoid-non-const-global-variables)
BENCHMARK_CAPTURE(read_text, mps, ModelFormat::mps)
    ->DenseRange(0, kShapes.size() - 1)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(read_text, lp, ModelFormat::lp)
    ->DenseRange(0, kShapes.size() - 1)
    ->Unit(benchmark::kMillisecond);
// NOLINTEND(cppcoreguidelines-avoid-non-const-global-variables)

}  // namespace
}  // namespace bough::bench
