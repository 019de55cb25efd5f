#include "boundary.h"

#include <fmt/core.h>

#include <cmath>
#include <cstdio>

#include "bough/file_error.h"

namespace bough::c {
namespace {

// The C enumerations repeat the library's, in order.
static_assert(BOUGH_STATUS_NUMERICAL_TROUBLE == static_cast<int>(Status::numerical_trouble));
static_assert(BOUGH_ROOT_STATE_HESSIAN_LIMIT == static_cast<int>(RootState::hessian_limit));
static_assert(BOUGH_NODE_TERMINATED == static_cast<int>(NodeStatus::terminated));

int report(bough_error* error, bough_code code, const char* message, long detail = 0) noexcept {
  if (error == nullptr) return code;
  error->code = code;
  error->detail = detail;
  std::snprintf(error->message, sizeof error->message, "%s", message);
  if (error->print != 0 && code != BOUGH_OK) std::fprintf(stderr, "bough: %s\n", message);
  return code;
}

}  // namespace

int report_success(bough_error* error) noexcept { return report(error, BOUGH_OK, ""); }

int report_exception(bough_error* error, bough_code bad_input) noexcept {
  constexpr const char* kNoMemory = "there is not enough memory";
  try {
    throw;
  } catch (const Failure& failure) {
    return report(error, failure.code(), failure.what(), failure.detail());
  } catch (const FileError& failure) {
    const bough_code in_text = bad_input == BOUGH_BAD_OPTION ? BOUGH_BAD_OPTION : BOUGH_BAD_FILE;
    return report(error, failure.fault() == FileFault::unreadable ? BOUGH_CANNOT_READ : in_text,
                  failure.what(), failure.line());
  } catch (const InputError& failure) {
    return report(error, bad_input, failure.what());
  } catch (const OutputError& failure) {
    return report(error, BOUGH_CANNOT_WRITE, failure.what());
  } catch (const std::bad_alloc&) {
    return report(error, BOUGH_NO_MEMORY, kNoMemory);
  } catch (const std::length_error&) {
    return report(error, BOUGH_NO_MEMORY, kNoMemory);
  } catch (const std::exception& failure) {
    return report(error, BOUGH_INTERNAL_ERROR, failure.what());
  } catch (...) {
    return report(error, BOUGH_INTERNAL_ERROR, "an unknown exception was thrown");
  }
}

void require(const void* pointer, std::string_view name) {
  if (pointer == nullptr) throw Failure(BOUGH_NULL_ARGUMENT, fmt::format("{} is NULL", name));
}

void refuse(bough_code code, std::string_view name, double value, std::string_view allowed) {
  throw Failure(code, fmt::format("{} is {}; it must be {}", name, value, allowed));
}

double finite_element(const double* array, std::string_view name, std::int64_t index) {
  const double value = array[index];
  if (!std::isfinite(value)) refuse(BOUGH_BAD_ARGUMENT, fmt::format("{}[{}]", name, index), value, "finite");
  return value;
}

bough_bound_state c_state(BoundState state) {
  switch (state) {
    case BoundState::at_lower:
      return BOUGH_AT_LOWER;
    case BoundState::at_upper:
      return BOUGH_AT_UPPER;
    case BoundState::fixed:
      return BOUGH_FIXED;
    case BoundState::temporarily_fixed:
      return BOUGH_TEMPORARILY_FIXED;
    case BoundState::below_lower:
      return BOUGH_BELOW_LOWER;
    case BoundState::above_upper:
      return BOUGH_ABOVE_UPPER;
    case BoundState::free:
      break;
  }
  return BOUGH_FREE;
}

double or_nan(const std::optional<double>& value) { return value.value_or(std::nan("")); }

Printout::Printout(const std::string& path, std::FILE* fallback) {
  try {
    file_.emplace(path, fallback);
  } catch (const OutputError& failure) {
    throw Failure(BOUGH_CANNOT_APPEND, failure.what());
  }
}

void Printout::close() {
  const bough_code code = file_->failed() ? BOUGH_CANNOT_WRITE : BOUGH_CANNOT_CLOSE;
  try {
    file_->close();
  } catch (const OutputError& failure) {
    throw Failure(code, failure.what());
  }
}

}  // namespace bough::c

// Both views are of string literals, which end in a zero.
const char* bough_version() { return bough::version().data(); }

const char* bough_status_name(int status) {
  if (status < BOUGH_STATUS_OPTIMAL || status > BOUGH_STATUS_NUMERICAL_TROUBLE) return nullptr;
  return bough::to_string(static_cast<bough::Status>(status)).data();
}
