#include "pages/comparison.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "batch/collection.h"
#include "plain_text.h"

namespace bough::cli {
namespace {

constexpr double kNodeShift = 100.0;

// Geometric with a shift, and arithmetic without one.
class Mean {
 public:
  explicit Mean(std::optional<double> shift = std::nullopt) : shift_(shift) {}

  void add(std::optional<double> value) {
    if (!value) return;
    sum_ += shift_ ? std::log(*value + *shift_) : *value;
    ++count_;
  }
  [[nodiscard]] std::optional<double> value() const {
    if (count_ == 0) return std::nullopt;
    return shift_ ? std::max(std::exp(sum_ / count_) - *shift_, 0.0) : sum_ / count_;
  }

 private:
  std::optional<double> shift_;
  double sum_ = 0.0;
  int count_ = 0;
};

double primal_gap(double objective, double best) {
  constexpr double kNoise = 1e-9;
  if (std::abs(objective - best) <= kNoise) return 0.0;
  return std::min(std::abs(objective - best) / std::max(std::abs(objective), std::abs(best)), 1.0);
}

double primal_integral(const BatchRecord& record, double best, double end) {
  double area = 0.0;
  double gap = 1.0;
  double since = 0.0;
  const auto step = [&](double seconds, double objective) {
    const double until = std::clamp(seconds, since, end);
    area += gap * (until - since);
    since = until;
    gap = std::min(gap, primal_gap(objective, best));
  };
  for (const auto& [seconds, objective] : record.incumbents) step(seconds, objective);
  if (record.objective) step(record.seconds, *record.objective);
  return area + gap * (end - since);
}

// The last `parts` parts of a path.
std::string path_end(const std::string& path, int parts) {
  std::size_t start = path.size();
  for (; parts > 0 && start != std::string::npos; --parts)
    start = start == 0 ? std::string::npos : path.rfind('/', start - 1);
  return path.substr(start + 1);
}

// Lengthens each label that is not unique, with `label(index, level)`, until it is.
std::vector<std::string> unique_labels(std::size_t count,
                                       const std::function<std::string(std::size_t, int)>& label) {
  constexpr int kLevels = 12;
  std::vector<std::string> labels(count);
  std::map<std::string, std::size_t> uses{{"", count + 1}};
  for (int level = 0; level < kLevels; ++level) {
    for (std::size_t k = 0; k < count; ++k) {
      if (uses[labels[k]] > 1) labels[k] = label(k, level);
    }
    uses.clear();
    for (const std::string& text : labels) ++uses[text];
    if (uses.size() == count) break;
  }
  return labels;
}

class Comparer {
 public:
  Comparer(const Reference& reference, double shift) : reference_(reference) { result_.shift = shift; }

  void read(const std::string& given);
  Comparison finish();

 private:
  // One run's records of one model, by name, hash and path, and then by seed.
  using Stored = std::map<std::vector<std::string>, std::map<std::int64_t, BatchRecord>>;

  void match_models();
  void name_everything();
  void set_horizon();
  void judge(ComparedModel& model);
  void judge(const ComparedModel& model, std::size_t run, ComparedCell& cell);
  void summarise(std::size_t run);

  const Reference& reference_;
  std::vector<Stored> stored_;
  std::vector<BatchRecord> samples_;  // one for each model
  Comparison result_;
};

void Comparer::read(const std::string& given) {
  struct stat status {};
  const bool is_folder = ::stat(given.c_str(), &status) == 0 && S_ISDIR(status.st_mode);
  const std::string path = is_folder ? fmt::format("{}/{}", given, kResultsName) : given;
  const std::string whole = printable(absolute_path(path));
  const std::string folder = is_folder ? whole.substr(0, whole.rfind('/')) : whole;
  std::vector<ComparedRun>& runs = result_.runs;
  const std::size_t first = runs.size();
  read_records(path, [&](const StoredLine& line) {
    if (line.record == nullptr)
      return result_.notes.push_back(
          fmt::format("{}:{} is damaged, and left out.", printable(path), line.number));
    BatchRecord record = *line.record;
    std::size_t run = first;
    while (run < runs.size() && (runs[run].settings.solver != record.run.solver ||
                                 runs[run].settings.configuration != record.run.configuration))
      ++run;
    if (run == runs.size()) {
      runs.push_back({.folder = folder, .settings = record.run, .machine = record.machine});
      stored_.emplace_back();
    }
    if (const std::string difference = record.run.difference_from(runs[run].settings); !difference.empty()) {
      throw FileError(FileFault::syntax, printable(path), line.number,
                      "this result is from " + difference + " as those before it are");
    }
    stored_[run][{record.name, record.hash, record.path}][line.record->seed] = record;
  });
  if (runs.size() == first) throw FileError(FileFault::truncated, printable(path), 0, "it holds no result");
}

// By name and hash, since paths differ between machines. Copies within a run pair off in the order of paths.
void Comparer::match_models() {
  std::map<std::vector<std::string>, std::vector<ComparedModel>> by_content;
  for (std::size_t run = 0; run < stored_.size(); ++run) {
    for (auto& [key, by_seed] : stored_[run]) {
      std::vector<ComparedModel>& copies = by_content[{key[0], key[1]}];
      std::size_t copy = 0;
      while (copy < copies.size() && !copies[copy].cells[run].records.empty()) ++copy;
      if (copy == copies.size()) copies.emplace_back().cells.resize(stored_.size());
      for (auto& [seed, record] : by_seed) copies[copy].cells[run].records.push_back(std::move(record));
    }
  }
  const auto is_present = [](const ComparedCell& cell) { return !cell.records.empty(); };
  for (auto& [key, copies] : by_content) {
    for (ComparedModel& model : copies) {
      model.is_common = std::all_of(model.cells.begin(), model.cells.end(), is_present);
      result_.common_models += model.is_common ? 1 : 0;
      const BatchRecord& sample =
          std::find_if(model.cells.begin(), model.cells.end(), is_present)->records[0];
      samples_.push_back({sample.name, sample.path, sample.hash});
      result_.models.push_back(std::move(model));
    }
  }
  if (const auto rest = std::ssize(result_.models) - result_.common_models; rest > 0) {
    result_.notes.push_back(fmt::format(
        "Left out of the summary, because some run lacks them or had a different file: {} of {} models.",
        rest, result_.models.size()));
  }
}

void Comparer::name_everything() {
  const std::vector<std::string> models = unique_labels(samples_.size(), [this](std::size_t k, int level) {
    constexpr int kMostParts = 10;
    const BatchRecord& sample = samples_[k];
    if (level > kMostParts)
      return fmt::format("{} ({})", path_end(sample.path, 2), sample.hash.substr(0, 15));
    return level == 0 ? sample.name : path_end(sample.path, level + 1);
  });
  for (std::size_t k = 0; k < models.size(); ++k) result_.models[k].label = models[k];

  std::vector<ComparedRun>& runs = result_.runs;
  const std::vector<std::string> labels = unique_labels(runs.size(), [&runs](std::size_t k, int level) {
    const RunSettings& settings = runs[k].settings;
    std::string label = settings.solver;
    if (settings.configuration != "default") label += ' ' + settings.configuration;
    return level == 0 ? label : fmt::format("{} ({})", label, path_end(runs[k].folder, level));
  });
  for (std::size_t k = 0; k < runs.size(); ++k) runs[k].label = labels[k];
}

void Comparer::set_horizon() {
  std::set<double> limits;
  std::set<std::string> processors;
  for (std::size_t run = 0; run < result_.runs.size(); ++run) {
    const std::optional<double> limit = result_.runs[run].settings.number("time_limit");
    limits.insert(limit.value_or(kInfinity));
    for (const ComparedModel& model : result_.models) {
      for (const BatchRecord& record : model.cells[run].records) {
        result_.horizon = std::max(result_.horizon, limit.value_or(record.seconds));
        processors.insert(record.machine.processor);
      }
    }
  }
  if (limits.size() > 1) result_.notes.emplace_back("The runs had different time limits.");
  if (processors.size() > 1) result_.notes.emplace_back("The solves ran on different kinds of processor.");
}

void Comparer::judge(ComparedModel& model) {
  const auto offer = [&model](const BatchRecord& record, std::optional<double> value,
                              const std::string& from) {
    if (!value || (model.best && (record.maximize ? *value <= *model.best : *value >= *model.best))) return;
    model.best = value;
    model.best_from = from;
  };
  for (std::size_t run = 0; run < model.cells.size(); ++run) {
    for (const BatchRecord& record : model.cells[run].records) {
      const ReferenceCheck check = reference_.check(record);
      if (record.objective || !model.best) offer(record, check.objective, "the reference");
      if (!check.is_wrong()) offer(record, record.objective, result_.runs[run].label);
    }
  }
  for (std::size_t run = 0; run < model.cells.size(); ++run) judge(model, run, model.cells[run]);
}

void Comparer::judge(const ComparedModel& model, std::size_t run, ComparedCell& cell) {
  Mean seconds(result_.shift);
  Mean nodes(kNodeShift);
  Mean integral;
  const std::string place = model.label + ", " + result_.runs[run].label + ": ";
  for (const BatchRecord& record : cell.records) {
    const ReferenceCheck check = reference_.check(record);
    const bool is_solved = record.is_proof() && !check.is_wrong() &&
                           record.seconds <= record.run.number("time_limit").value_or(kInfinity);
    if (is_solved) cell.solved_at.push_back(record.seconds);
    const double end = is_solved ? record.seconds : result_.horizon;
    seconds.add(end);
    nodes.add(record.nodes);
    if (model.best) integral.add(check.is_wrong() ? end : primal_integral(record, *model.best, end));
    cell.failed += record.is_failure() ? 1 : 0;
    if (check.is_wrong()) {
      ++cell.wrong;
      cell.remark = check.reason;
      result_.contradictions.push_back(place + check.reason);
    } else if (cell.remark.empty()) {
      // Either side of such a disagreement may be the wrong one.
      const std::string clash =
          reference_.contradiction(record, {.is_feasible = model.best.has_value(), .objective = model.best});
      if (!clash.empty())
        result_.notes.push_back(
            fmt::format("Runs disagree on {}{}, says {}.", place, clash, model.best_from));
      cell.remark = clash.empty() ? record.message : clash;
    }
  }
  cell.seconds = seconds.value().value_or(0.0);
  cell.nodes = nodes.value();
  cell.integral = integral.value();
}

void Comparer::summarise(std::size_t run) {
  ComparedRun& total = result_.runs[run];
  Mean seconds(result_.shift);
  Mean nodes(kNodeShift);
  Mean integral;
  const auto is_solved = [](const ComparedCell& cell) { return cell.solved() == 1.0; };
  for (const ComparedModel& model : result_.models) {
    if (!model.is_common) continue;
    const ComparedCell& cell = model.cells[run];
    total.solved += cell.solved();
    total.failed += cell.share(cell.failed);
    total.wrong += cell.share(cell.wrong);
    seconds.add(cell.seconds);
    integral.add(cell.integral);
    if (std::all_of(model.cells.begin(), model.cells.end(), is_solved)) nodes.add(cell.nodes);
  }
  total.seconds = seconds.value().value_or(0.0);
  total.nodes = nodes.value();
  total.integral = integral.value();
}

Comparison Comparer::finish() {
  match_models();
  name_everything();
  set_horizon();
  for (ComparedModel& model : result_.models) judge(model);
  for (std::size_t run = 0; run < result_.runs.size(); ++run) summarise(run);
  return std::move(result_);
}

}  // namespace

Comparison compare_runs(const std::vector<std::string>& paths, const Reference& reference, double shift) {
  Comparer comparer(reference, shift);
  for (const std::string& path : paths) comparer.read(path);
  return comparer.finish();
}

}  // namespace bough::cli
