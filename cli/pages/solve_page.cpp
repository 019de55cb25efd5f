#include "pages/solve_page.h"

#include <algorithm>
#include <utility>

#include "pages/page.h"

namespace bough::cli {
namespace {

constexpr double kSampleInterval = 0.005;
constexpr std::size_t kMostSamples = 2000;
constexpr std::size_t kMostSlices = 256;
constexpr std::size_t kMostNodes = 1000;

JsonObject sample_data(const Progress& sample) {
  JsonObject data;
  data.add("seconds", sample.seconds).add("objective", sample.objective).add("bound", sample.bound);
  return data.add("open", sample.open_nodes);
}

JsonObject node_data(const NodeRecord& node, const Model& model) {
  JsonObject data;
  data.add("node", node.node).add("parent", node.parent).add("status", to_string(node.status));
  data.add("objective", node.objective).add("lower", node.lower).add("upper", node.upper);
  if (node.column < 0) return data.add("column", std::optional<double>());
  const std::string& name = model.columns[node.column].name;
  return data.add("column", name.empty() ? 'C' + std::to_string(node.column + 1) : name);
}

}  // namespace

Callbacks SolvePage::watch(Options& options, Callbacks also, double reading_seconds) {
  const double interval = options.progress_interval;
  options.progress_interval = std::min(interval, kSampleInterval);
  next_forwarded_ = reading_seconds + interval;
  add_span(0, kReading, 0.0, reading_seconds);
  also.on_progress = [this, interval, next = std::move(also.on_progress)](const Progress& progress) {
    add_progress(progress);
    const bool is_due = progress.seconds >= next_forwarded_;
    if (is_due) next_forwarded_ = progress.seconds + interval;
    if (next && (is_due || !progress.found_by.empty())) next(progress);
  };
  also.on_span = [this, reading_seconds, next = std::move(also.on_span)](const Span& span) {
    add_span(span.thread, static_cast<int>(span.phase), reading_seconds + span.start,
             reading_seconds + span.end);
    if (next) next(span);
  };
  also.on_node = [this, next = std::move(also.on_node)](const NodeRecord& node) {
    if (nodes_.size() <= kMostNodes) nodes_.push_back(node);
    if (next) next(node);
  };
  return also;
}

void SolvePage::add_progress(Progress progress) {
  const bool is_solution = !std::exchange(progress.found_by, {}).empty();
  if (!samples_.empty() && !is_solution && progress.seconds < samples_.back().seconds + sample_spacing_)
    return;
  samples_.push_back(progress);
  if (samples_.size() < kMostSamples) return;
  for (std::size_t k = 0; k < kMostSamples / 2; ++k) samples_[k] = samples_[2 * k + 1];
  samples_.resize(kMostSamples / 2);
  sample_spacing_ = 2.0 * progress.seconds / kMostSamples;
}

void SolvePage::add_span(int thread, int phase, double start, double end) {
  if (thread >= std::ssize(threads_)) threads_.resize(thread + 1, std::vector<Slice>(kMostSlices));
  for (; end >= kMostSlices * slice_seconds_; slice_seconds_ *= 2.0) {
    for (std::vector<Slice>& slices : threads_) {
      std::vector<Slice> wider(kMostSlices);
      for (std::size_t k = 0; k < kMostSlices; ++k) {
        for (int kind = 0; kind <= kReading; ++kind) wider[k / 2][kind] += slices[k][kind];
      }
      slices = std::move(wider);
    }
  }
  for (int k = static_cast<int>(start / slice_seconds_); k * slice_seconds_ < end; ++k) {
    threads_[thread][k].at(phase) +=
        std::min(end, (k + 1) * slice_seconds_) - std::max(start, k * slice_seconds_);
  }
}

std::string SolvePage::html(const std::string& title, const Model& model, const Result& result) const {
  JsonArray progress;
  for (const Progress& sample : samples_) progress.add(sample_data(sample));
  const bool is_exhausted = result.status == Status::optimal || result.status == Status::infeasible;
  progress.add(sample_data({.open_nodes = is_exhausted || samples_.empty() ? 0 : samples_.back().open_nodes,
                            .objective = result.objective,
                            .bound = result.bound,
                            .seconds = result.seconds}));
  JsonArray phases;
  for (int phase = 0; phase < kReading; ++phase) phases.add(to_string(static_cast<Phase>(phase)));
  JsonArray activity;
  for (const std::vector<Slice>& slices : threads_) {
    JsonArray lane;
    for (const Slice& slice : slices) {
      JsonArray spent;
      for (const double seconds : slice) spent.add(seconds);
      lane.add(spent);
    }
    activity.add(lane);
  }
  JsonArray tree;
  for (const NodeRecord& node : nodes_) tree.add(node_data(node, model));

  JsonObject data;
  data.add("status", to_string(result.status)).add("objective", result.objective).add("bound", result.bound);
  data.add("gap", result.gap).add("nodes", result.nodes).add("iterations", result.iterations);
  data.add("seconds", result.seconds).add("threads", result.threads).add("version", version());
  data.add("sense", model.sense == Sense::maximize ? "maximize" : "minimize");
  data.add("rows", model.rows.size()).add("columns", model.columns.size());
  data.add("title", title).add("progress", progress).add("phases", phases.add("reading"));
  data.add("slice", slice_seconds_).add("activity", activity).add("treeLimit", kMostNodes);
  data.add("tree", nodes_.size() > kMostNodes ? JsonValue(std::optional<double>()) : tree);
  return page_html(PageKind::solve, data);
}

}  // namespace bough::cli
