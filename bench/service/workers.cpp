// Predicts the speed-up of more workers than this machine has cores.
//
// That many real workers share a real SharedTree, but one thread runs their dives in turn. It records how
// long each computed and held the lock, and replays those times on a clock for each worker, with one
// first-come lock. The speed-up is the computing done in a second, over the second half of the nodes, so
// neither the machine's drift nor the tree's shape enters it. Caches and memory are not modelled, except that
// taking the lock over from another core costs a fixed time.
#include <cstdio>
#include <deque>
#include <queue>
#include <stdexcept>

#include "bough/async.h"
#include "bough/model_file.h"
#include "measures.h"
#include "problem/from_model.h"
#include "search/configure.h"
#include "search/polisher.h"
#include "search/root.h"
#include "tree/scheduler.h"

namespace bough::bench {
namespace {

using namespace engine;

constexpr std::int64_t kSimulatedNodes = 300'000;
constexpr double kHandOver = 1e-6;  // seconds
constexpr double kLeastSpeedupOf32 = 24.0;

// Some computing, then a turn with the lock, after which idle workers may be woken.
struct Stretch {
  double computing = 0.0;
  double holding = 0.0;
  std::int64_t nodes = 0;
  std::vector<int> woken{};
  bool ends_idle = false;
};

class Recorder final : public TreeAccess {
 public:
  Recorder(SharedTree& tree, const Control& control) : tree_(tree), control_(control) {}

  std::deque<Stretch> record_dive(Worker& worker) {
    since_ = now();
    const bool had_node = worker.dive();
    stretches_.back().ends_idle = !had_node;
    return std::exchange(stretches_, {});
  }

  bool take(int worker, Assignment& assignment, Pseudocosts& pseudocosts) override {
    const double asked = now();
    const bool has_node = tree_.take(worker, assignment, pseudocosts);
    note_turn(asked, {});
    return has_node;
  }
  std::vector<int> publish(int worker, Findings& findings) override {
    const double asked = now();
    note_turn(asked, tree_.publish(worker, findings));
    return {};
  }
  [[nodiscard]] bool is_hungry() const override { return tree_.is_hungry(); }
  [[nodiscard]] bool is_halted() const override { return tree_.is_halted(); }
  void halt(std::optional<Status> reason) override { tree_.halt(reason); }

 private:
  void note_turn(double asked, std::vector<int> woken) {
    const double released = now();
    const std::int64_t nodes = control_.nodes;
    stretches_.push_back(
        {asked - since_, released - asked, nodes - std::exchange(nodes_, nodes), std::move(woken)});
    since_ = now();
  }

  SharedTree& tree_;
  const Control& control_;
  std::deque<Stretch> stretches_;
  double since_ = 0.0;
  std::int64_t nodes_ = 0;
};

struct Prediction {
  double computing = 0.0;  // seconds in each second
  double lock_share = 0.0;
  double work_per_node = 0.0;
};

Prediction replay(TreeStart& start, SharedTree& tree, HeuristicSchedule& heuristics, int count) {
  Recorder recorder(tree, start.solver->scope().control);
  std::deque<Worker> workers;
  for (int id = 0; id < count; ++id) {
    workers.emplace_back(id, std::make_unique<NodeSolver>(*start.solver), start, tree.pseudocosts(), recorder,
                         heuristics, nullptr);
  }
  std::vector<std::deque<Stretch>> recorded(count);
  using Request = std::pair<double, int>;  // for the lock: when, and by whom
  std::priority_queue<Request, std::vector<Request>, std::greater<>> requests;
  const auto go_on = [&](int id, double time) {
    if (recorded[id].empty()) recorded[id] = recorder.record_dive(workers[id]);
    requests.emplace(time + recorded[id].front().computing, id);
  };
  go_on(0, 0.0);
  double released = 0.0;
  double halfway = 0.0;
  double held = 0.0;
  std::int64_t nodes = 0;
  double computed = 0.0;
  for (int holder = 0; nodes < kSimulatedNodes;) {
    if (requests.empty()) throw std::runtime_error("the tree is too short to simulate");
    const auto [asked, id] = requests.top();
    requests.pop();
    const Stretch stretch = std::move(recorded[id].front());
    recorded[id].pop_front();
    const double holding = stretch.holding + (std::exchange(holder, id) == id ? 0.0 : kHandOver);
    released = std::max(released, asked) + holding;
    if (2 * nodes < kSimulatedNodes) {
      halfway = released;
    } else {
      held += holding;
      computed += stretch.computing;
    }
    nodes += stretch.nodes;
    for (const int woken : stretch.woken) go_on(woken, released);
    if (!stretch.ends_idle) go_on(id, released);
  }
  const Scope& scope = start.solver->scope();
  return {computed / (released - halfway), held / (released - halfway),
          static_cast<double>(scope.work()) / static_cast<double>(scope.control.nodes)};
}

Prediction predict(const Model& model, int count) {
  const Options options{.threads = 1};
  const Problem problem = make_problem(model, minimised_hessian(model).value(), options);
  const Callbacks callbacks;
  Control control(callbacks, {}, kInf, 1.0);
  Scope scope(control, settings_of(options, problem, true, nullptr, nullptr));
  const Polisher polisher(model, problem, options, scope);
  Incumbent incumbent(problem, {options.relative_gap},
                      [&](std::vector<double>& x) { return polisher.verify(x); });
  const Stage outermost(problem, incumbent, true);
  WorkBudget budget(qp::kUnlimited / 2);
  const Stage stage(outermost, presolve(problem, scope.settings.use.reductions, budget));
  HeuristicSchedule heuristics(scope);
  TaskGroup serial(control, true);
  const Pseudocosts pseudocosts(stage.problem().columns());
  RootEnd root = work_at_root(scope, stage, {}, pseudocosts, heuristics, serial);
  SharedTree tree(scope, stage, count, whole_tree(root.start, pseudocosts));
  return replay(root.start, tree, heuristics, count);
}

// Prints what the machine gives two separate solves, and one solve on two threads. Both are in work units a
// second, over those of one thread, and the three are run in turn.
void print_measured(const Model& model) {
  constexpr int kTurns = 5;
  std::vector<double> separate;
  std::vector<double> together;
  for (int seed = 0; seed < kTurns; ++seed) {
    const auto options = [seed](int threads) {
      return Options{.time_limit = 1.5, .threads = threads, .seed = seed};
    };
    const auto rate = [](const Result& result) { return static_cast<double>(result.work) / result.seconds; };
    const double alone = rate(solve(model, options(1)));
    const SolveHandle other = solve_async(model, options(1));
    const double beside = rate(solve(model, options(1)));
    separate.push_back((beside + rate(other.wait())) / alone);
    together.push_back(rate(solve(model, options(2))) / alone);
  }
  std::printf(" %.2f | %.2f |", quantile(separate, 0.5), quantile(together, 0.5));
}

}  // namespace

bool simulate_workers(const Files& models) {
  std::printf(
      "| Model | 2 separate solves | Measured, 2 | Simulated, 2 | 8 | 32 | 64 | At 64: lock held | Work a "
      "node, over 1's |\n"
      "| --- | --- | --- | --- | --- | --- | --- | --- | --- |\n");
  bool holds = true;
  for (const std::string& path : models) {
    const Model model = read_model(path);
    std::printf("| %s |", name_of(path).c_str());
    print_measured(model);
    const Prediction alone = predict(model, 1);
    Prediction many;
    for (const int count : {2, 8, 32, 64}) {
      many = predict(model, count);
      std::printf(count == 2 ? " %.2f |" : " %.1f |", many.computing / alone.computing);
      holds = holds && (count != 32 || many.computing >= kLeastSpeedupOf32 * alone.computing);
    }
    std::printf(" %.0f%% | %.2f |\n", 100.0 * many.lock_share, many.work_per_node / alone.work_per_node);
    std::fflush(stdout);
  }
  return holds;
}

}  // namespace bough::bench
