// presolve/change_queue.h: the rows, or the columns, that changed since they were last examined.
//
// Invariant: a line waits at most once. Long lines wait apart, so that a chain of small deductions can run to
// its end before a dense line that each of them touches is read again.
#pragma once

#include <cstdint>
#include <vector>

namespace bough::engine::presolving {

class ChangeQueue {
 public:
  explicit ChangeQueue(int lines) : waiting_(lines, 0) {}

  void push(int line, int length) {
    if (waiting_[line] != 0) return;
    waiting_[line] = 1;
    (length > kLongLine ? long_ : short_).push_back(line);
  }
  [[nodiscard]] bool has_short() const { return !short_.empty(); }
  [[nodiscard]] bool empty() const { return short_.empty() && long_.empty(); }

  // Visits the lines now waiting, oldest first. Lines pushed meanwhile wait for the next call.
  template <typename Visit>
  void drain(bool long_lines, Visit visit) {
    batch_.clear();
    batch_.swap(long_lines ? long_ : short_);
    for (const int line : batch_) {
      waiting_[line] = 0;
      visit(line);
    }
  }

 private:
  static constexpr int kLongLine = 100;
  std::vector<std::uint8_t> waiting_;
  std::vector<int> short_;
  std::vector<int> long_;
  std::vector<int> batch_;
};

}  // namespace bough::engine::presolving
