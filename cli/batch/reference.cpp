#include "batch/reference.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>

#include "batch/collection.h"
#include "plain_text.h"

namespace bough::cli {
namespace {

constexpr double kDefaultTolerance = 1e-5;

// Removes the last word and returns it.
std::string pop_word(std::string& text) {
  const std::size_t start = text.find_last_of(" \t") + 1;
  std::string word = text.substr(start);
  text.erase(start);
  text.erase(text.find_last_not_of(" \t") + 1);
  return word;
}

std::optional<double> parse_value(const std::string& word) {
  char* end = nullptr;
  const double value = std::strtod(word.c_str(), &end);
  return !word.empty() && *end == '\0' && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

bool is_relaxed(const BatchRecord& record) {
  const auto relax = record.run.options.find("relax");
  return relax != record.run.options.end() && relax->second == "on";
}

}  // namespace

std::string_view ReferenceCheck::word() const {
  constexpr std::array<std::string_view, 4> kWords{"unchecked", "agrees", "improves", "contradicts"};
  return kWords[static_cast<std::size_t>(kind)];
}

Reference::Reference(const SortedArguments& arguments)
    : tolerance_(arguments.number_of(kReferenceToleranceFlag.name, 0.0, kDefaultTolerance)) {
  const std::string path = arguments.value_of(kReferenceFlag.name);
  if (path.empty()) return;
  const std::vector<std::string> lines = listed_lines(path);
  for (std::size_t k = 0; k < lines.size(); ++k) {
    try {
      if (!lines[k].empty()) add(lines[k]);
    } catch (const InputError& error) {
      throw FileError(FileFault::syntax, printable(path), static_cast<std::int64_t>(k) + 1, error.what());
    }
  }
  if (answers_.empty()) throw FileError(FileFault::truncated, printable(path), 0, "it holds no answer");
}

// =KIND= NAME [VALUE [min|max]]. The name may hold blanks.
void Reference::add(const std::string& line) {
  const std::string kind = line.substr(0, line.find_first_of(" \t"));
  std::string name = line.substr(std::min(line.find_first_not_of(" \t", kind.size()), line.size()));
  std::optional<double> value;
  if (kind == "=opt=" || kind == "=best=" || kind == "=bestdual=") {
    std::string word = pop_word(name);
    if (word == "min" || word == "max") word = pop_word(name);
    value = parse_value(word);
    if (!value || name.empty()) throw InputError("expected " + kind + " NAME VALUE");
  } else if (kind != "=inf=" && kind != "=unb=" && kind != "=unbd=" && kind != "=feas=" && kind != "=unkn=") {
    throw InputError("expected =opt=, =best=, =bestdual=, =feas=, =inf=, =unbd= or =unkn=");
  } else if (name.empty()) {
    throw InputError("expected " + kind + " NAME");
  }
  KnownAnswer& known = answers_[escaped(name)];
  const auto set = [&](std::optional<double>& field) {
    if (field && field != value) throw InputError(escaped(name) + " has two different values");
    field = value;
  };
  if (kind == "=opt=" || kind == "=best=") set(known.objective);
  if (kind == "=opt=" || kind == "=bestdual=") set(known.bound);
  known.is_feasible |= known.objective || kind == "=feas=";
  known.is_infeasible |= kind == "=inf=";
  known.is_unbounded |= kind == "=unb=" || kind == "=unbd=";
}

// The most specific entry: FOLDER/NAME comes before NAME, and a name with its endings before one without.
const KnownAnswer* Reference::find(const BatchRecord& record) const {
  const std::string folder = record.path.substr(0, record.path.rfind('/') + 1);
  for (std::size_t start = 0;; start = folder.find('/', start) + 1) {
    for (const std::string& name : {record.path.substr(start), folder.substr(start) + record.name}) {
      if (const auto found = answers_.find(name); found != answers_.end()) return &found->second;
    }
    if (start == folder.size()) return nullptr;
  }
}

double Reference::slack(double value) const { return tolerance_ * std::max(1.0, std::abs(value)); }

std::string Reference::contradiction(const BatchRecord& record, const KnownAnswer& known) const {
  const double sign = record.maximize ? -1.0 : 1.0;
  const std::string& status = record.status;
  if (status == "infeasible" && (known.is_feasible || known.is_unbounded))
    return "infeasible, but the model has a solution";
  if (known.is_unbounded && (status == "optimal" || status == "cutoff" || record.bound))
    return "bounded, but the model is unbounded";
  if (known.objective && record.objective && status == "optimal") {
    const double gap = std::max(record.run.number("relative_gap").value_or(0.0) * std::abs(*record.objective),
                                record.run.number("solution_tolerance").value_or(0.0));
    if (sign * (*record.objective - *known.objective) > gap + slack(*known.objective))
      return fmt::format("optimal at {}, but a solution has {}", *record.objective, *known.objective);
  }
  if (known.objective && record.bound && sign * (*record.bound - *known.objective) > slack(*known.objective))
    return fmt::format("the bound is {}, but a solution has {}", *record.bound, *known.objective);
  if (status == "optimal" && !record.objective) return "optimal, but without a solution";

  if (is_relaxed(record)) return "";  // its points need not be the model's
  if (known.is_infeasible && (record.objective || status == "unbounded"))
    return "feasible, but the model is infeasible";
  if (known.bound && status == "unbounded")
    return fmt::format("unbounded, but nothing beats {}", *known.bound);
  if (known.bound && record.objective && sign * (*known.bound - *record.objective) > slack(*known.bound))
    return fmt::format("a solution has {}, but nothing beats {}", *record.objective, *known.bound);
  return "";
}

ReferenceCheck Reference::check(const BatchRecord& record) const {
  const KnownAnswer* known = find(record);
  if (known == nullptr) return {};
  ReferenceCheck result{ReferenceCheck::Kind::unchecked, known->objective, contradiction(record, *known)};
  const bool says_something =
      known->is_feasible || known->is_infeasible || known->is_unbounded || known->bound;
  if (!result.reason.empty()) {
    result.kind = ReferenceCheck::Kind::contradicts;
  } else if (says_something && (record.is_proof() || record.objective || record.bound)) {
    const bool improves =
        known->objective && record.objective && !is_relaxed(record) &&
        (record.maximize ? -1.0 : 1.0) * (*known->objective - *record.objective) > slack(*known->objective);
    result.kind = improves ? ReferenceCheck::Kind::improves : ReferenceCheck::Kind::agrees;
  }
  return result;
}

}  // namespace bough::cli
