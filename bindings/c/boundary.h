// bindings/c/boundary.h: where C++ meets C.
//
// Invariant: every exported function that can fail runs its whole body inside guarded(), so no exception
// leaves it.
#pragma once

#include <cstdlib>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "bough/c_common.h"
#include "bough/report.h"

namespace bough::c {

// Ends a call with this code.
class Failure : public std::runtime_error {
 public:
  Failure(bough_code code, const std::string& message, long detail = 0)
      : std::runtime_error(message), code_(code), detail_(detail) {}

  [[nodiscard]] bough_code code() const { return code_; }
  [[nodiscard]] long detail() const { return detail_; }

 private:
  bough_code code_;
  long detail_;
};

// Fills `error`, if there is one, and returns the code.
int report_success(bough_error* error) noexcept;
// The same for the exception being handled. `bad_input` is the code for the library's InputError.
int report_exception(bough_error* error, bough_code bad_input) noexcept;

template <class Body>
int guarded(bough_error* error, const Body& body, bough_code bad_input = BOUGH_BAD_ARGUMENT) noexcept {
  try {
    body();
    return report_success(error);
  } catch (...) {
    return report_exception(error, bad_input);
  }
}

// Throws BOUGH_NULL_ARGUMENT.
void require(const void* pointer, std::string_view name);
// Throws `code`, with the message "NAME is VALUE; it must be ALLOWED".
[[noreturn]] void refuse(bough_code code, std::string_view name, double value, std::string_view allowed);
// Throws BOUGH_BAD_ARGUMENT unless array[index], which is returned, is finite.
double finite_element(const double* array, std::string_view name, std::int64_t index);

[[nodiscard]] bough_bound_state c_state(BoundState state);
[[nodiscard]] double or_nan(const std::optional<double>& value);

// Memory that a C program may hold after the call.
struct FreeMemory {
  void operator()(void* memory) const { std::free(memory); }
};
template <class Element>
using Allocation = std::unique_ptr<Element[], FreeMemory>;

template <class Element>
Allocation<Element> allocate(std::size_t count) {
  Allocation<Element> memory(static_cast<Element*>(std::calloc(count + 1, sizeof(Element))));
  if (!memory) throw std::bad_alloc();
  return memory;
}

// A LogFile whose three ways to fail have their own codes.
class Printout {
 public:
  Printout(const std::string& path, std::FILE* fallback);
  void write(std::string_view text) { file_->write(text); }
  void close();

 private:
  std::optional<LogFile> file_;
};

}  // namespace bough::c
