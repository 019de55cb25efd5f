// bough_service_bench: docs/service.md says what each measure means. Exits 1 if its bar is missed.
#include <iostream>

#include "measures.h"

int main(int count, char** words) {
  using namespace bough::bench;
  try {
    const std::string measure = count > 1 ? words[1] : "";
    const Files models(words + std::min(count, 2), words + count);
    if (measure == "stops" && !models.empty()) return measure_stops(models) ? 0 : 1;
    if (measure == "callers") return measure_callers() ? 0 : 1;
    if (measure == "resolves") return measure_resolves() ? 0 : 1;
    if (measure == "workers" && !models.empty()) return simulate_workers(models) ? 0 : 1;
    std::cerr << "usage: bough_service_bench stops MODEL... | callers | resolves | workers MODEL...\n";
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
  }
  return 2;
}
