#include "post.h"

#include <mpi.h>
#include <unistd.h>

#include <climits>
#include <list>
#include <stdexcept>

namespace bough::cli {

struct Post::Outbox {
  struct Sending {
    std::string bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void drop_delivered() {
    sendings.remove_if([](Sending& sending) {
      int is_done = 0;
      MPI_Test(&sending.request, &is_done, MPI_STATUS_IGNORE);
      return is_done != 0;
    });
  }

  std::list<Sending> sendings;
};

// MPI's default error handler ends the whole job, so no call here returns a failure.
Post::Post() : outbox_(std::make_unique<Outbox>()) {
  int level = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &level);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks_);
}

Post::~Post() {
  try {
    int awaited = rank_ == kSupervisor ? ranks_ - 1 : 0;
    for (int other = 1; other <= awaited; ++other) send(other, Message(Topic::quit));
    while (rank_ != kSupervisor && !has_quit_) {
      if (!receive()) pause();
    }
    if (rank_ != kSupervisor) send(kSupervisor, Message(Topic::goodbye));
    while (awaited > 0 || !outbox_->sendings.empty()) {
      const std::optional<Message> message = receive();
      if (!message) pause();
      if (message && message->topic == Topic::goodbye) --awaited;
    }
  } catch (const std::exception&) {
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
  }
  MPI_Finalize();
}

void Post::send(int rank, Message message) {
  if (message.bytes.size() > INT_MAX) throw std::length_error("a message between ranks is over 2 GB");
  Outbox::Sending& sending = outbox_->sendings.emplace_back();
  sending.bytes = std::move(message.bytes);
  MPI_Isend(sending.bytes.data(), static_cast<int>(sending.bytes.size()), MPI_BYTE, rank,
            static_cast<int>(message.topic), MPI_COMM_WORLD, &sending.request);
}

std::optional<Message> Post::receive() {
  outbox_->drop_delivered();
  int has_arrived = 0;
  MPI_Status status;
  // A probe that fails may be what lets the next message in.
  for (int tries = 0; tries < 2 && has_arrived == 0; ++tries)
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &has_arrived, &status);
  if (has_arrived == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Message message(static_cast<Topic>(status.MPI_TAG));
  message.sender = status.MPI_SOURCE;
  message.bytes.resize(size);
  MPI_Recv(message.bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  has_quit_ = has_quit_ || message.topic == Topic::quit;
  return message;
}

double Post::pause_seconds() const { return outbox_->sendings.empty() ? kPause : kPause / 20; }

void Post::pause() const { ::usleep(static_cast<useconds_t>(1e6 * pause_seconds())); }

void throw_failure(Message& failure) {
  throw std::runtime_error("rank " + std::to_string(failure.sender) + ": " + failure.take_all());
}

}  // namespace bough::cli
