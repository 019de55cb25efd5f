// cli/batch/display.h: what a batch prints: a line for each result, a closing summary and, on a terminal, a
// bar below them with what is running and the time left.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "batch/plan.h"
#include "batch/reference.h"

namespace bough::cli {

class BatchDisplay {
 public:
  // Both must outlive it.
  BatchDisplay(const BatchPlan& plan, const Reference& reference);
  BatchDisplay(const BatchDisplay&) = delete;
  BatchDisplay& operator=(const BatchDisplay&) = delete;
  ~BatchDisplay();

  // Counts a result, of this command or an earlier one.
  void count(const BatchRecord& record);
  void begin(std::size_t slots);
  void started(const BatchJob& job);
  void ended(const BatchJob& job, bool is_recorded);
  void draw_bar();
  void finish();

  [[nodiscard]] std::size_t done() const { return done_; }
  [[nodiscard]] bool has_contradiction() const { return !contradictions_.empty(); }

 private:
  struct Started {
    std::string label;
    double at = 0.0;
    double limit = 0.0;
  };

  void print(const std::string& text);
  [[nodiscard]] std::string time_left(double now) const;

  const BatchPlan& plan_;
  const Reference& reference_;
  bool is_terminal_;
  bool shows_bar_ = false;
  double drawn_at_ = 0.0;
  double began_at_ = 0.0;
  std::size_t slots_ = 1;
  std::size_t done_ = 0;
  double seconds_done_ = 0.0;
  std::map<std::size_t, Started> running_;
  std::map<std::string, std::size_t> statuses_;
  std::map<ReferenceCheck::Kind, std::size_t> checks_;
  std::vector<std::string> contradictions_;
};

}  // namespace bough::cli
