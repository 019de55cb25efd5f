// Uses something of each public header, so that a name which the library does not export fails to link.
#include <bough/arena.h>
#include <bough/async.h>
#include <bough/check.h>
#include <bough/checkpoint_file.h>
#include <bough/explain.h>
#include <bough/model_file.h>
#include <bough/options_file.h>
#include <bough/report.h>
#include <bough/solution_file.h>
#include <bough/solver.h>

#include <iostream>

int main() {
  bough::Model built;
  const bough::Variable x = built.add_variable({.upper = 9, .type = bough::ColumnType::integer});
  const bough::Variable y = built.add_variable({.upper = 9});
  built.add(2 * x + y <= 4);
  built.minimize((x - 3) * (x - 3) - y);
  const bough::Model model = bough::parse_model(bough::format_model(built));

  bough::write_file("options", "threads = 2\n");
  bough::Options options = bough::read_options("options");
  options.arena = std::make_shared<bough::Arena>();
  std::string log;
  const bough::Callbacks callbacks = bough::with_log(
      model, options, [&](std::string_view text) { log += text; },
      {.on_checkpoint = [](const bough::Checkpoint& saved) { bough::write_checkpoint("saved", saved); }});
  const bough::SolveHandle handle = bough::solve_async(model, options, callbacks);
  const bough::Result& result = handle.wait();
  bough::write_solution("solution", model, result.values, result.objective.value());

  options.resume = std::make_shared<const bough::Checkpoint>(bough::read_checkpoint("saved"));
  const bool is_right = bough::Solver().solve(model, options).objective == result.objective &&
                        bough::check_solution(model, result.values).feasible() &&
                        bough::explain(model).verdict == bough::Explanation::Verdict::feasible &&
                        log.find("optimal") != std::string::npos;
  try {
    static_cast<void>(bough::read_model("missing"));
  } catch (const bough::FileError&) {
    std::cout << (is_right ? to_string(result.status) : "wrong") << ' ' << *result.objective << '\n';
  }
}
