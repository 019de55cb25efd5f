// cli/mpi/searcher.h: one rank's share of `bough-mpi solve`: the ordinary search, on the parts it is given.
//
// Invariant: each `search_part` is answered by one `part_returned` or `failure`, after all else about it.
// Threads: the search runs on threads of its own, and the rank's first thread carries its messages.
#pragma once

#include <mutex>
#include <thread>
#include <vector>

#include "bough/solve.h"
#include "post.h"

namespace bough::cli {

struct PartOrder {
  std::int64_t node_limit = kNoLimit;
  bool wants_snapshots = false;
};

// What the search of a part has come to. Its counts start at 0.
struct PartStanding {
  std::int64_t nodes = 0;
  std::int64_t iterations = 0;
  std::int64_t work = 0;
  std::int64_t open_nodes = 0;
  std::optional<double> bound{};
  Status status = Status::interrupted;  // once it has returned
};

class Searcher {
 public:
  // The model must outlive it.
  Searcher(Post& post, const Model& model, Options options);

  // False if the message is not for a searcher.
  bool obey(Message& message);
  // Sends what the search has to tell.
  void flush();

 private:
  void search(const PartOrder& order, const std::string& part, std::stop_token stop);
  void tell(Message message);

  Post& post_;
  const Model& model_;
  Options options_;
  std::mutex mutex_;  // for the next three
  std::vector<Message> news_;
  std::vector<double> best_;  // the last solution that the supervisor sent
  bool is_best_unread_ = false;
  std::jthread thread_;  // last, so that it ends first
};

// On every rank but the supervisor, until it is told to quit. `arguments` are those of the command.
void serve_search(Post& post, const std::vector<std::string>& arguments);

}  // namespace bough::cli
