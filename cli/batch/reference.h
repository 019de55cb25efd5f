// cli/batch/reference.h: the known answers of a MIPLIB .solu file, and whether a result agrees with them.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "batch/record.h"
#include "solve_request.h"

namespace bough::cli {

inline constexpr OwnFlag kReferenceFlag{"reference", "FILE",
                                        "Check each result against the known values of a .solu file."};
inline constexpr OwnFlag kReferenceToleranceFlag{
    "reference-tolerance", "X", "The relative error allowed there, besides the gap. Default: 1e-5."};

struct KnownAnswer {
  bool is_feasible = false;
  bool is_infeasible = false;
  bool is_unbounded = false;
  std::optional<double> objective{};  // of some solution
  std::optional<double> bound{};      // no solution is better
};

struct ReferenceCheck {
  enum class Kind : std::uint8_t { unchecked, agrees, improves, contradicts };
  Kind kind = Kind::unchecked;
  std::optional<double> objective{};  // the known one
  std::string reason{};               // for a contradiction

  [[nodiscard]] bool is_wrong() const { return kind == Kind::contradicts; }
  [[nodiscard]] std::string_view word() const;
};

class Reference {
 public:
  // From the two flags above; it knows nothing without the first. Throws InputError.
  explicit Reference(const SortedArguments& arguments);

  [[nodiscard]] bool is_given() const { return !answers_.empty(); }
  [[nodiscard]] ReferenceCheck check(const BatchRecord& record) const;
  // How the result contradicts `known`; empty if it does not.
  [[nodiscard]] std::string contradiction(const BatchRecord& record, const KnownAnswer& known) const;

 private:
  void add(const std::string& line);
  [[nodiscard]] const KnownAnswer* find(const BatchRecord& record) const;
  [[nodiscard]] double slack(double value) const;

  double tolerance_;
  std::map<std::string, KnownAnswer> answers_;
};

}  // namespace bough::cli
