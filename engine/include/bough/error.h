// bough/error.h: how the library refuses bad input. The outcome of a solve is a Status, never an error.
#pragma once

#include <stdexcept>

#pragma GCC visibility push(default)
namespace bough {

// A model, option or file that has no valid meaning. what() names the offending item and its value.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace bough
#pragma GCC visibility pop
