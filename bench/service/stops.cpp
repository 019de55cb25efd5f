// How long after a stop request, or after its time limit, a solve returns.
#include <cmath>
#include <cstdio>

#include "bough/async.h"
#include "bough/model_file.h"
#include "bough/qp/random.h"
#include "measures.h"

namespace bough::bench {
namespace {

constexpr double kMostDelay = 0.05;
constexpr double kEarliestStop = 0.002;
constexpr double kLatestStop = 2.0;
constexpr int kStopsOfEachKind = 2;

// Each is empty if the solve ended by itself.
std::optional<double> delay_of_request(const std::shared_ptr<const Model>& model, double moment) {
  SolveHandle handle = solve_async(model);
  if (handle.wait_for(std::chrono::duration<double>(moment))) return {};
  const double asked = now();
  handle.cancel();
  handle.wait();
  return now() - asked;
}

std::optional<double> delay_of_limit(const std::shared_ptr<const Model>& model, double moment) {
  const double due = now() + moment;
  const Result result = solve(*model, {.time_limit = moment});
  return result.seconds >= moment ? std::optional(now() - due) : std::nullopt;
}

}  // namespace

bool measure_stops(const Files& models) {
  qp::Random random(1);
  std::vector<double> delays[2];
  for (const std::string& path : models) {
    const auto model = std::make_shared<const Model>(read_model(path));
    double latest = kLatestStop;
    for (int stop = 0; stop < 2 * kStopsOfEachKind && latest > 2.0 * kEarliestStop;) {
      // Even in the logarithm, so that presolve and the root get their share.
      const double moment = kEarliestStop * std::pow(latest / kEarliestStop, random.uniform(0.0, 1.0));
      const double began = now();
      const std::optional<double> delay = (stop % 2 == 0 ? delay_of_request : delay_of_limit)(model, moment);
      if (!delay) {
        latest = std::min(moment, now() - began);
        continue;
      }
      if (*delay > kMostDelay)
        std::printf("%s, stopped at %.3f s: %.0f ms\n", name_of(path).c_str(), moment, 1e3 * *delay);
      delays[stop++ % 2].push_back(*delay);
    }
  }
  std::printf(
      "| Stopped by | Solves | Median, ms | 99th percentile | Longest |\n| --- | --- | --- | --- | --- |\n");
  bool holds = true;
  for (const int kind : {0, 1}) {
    const std::vector<double>& all = delays[kind];
    std::printf("| %s | %zu | %.1f | %.0f | %.0f |\n", kind == 0 ? "A request" : "The time limit", all.size(),
                1e3 * quantile(all, 0.5), 1e3 * quantile(all, 0.99), 1e3 * quantile(all, 1.0));
    holds = holds && quantile(all, 0.99) <= kMostDelay;
  }
  return holds;
}

}  // namespace bough::bench
