#include "farm.h"

#include <algorithm>

#include "batch/local_runner.h"
#include "batch/session.h"

namespace bough::cli {
namespace {

Message job_message(Topic topic, BatchJob job) {
  if (job.record.status.empty()) job.record.status = "waiting";  // a record's line needs one
  Message message(topic);
  message.put(job.task).put(job.grace).put(job.was_disturbed).put_all(job.folder).put_all(job.model);
  message.put_all(to_line(job.record)).put(job.command.size());
  for (const std::string& word : job.command) message.put_all(word);
  return message;
}

BatchJob job_in(Message& message) {
  BatchJob job;
  job.task = message.take<std::size_t>();
  job.grace = message.take<double>();
  job.was_disturbed = message.take<bool>();
  job.folder = message.take_all();
  job.model = message.take_all();
  job.record = parse_record(message.take_all()).value();
  job.command.resize(message.take<std::size_t>());
  for (std::string& word : job.command) word = message.take_all();
  return job;
}

class RankRunner : public JobRunner {
 public:
  RankRunner(Post& post, int jobs) : post_(post), own_(jobs), running_(post.ranks()) {}

  [[nodiscard]] std::size_t slots() const override { return own_.slots() * running_.size(); }
  [[nodiscard]] bool is_interrupted() const override { return is_interrupted_ || own_.is_interrupted(); }

  void start(BatchJob job) override {
    const auto rank = static_cast<int>(std::min_element(running_.begin(), running_.end()) - running_.begin());
    ++running_[rank];
    if (rank == kSupervisor) return own_.start(std::move(job));
    post_.send(rank, job_message(Topic::run_job, std::move(job)));
  }

  [[nodiscard]] std::vector<BatchJob> collect(double seconds) override {
    const double deadline = clock_seconds() + seconds;
    while (true) {
      std::vector<BatchJob> ended = own_.collect(post_.pause_seconds());
      running_[kSupervisor] -= ended.size();
      while (std::optional<Message> message = post_.receive()) {
        if (message->topic == Topic::failure) throw_failure(*message);
        is_interrupted_ |= message->topic == Topic::interrupted;
        if (message->topic != Topic::job_ended) continue;
        ended.push_back(job_in(*message));
        --running_[message->sender];
      }
      if (!ended.empty() || is_interrupted() || clock_seconds() >= deadline) return ended;
    }
  }

 private:
  Post& post_;
  LocalRunner own_;
  std::vector<std::size_t> running_;  // jobs on each rank
  bool is_interrupted_ = false;
};

}  // namespace

int supervise_batch(Post& post, const std::vector<std::string>& arguments) {
  const std::string own = own_program();
  const BatchDefaults defaults{.program = own.substr(0, own.rfind('/')) + "/bough", .cores = 1};
  return run_session(arguments, defaults,
                     [&post](int jobs) { return std::make_unique<RankRunner>(post, jobs); });
}

void serve_batch(Post& post) {
  LocalRunner runner(1);  // the supervisor counts the slots
  bool has_told = false;
  while (true) {
    while (std::optional<Message> message = post.receive()) {
      if (message->topic == Topic::quit) return;
      runner.start(job_in(*message));
    }
    for (BatchJob& job : runner.collect(post.pause_seconds()))
      post.send(kSupervisor, job_message(Topic::job_ended, std::move(job)));
    if (!runner.is_interrupted()) continue;
    if (!std::exchange(has_told, true)) post.send(kSupervisor, Message(Topic::interrupted));
    post.pause();
  }
}

}  // namespace bough::cli
