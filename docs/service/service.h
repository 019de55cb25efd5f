// A small solving service: a bounded queue of requests, each with a deadline and a way to cancel it.
#pragma once

#include <bough/arena.h>
#include <bough/solve.h>

#include <chrono>
#include <condition_variable>
#include <deque>
#include <future>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <thread>
#include <vector>

using Clock = std::chrono::steady_clock;

struct Ticket {
  std::future<bough::Result> result;  // get() throws if the model was invalid
  std::stop_source cancel;
};

class Service {
 public:
  // Up to `at_once` requests are being solved, taking turns on `cores` threads. Up to `queued` more wait.
  Service(int cores, int at_once, std::size_t queued)
      : arena_(std::make_shared<bough::Arena>(cores)), most_queued_(queued) {
    for (int k = 0; k < at_once; ++k)
      servers_.emplace_back([this](const std::stop_token& closing) { serve(closing); });
  }

  // Every request that is left ends as `interrupted`.
  ~Service() {
    for (std::jthread& server : servers_) server.request_stop();
  }

  // Empty if the queue is full. Requests may share a model.
  std::optional<Ticket> submit(std::shared_ptr<const bough::Model> model, Clock::time_point deadline) {
    const std::lock_guard lock(mutex_);
    if (queue_.size() >= most_queued_) return std::nullopt;
    Request& request = queue_.emplace_back(Request{std::move(model), deadline, {}, {}});
    has_request_.notify_one();
    return Ticket{request.result.get_future(), request.cancel};
  }

 private:
  struct Request {
    std::shared_ptr<const bough::Model> model;
    Clock::time_point deadline;
    std::stop_source cancel;
    std::promise<bough::Result> result;
  };

  void serve(const std::stop_token& closing) {
    std::unique_lock lock(mutex_);
    while (has_request_.wait(lock, closing, [this] { return !queue_.empty(); })) {
      Request request = std::move(queue_.front());
      queue_.pop_front();
      lock.unlock();
      answer(request, closing);
      lock.lock();
    }
  }

  void answer(Request& request, const std::stop_token& closing) {
    const std::stop_callback on_closing(closing, [&] { request.cancel.request_stop(); });
    const std::chrono::duration<double> left = request.deadline - Clock::now();
    const bough::Options options{
        .time_limit = std::max(left.count(), 0.0), .memory_limit = 500, .arena = arena_};
    try {
      request.result.set_value(bough::solve(*request.model, options, {}, request.cancel.get_token()));
    } catch (...) {
      request.result.set_exception(std::current_exception());
    }
  }

  std::shared_ptr<bough::Arena> arena_;
  std::size_t most_queued_;
  std::mutex mutex_;
  std::condition_variable_any has_request_;
  std::deque<Request> queue_;
  std::vector<std::jthread> servers_;  // last, so that they end first
};
