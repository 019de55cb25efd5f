#include "input/model_draft.h"

#include <utility>

namespace bough::io {
namespace {

ReadLimits within_index_range(ReadLimits limits) {
  for (std::int64_t* count : {&limits.max_rows, &limits.max_columns, &limits.max_nonzeros}) {
    *count = std::min<std::int64_t>(*count, std::numeric_limits<int>::max() - 1);
  }
  return limits;
}

}  // namespace

ModelDraft::ModelDraft(const ReadOptions& options, const LineReader& lines, Diagnostics& diagnostics)
    : options_(&options),
      lines_(&lines),
      diagnostics_(&diagnostics),
      limits_(within_index_range(options.limits)),
      default_lower_(as_bound(options.default_lower)),
      default_upper_(as_bound(options.default_upper.value_or(kInfinity))) {}

int ModelDraft::add_column(const Word& name, const Line& line) {
  const int column = static_cast<int>(model.columns.size());
  check_name({line, name.text});
  if (column >= limits_.max_columns) {
    diagnostics_->fail_limit({line, name.text}, "columns", limits_.max_columns, "max-columns");
  }
  append(model.columns,
         Column{.lower = default_lower_, .upper = default_upper_, .name = std::string(name.text)},
         before_columns_);
  stated.emplace_back();
  columns.insert(name, column);
  return column;
}

int ModelDraft::add_row(const Word& name, const Line& line) {
  const int row = static_cast<int>(model.rows.size());
  check_name({line, name.text});
  if (row >= limits_.max_rows)
    diagnostics_->fail_limit({line, name.text}, "rows", limits_.max_rows, "max-rows");
  append(model.rows, Row{.name = std::string(name.text)}, before_rows_);
  if (!name.text.empty()) rows.insert(name, row);
  return row;
}

void ModelDraft::remove_last_row(std::size_t first_entry) {
  const int row = static_cast<int>(model.rows.size()) - 1;
  rows.erase_newest(Word(model.rows.back().name), row);
  model.rows.pop_back();
  nonzeros_ -= static_cast<std::int64_t>(model.matrix.size() - first_entry);
  model.matrix.resize(first_entry);
  if (!model.indicators.empty() && model.indicators.back().row == row) {
    model.indicators.pop_back();
    indicator_lines_.pop_back();
  }
}

int ModelDraft::known_column(const Word& name, const Line& line) const {
  const int column = columns.find_in_order(name);
  if (column < 0) {
    diagnostics_->fail(FileFault::unknown_column, {line, name.text},
                       fmt::format("unknown column {}{}", quote(name.text),
                                   NearestName(name.text).among(model.columns).suggestion()));
  }
  return column;
}

void ModelDraft::check_name(const Place& name) const {
  if (static_cast<std::int64_t>(name.field.size()) > limits_.max_name_length) {
    diagnostics_->fail_limit(name, "bytes in a name", limits_.max_name_length, "max-name-length");
  }
}

void ModelDraft::add_hessian_entry(int row, int column, double value, const Line& line) {
  count_nonzero(line);
  append(model.hessian, Entry{row, column, value}, before_hessian_);
}

void ModelDraft::end_hessian(HessianListing listing, std::int64_t line) {
  std::vector<Entry>& entries = model.hessian;
  if (entries.size() == settled_hessian_) return;
  const auto position = [](const Entry& entry) {
    return std::pair(std::min(entry.row, entry.column), std::max(entry.row, entry.column));
  };
  const auto precedes = [&](const Entry& a, const Entry& b) { return position(a) < position(b); };
  const auto begin = entries.begin() + static_cast<std::ptrdiff_t>(settled_hessian_);
  if (!std::is_sorted(begin, entries.end(), precedes)) std::stable_sort(begin, entries.end(), precedes);

  auto merged = begin;
  for (auto next = begin; next != entries.end();) {
    const std::pair<int, int> at = position(*next);
    const auto first = next;
    double below = 0.0;
    double above = 0.0;
    for (; next != entries.end() && position(*next) == at; ++next)
      (next->row < next->column ? above : below) += next->value;
    const auto pair = [&] {
      return fmt::format("{} and {}", quote(model.columns[at.first].name),
                         quote(model.columns[at.second].name));
    };
    const bool mirrored = listing == HessianListing::full_matrix && at.first != at.second;
    if (mirrored && std::abs(above - below) > 1e-9 * std::abs(above + below)) {
      diagnostics_->warn("an unsymmetric QMATRIX", line, [&] {
        return fmt::format("QMATRIX gives {} and {} for the two orders of {}; their mean is used for both",
                           above, below, pair());
      });
    } else if (listing != HessianListing::terms && next - first > (mirrored ? 2 : 1)) {
      diagnostics_->warn("repeated quadratic entries", line, [&] {
        return fmt::format(
            "the entry for {} is repeated, and the values are added{}", pair(),
            listing == HessianListing::one_triangle ? "; only QMATRIX lists both triangles" : "");
      });
    }
    *merged++ = {at.second, at.first, mirrored ? (above + below) / 2 : above + below};
  }
  entries.erase(merged, entries.end());
  settled_hessian_ = entries.size();
  ++hessian_parts_;
}

void ModelDraft::add_set(int type, const Place& name) {
  check_name(name);
  count_nonzero(name.line);
  model.special_ordered_sets.push_back({.type = type, .name = std::string(name.field)});
  set_lines_.push_back(name.line.number);
}

void ModelDraft::add_set_member(int column, double weight, const Place& place) {
  const int set = static_cast<int>(model.special_ordered_sets.size()) - 1;
  last_set_.resize(model.columns.size(), -1);
  if (std::exchange(last_set_[column], set) == set) {
    diagnostics_->fail(
        FileFault::repeated_name, place,
        fmt::format("column {} is already a member of this set", quote(model.columns[column].name)));
  }
  std::vector<Term>& members = model.special_ordered_sets.back().members;
  if (!members.empty()) count_nonzero(place.line);  // the set itself counted for the first
  members.push_back({column, weight});
}

void ModelDraft::add_indicator(const Indicator& indicator, std::int64_t line) {
  count_nonzero({.number = line});
  model.indicators.push_back(indicator);
  indicator_lines_.push_back(line);
}

void ModelDraft::set_lower(int column, double value, const Place& place) {
  check_limits(value, kInfinity, place);
  model.columns[column].lower = value;
  stated[column].lower = true;
  note_if_crossed(column, place.line.number);
}

void ModelDraft::set_upper(int column, double value, const Place& place) {
  check_limits(-kInfinity, value, place);
  model.columns[column].upper = value;
  stated[column].upper = true;
  note_if_crossed(column, place.line.number);
}

void ModelDraft::make_integer(int column) {
  ColumnType& type = model.columns[column].type;
  if (type == ColumnType::continuous) type = ColumnType::integer;
  if (type == ColumnType::semi_continuous) type = ColumnType::semi_integer;
}

void ModelDraft::make_semi(int column, std::int64_t line) {
  ColumnType& type = model.columns[column].type;
  if (type == ColumnType::semi_continuous || type == ColumnType::semi_integer) return;
  type = type == ColumnType::integer ? ColumnType::semi_integer : ColumnType::semi_continuous;
  semis_.push_back({column, line});
}

std::pair<double, double> ModelDraft::binary_bounds(int column) const {
  return {stated[column].lower ? std::max(model.columns[column].lower, 0.0) : 0.0,
          stated[column].upper ? std::min(model.columns[column].upper, 1.0) : 1.0};
}

double ModelDraft::limit(const Number& number, const Place& place) const {
  if (number.overflow) fail_too_large(number, place);
  return as_bound(number.value);
}

void ModelDraft::check_limits(double lower, double upper, const Place& place) const {
  if (lower == kInfinity || upper == -kInfinity) {
    diagnostics_->fail(
        FileFault::number, place,
        fmt::format("no value can meet {} (sizes from 1e20 are infinite)",
                    lower == kInfinity ? "a lower limit of +infinity" : "an upper limit of -infinity"));
  }
}

Model ModelDraft::finish(std::string_view free_lower) {
  if (hessian_parts_ > 1) {
    settled_hessian_ = 0;
    end_hessian(HessianListing::terms, 0);
  }
  for (std::vector<Entry>* entries : {&model.matrix, &model.hessian}) {
    std::erase_if(*entries, [](const Entry& entry) { return entry.value == 0.0; });
  }
  check_sets();
  check_indicators();
  warn_of_bounds(free_lower);
  std::erase_if(model.special_ordered_sets, [](const SpecialOrderedSet& set) { return set.members.empty(); });
  model.sense = options_->sense.value_or(model.sense);
  return std::move(model);
}

void ModelDraft::fail_too_large(const Number& number, const Place& place) const {
  diagnostics_->fail(
      FileFault::number, place,
      number.overflow
          ? fmt::format("{} overflows a double", quote(place.field))
          : fmt::format("expected a finite coefficient, below 1e20 in size, found {}", number.value));
}

void ModelDraft::note_if_crossed(int column, std::int64_t line) {
  if (model.columns[column].lower > model.columns[column].upper) crossed_.push_back({column, line});
}

void ModelDraft::warn_of_bounds(std::string_view free_lower) {
  std::vector<bool> told(crossed_.empty() ? 0 : model.columns.size());
  for (const Mention& mention : crossed_) {
    const Column& column = model.columns[mention.column];
    if (column.lower <= column.upper || told[mention.column]) continue;
    told[mention.column] = true;
    if (!stated[mention.column].lower && column.upper < 0.0) {
      diagnostics_->warn("negative upper bounds", mention.line, [&] {
        return fmt::format(
            "column {} has the upper bound {} but keeps its lower bound {}, which some solvers would drop; "
            "to drop it, add {}",
            quote(column.name), column.upper, column.lower, free_lower);
      });
    } else {
      diagnostics_->warn("crossed bounds", mention.line, [&] {
        return fmt::format("the lower bound {} of column {} is above its upper bound {}", column.lower,
                           quote(column.name), column.upper);
      });
    }
  }
  for (const Mention& mention : semis_) {
    if (stated[mention.column].lower) continue;
    diagnostics_->warn("semi-continuous columns without a lower bound", mention.line, [&] {
      return fmt::format("semi-continuous column {} has no lower bound; {} is used, where some solvers use 1",
                         quote(model.columns[mention.column].name), default_lower_);
    });
  }
}

std::optional<double> tied_weight(const SpecialOrderedSet& set) {
  if (set.type == 1) return std::nullopt;
  std::vector<double> weights;
  weights.reserve(set.members.size());
  for (const Term& member : set.members) weights.push_back(member.value);
  std::sort(weights.begin(), weights.end());
  const auto tie = std::adjacent_find(weights.begin(), weights.end());
  return tie == weights.end() ? std::nullopt : std::optional(*tie);
}

void ModelDraft::check_sets() const {
  for (std::size_t k = 0; k < set_lines_.size(); ++k) {
    if (const std::optional<double> tie = tied_weight(model.special_ordered_sets[k])) {
      diagnostics_->fail(
          FileFault::syntax, at_line(set_lines_[k]),
          fmt::format("two members of this SOS2 set have the weight {}, so their order is undefined", *tie));
    }
  }
}

void ModelDraft::check_indicators() const {
  std::vector<bool> switched(indicator_lines_.empty() ? 0 : model.rows.size());
  for (std::size_t k = 0; k < indicator_lines_.size(); ++k) {
    const Indicator& indicator = model.indicators[k];
    const Column& column = model.columns[indicator.column];
    if (column.type != ColumnType::integer || column.lower <= -1.0 || column.upper >= 2.0) {
      diagnostics_->fail(FileFault::syntax, at_line(indicator_lines_[k]),
                         fmt::format("the indicator column {} must be binary", quote(column.name)));
    }
    if (switched[indicator.row]) {
      diagnostics_->fail(
          FileFault::repeated_name, at_line(indicator_lines_[k]),
          fmt::format("row {} already has an indicator", quote(model.rows[indicator.row].name)));
    }
    switched[indicator.row] = true;
  }
}

}  // namespace bough::io
