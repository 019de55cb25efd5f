// io/input/name_index.h: finds an item of a vector by its `name`, without a second copy of the names.
//
// Invariant: at most two thirds of the slots are in use, and each holds the hash and position of one item.
// Method: linear probing from the hash's leading bits, so that growing walks both tables in order. A table
// larger than the cache costs two misses a look-up; readers hide them by calling prefetch_slot() and then
// prefetch_item() on a batch of names (group prefetching: Chen, Ailamaki, Gibbons and Mowry, ICDE 2004).
#pragma once

#include <cstdint>
#include <vector>

#include "input/memory_hints.h"
#include "input/text.h"

namespace bough::io {

template <class Item>
class NameIndex {
 public:
  // Starts empty. `items` must outlive the index.
  explicit NameIndex(const std::vector<Item>& items) : items_(&items), slots_(std::size_t{1} << kFirstBits) {}

  // The item's position, or -1.
  [[nodiscard]] int find(const Word& name) const {
    for (std::size_t at = home(name.hash);; at = after(at)) {
      const Slot slot = slots_[at];
      if (slot.item < 0 || (slot.hash == name.hash && is_named(slot.item, name))) return slot.item;
    }
  }

  // The same where names are unique, for a list that tends to follow the items' order, as right sides and
  // bounds do. While it does, the table is not read, and need not be prefetched.
  [[nodiscard]] int find_in_order(const Word& name) const {
    for (const int guess : {last_found_ + 1, last_found_}) {
      if (guess < 0 || guess >= std::ssize(*items_) || !is_named(guess, name)) continue;
      is_in_order_ = true;
      return last_found_ = guess;
    }
    is_in_order_ = false;
    return last_found_ = find(name);
  }
  [[nodiscard]] bool is_in_order() const { return is_in_order_; }

  // The name must not be in the index yet.
  void insert(const Word& name, int item) {
    if (3 * ++used_ > 2 * slots_.size()) grow();
    place({name.hash, item});
  }

  // Undoes the latest insert(), if that was of `item`. No other item's probe can have passed its slot.
  void erase_newest(const Word& name, int item) {
    std::size_t at = home(name.hash);
    while (slots_[at].item >= 0 && slots_[at].item != item) at = after(at);
    if (slots_[at].item == item) --used_;
    slots_[at] = {};
  }

  void prefetch_slot(const Word& name) const { prefetch_address(&slots_[home(name.hash)]); }

  // Returns the position that find() will very likely give.
  int prefetch_item(const Word& name) const {
    std::size_t at = home(name.hash);
    while (slots_[at].item >= 0 && slots_[at].hash != name.hash) at = after(at);
    const int item = slots_[at].item;
    if (item >= 0) {
      const auto* bytes = reinterpret_cast<const char*>(&(*items_)[item]);
      prefetch_address(bytes);
      prefetch_address(bytes + sizeof(Item) - 1);
    }
    return item;
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    int item = -1;
  };
  static constexpr unsigned kFirstBits = 6;

  [[nodiscard]] bool is_named(int item, const Word& name) const {
    return same_text((*items_)[item].name, name.text);
  }
  [[nodiscard]] std::size_t home(std::uint32_t hash) const { return hash >> shift_; }
  [[nodiscard]] std::size_t after(std::size_t at) const { return (at + 1) & (slots_.size() - 1); }

  void place(Slot slot) {
    std::size_t at = home(slot.hash);
    while (slots_[at].item >= 0) at = after(at);
    slots_[at] = slot;
  }

  void grow() {
    std::vector<Slot> old;
    old.swap(slots_);
    reserve_large(slots_, 2 * old.size());
    slots_.resize(2 * old.size());
    --shift_;
    for (const Slot slot : old) {
      if (slot.item >= 0) place(slot);
    }
  }

  const std::vector<Item>* items_;
  std::vector<Slot> slots_;
  mutable int last_found_ = -1;
  mutable bool is_in_order_ = false;
  std::size_t used_ = 0;
  unsigned shift_ = 32 - kFirstBits;
};

}  // namespace bough::io
