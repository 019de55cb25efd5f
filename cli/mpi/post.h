// cli/mpi/post.h: the messages between ranks. Nothing else calls MPI.
//
// Invariant: messages from one rank to another arrive in order. Nothing waits inside MPI for a message, since
// that spins, which would take a core from the search. Ranks are taken to share a byte order. Threads: only
// the one that made the Post.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

namespace bough::cli {

inline constexpr int kSupervisor = 0;

enum class Topic : std::uint8_t {
  // From the supervisor.
  run_job,
  search_part,
  give_back,
  use_solution,
  quit,
  // To it.
  job_ended,
  progress,
  found_solution,
  snapshot,
  part_returned,
  interrupted,
  failure,
  goodbye,
};

// Values are taken in the order in which they were put.
class Message {
 public:
  explicit Message(Topic about) : topic(about) {}

  template <class Plain>
  Message& put(const Plain& value) {
    static_assert(std::is_trivially_copyable_v<Plain>);
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    return *this;
  }
  template <class Sequence>
  Message& put_all(const Sequence& values) {
    put(values.size());
    bytes.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(*values.data()));
    return *this;
  }
  template <class Plain>
  Plain take() {
    Plain value{};
    read(&value, sizeof value);
    return value;
  }
  template <class Sequence = std::string>
  Sequence take_all() {
    Sequence values(take<std::size_t>(), {});
    read(values.data(), values.size() * sizeof(*values.data()));
    return values;
  }

  Topic topic;
  int sender = 0;
  std::string bytes;

 private:
  void read(void* target, std::size_t size) {
    taken_ += bytes.copy(static_cast<char*>(target), size, taken_);
  }

  std::size_t taken_ = 0;
};

class Post {
 public:
  Post();  // starts MPI
  Post(const Post&) = delete;
  Post& operator=(const Post&) = delete;
  // The supervisor tells the other ranks to quit; each waits for that, and answers with its last message.
  ~Post();

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int ranks() const { return ranks_; }
  void send(int rank, Message message);
  [[nodiscard]] std::optional<Message> receive();
  // How long to sleep before looking again: less while a message is on its way out, which needs our calls.
  [[nodiscard]] double pause_seconds() const;
  void pause() const;

 private:
  struct Outbox;
  static constexpr double kPause = 0.002;

  int rank_ = 0;
  int ranks_ = 1;
  bool has_quit_ = false;
  std::unique_ptr<Outbox> outbox_;
};

// Throws what a `failure` message says.
[[noreturn]] void throw_failure(Message& failure);

}  // namespace bough::cli
