#include "searcher.h"

#include <utility>

#include "batch/local_runner.h"
#include "bough/checkpoint.h"
#include "bough/options_file.h"
#include "solve_request.h"

namespace bough::cli {

Searcher::Searcher(Post& post, const Model& model, Options options)
    : post_(post), model_(model), options_(std::move(options)) {
  constexpr double kProgressInterval = 0.02;
  options_.time_limit = kInfinity;  // the supervisor keeps the clock
  options_.progress_interval = kProgressInterval;
  options_.initial_point.clear();
  // Otherwise the ranks' heuristics would make the same random choices.
  options_.seed = (options_.seed % (kNoLimit / 2)) + post.rank();
}

bool Searcher::obey(Message& message) {
  if (message.topic == Topic::search_part) {
    const auto order = message.take<PartOrder>();
    thread_ = {};
    thread_ = std::jthread([this, order, part = message.take_all()](std::stop_token stop) {
      try {
        search(order, part, std::move(stop));
      } catch (const std::exception& error) {
        tell(Message(Topic::failure).put_all(std::string(error.what())));
      }
    });
  } else if (message.topic == Topic::give_back) {
    thread_.request_stop();
  } else if (message.topic == Topic::use_solution) {
    const std::lock_guard lock(mutex_);
    best_ = message.take_all<std::vector<double>>();
    is_best_unread_ = true;
  } else {
    return false;
  }
  return true;
}

void Searcher::search(const PartOrder& order, const std::string& part, std::stop_token stop) {
  Options options = options_;
  options.resume = std::make_shared<const Checkpoint>(Checkpoint::from_bytes(part));
  options.node_limit = order.node_limit;
  if (!order.wants_snapshots) options.checkpoint_interval = kInfinity;

  // The last checkpoint of a solve arrives as a snapshot too, just before the part is returned.
  Callbacks callbacks;
  callbacks.on_checkpoint = [this](const Checkpoint& left) {
    tell(Message(Topic::snapshot).put_all(left.to_bytes()));
  };
  callbacks.on_progress = [this](const Progress& now) {
    tell(Message(Topic::progress).put(PartStanding{now.nodes, now.iterations, 0, now.open_nodes, now.bound}));
  };
  std::vector<double> known = options.resume->values();
  callbacks.on_solution = [this, &known](const Solution& solution) {
    {
      const std::lock_guard lock(mutex_);
      if (solution.values == known || solution.values == best_) return;
    }
    tell(Message(Topic::found_solution).put(solution.objective).put_all(solution.values));
  };
  callbacks.poll_solution = [this, is_first = true]() mutable {
    const std::lock_guard lock(mutex_);
    const bool is_new = std::exchange(is_best_unread_, false) || is_first;
    is_first = false;
    return is_new ? best_ : std::vector<double>();
  };
  const Result result = solve(model_, options, callbacks, std::move(stop));
  tell(Message(Topic::part_returned)
           .put(PartStanding{result.nodes, result.iterations, result.work, 0, result.bound, result.status}));
}

void Searcher::tell(Message message) {
  const std::lock_guard lock(mutex_);
  news_.push_back(std::move(message));
}

void Searcher::flush() {
  std::vector<Message> news;
  {
    const std::lock_guard lock(mutex_);
    news.swap(news_);
  }
  for (Message& message : news) post_.send(kSupervisor, std::move(message));
}

void serve_search(Post& post, const std::vector<std::string>& arguments) {
  SolveRequest request = parse_solve_request(arguments);
  if (request.help || request.model_path.empty() || request.model_path == "-") return;
  const Model model = read_model(request.model_path, read_options_for(request));
  if (!request.priorities_path.empty())
    request.options.priorities = read_priorities(request.priorities_path, model);
  if (request.options.threads == 0) request.options.threads = 1;
  Searcher searcher(post, model, request.options);
  while (true) {
    while (std::optional<Message> message = post.receive()) {
      if (!searcher.obey(*message)) return;
    }
    searcher.flush();
    if (wait_for_signal(post.pause_seconds())) post.send(kSupervisor, Message(Topic::interrupted));
  }
}

}  // namespace bough::cli
