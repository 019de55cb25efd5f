// cli/info.cpp: `bough info FILE`.
#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <utility>

#include "commands.h"
#include "file_command.h"
#include "read_flags.h"

namespace bough::cli {
namespace {

// Beyond these, rounding errors come near the default tolerances.
constexpr double kWidestRatio = 1e9;
constexpr double kLargest = 1e9;
constexpr double kSmallest = 1e-9;
// A binary within the default integrality tolerance of zero, times this, is a whole unit.
constexpr double kBigM = 1e5;

// The least and the greatest size among finite nonzeros, and where each is.
struct Sizes {
  void add(double value, int row, int column) {
    const double size = std::abs(value);
    if (size == 0.0 || size == kInfinity) return;
    if (size < least.value) least = {row, column, size};
    if (size > greatest.value) greatest = {row, column, size};
  }
  [[nodiscard]] bool empty() const { return greatest.value == 0.0; }

  std::string_view label{};
  Entry least{.value = kInfinity};
  Entry greatest{};
  bool is_coefficient = true;
};

// Counts by kind, printed in the order given.
class Census {
 public:
  Census(std::initializer_list<std::string_view> kinds) {
    for (const std::string_view kind : kinds) counts_.emplace_back(kind, 0);
  }
  void add(std::string_view kind) {
    ++total_;
    for (auto& [name, count] : counts_) count += name == kind ? 1 : 0;
  }
  [[nodiscard]] std::string text() const {
    std::ostringstream out;
    out << total_;
    std::string_view separator = ": ";
    for (const auto& [name, count] : counts_) {
      if (count > 0) out << std::exchange(separator, ", ") << count << ' ' << name;
    }
    return out.str();
  }

 private:
  std::vector<std::pair<std::string_view, std::size_t>> counts_;
  std::size_t total_ = 0;
};

std::ostream& fact(std::string_view label) { return std::cout << std::left << std::setw(15) << label; }

bool is_binary(const Column& column) {
  return column.type == ColumnType::integer && column.lower >= 0.0 && column.upper <= 1.0;
}

template <class Item>
std::string_view bound_kind(const Item& item, std::string_view both, std::string_view equal) {
  if (item.lower == -kInfinity) return item.upper == kInfinity ? "free" : "at most";
  if (item.upper == kInfinity) return "at least";
  return item.lower == item.upper ? equal : both;
}

void print_counts(const Model& model) {
  Census rows{"equal", "at most", "at least", "ranged", "free"};
  for (const Row& row : model.rows) rows.add(bound_kind(row, "ranged", "equal"));
  Census types{"continuous", "binary", "integer", "semi-continuous", "semi-integer"};
  Census bounds{"boxed", "at least", "at most", "free", "fixed"};
  for (const Column& column : model.columns) {
    constexpr std::array kTypes{"continuous", "integer", "semi-continuous", "semi-integer"};
    types.add(is_binary(column) ? "binary" : kTypes[static_cast<int>(column.type)]);
    bounds.add(bound_kind(column, "boxed", "fixed"));
  }
  fact("Rows") << rows.text() << '\n';
  fact("Columns") << types.text() << '\n';
  fact("  by bounds") << bounds.text() << '\n';
  fact("Nonzeros") << model.matrix.size();
  if (!model.matrix.empty()) {
    const double cells = static_cast<double>(model.rows.size()) * static_cast<double>(model.columns.size());
    std::cout << " (" << std::setprecision(3) << 100.0 * static_cast<double>(model.matrix.size()) / cells
              << "% dense)";
  }
  std::cout << '\n';
  if (!model.hessian.empty()) fact("Hessian") << model.hessian.size() << " nonzeros in one triangle\n";
  Census sets{"SOS1", "SOS2"};
  for (const SpecialOrderedSet& set : model.special_ordered_sets) sets.add(set.type == 1 ? "SOS1" : "SOS2");
  if (!model.special_ordered_sets.empty()) fact("Sets") << sets.text() << '\n';
  if (!model.indicators.empty()) fact("Indicators") << model.indicators.size() << '\n';
}

std::vector<Sizes> measure(const Model& model) {
  Sizes matrix{"matrix"};
  Sizes costs{"costs"};
  Sizes hessian{"Hessian"};
  Sizes sides{.label = "right sides", .is_coefficient = false};
  Sizes bounds{.label = "bounds", .is_coefficient = false};
  for (const Entry& entry : model.matrix) matrix.add(entry.value, entry.row, entry.column);
  for (const Entry& entry : model.hessian) hessian.add(entry.value, -1, entry.column);
  for (int i = 0; i < static_cast<int>(model.rows.size()); ++i) {
    for (const double side : {model.rows[i].lower, model.rows[i].upper}) sides.add(side, i, -1);
  }
  for (int j = 0; j < static_cast<int>(model.columns.size()); ++j) {
    costs.add(model.columns[j].cost, -1, j);
    for (const double bound : {model.columns[j].lower, model.columns[j].upper}) bounds.add(bound, -1, j);
  }
  std::vector<Sizes> all{matrix, costs, hessian, sides, bounds};
  std::erase_if(all, [](const Sizes& sizes) { return sizes.empty(); });
  return all;
}

std::string located(const Model& model, const Entry& entry) {
  std::ostringstream out;
  out << std::setprecision(3) << entry.value << " (";
  if (entry.row >= 0)
    out << "row " << shown_name(model.rows[entry.row].name, 'R', entry.row)
        << (entry.column >= 0 ? ", " : "");
  if (entry.column >= 0) out << "column " << shown_name(model.columns[entry.column].name, 'C', entry.column);
  out << ')';
  return out.str();
}

void warn_of_scaling(const Model& model, const std::vector<Sizes>& all) {
  const auto warn = []() -> std::ostream& { return std::cout << "warning: poor scaling: "; };
  for (const Sizes& sizes : all) {
    if (sizes.is_coefficient && sizes.greatest.value > kWidestRatio * sizes.least.value) {
      warn() << "sizes in the " << sizes.label << " run from " << located(model, sizes.least) << " to "
             << located(model, sizes.greatest) << "; choose units that bring them closer\n";
    } else if (sizes.greatest.value > kLargest) {
      warn() << "sizes in the " << sizes.label << " reach " << located(model, sizes.greatest)
             << "; choose larger units\n";
    } else if (sizes.least.value < kSmallest) {
      warn() << "sizes in the " << sizes.label << " fall to " << located(model, sizes.least)
             << ", which is close to zero; choose smaller units\n";
    }
  }
  // A nearly zero binary lets the other columns of its row move.
  std::vector<double> continuous_size(model.rows.size(), kInfinity);
  for (const Entry& entry : model.matrix) {
    if (!is_binary(model.columns[entry.column]))
      continuous_size[entry.row] = std::min(continuous_size[entry.row], std::abs(entry.value));
  }
  Sizes big;
  for (const Entry& entry : model.matrix) {
    if (is_binary(model.columns[entry.column]) && std::abs(entry.value) > kBigM * continuous_size[entry.row])
      big.add(entry.value, entry.row, entry.column);
  }
  if (!big.empty()) {
    warn() << "a binary has the coefficient " << located(model, big.greatest)
           << ", far above the others in its row; use a smaller big-M or an indicator row\n";
  }
}

}  // namespace

int run_info(const std::vector<std::string>& arguments) {
  FileCommand command{
      "info",
      {"FILE"},
      "Describes a model: its size, its kinds of rows and columns, its convexity and its scaling."};
  ReadOptions reading;
  const auto paths = parse_arguments(command, arguments, reading);
  if (!paths) return kSuccess;
  ReadSummary summary;
  const Model model = load_model(paths->front(), reading, &summary);

  if (!model.name.empty()) fact("Name") << shown_name(model.name, ' ', 0) << '\n';
  fact("Format") << (summary.format == ModelFormat::mps ? "MPS" : "LP") << '\n';
  const bool maximize = model.sense == Sense::maximize;
  const Convexity curvature = convexity(model);
  fact("Objective") << (maximize ? "maximize, " : "minimize, ")
                    << (curvature == Convexity::linear      ? "linear"
                        : curvature == Convexity::nonconvex ? "quadratic, nonconvex"
                        : maximize                          ? "quadratic, concave (a convex problem)"
                                                            : "quadratic, convex");
  if (model.offset != 0.0) std::cout << ", with the constant " << std::setprecision(12) << model.offset;
  std::cout << '\n';
  print_counts(model);

  const std::vector<Sizes> all = measure(model);
  if (!all.empty()) std::cout << "Sizes of the nonzeros\n" << std::setprecision(3);
  for (const Sizes& sizes : all)
    fact("  " + std::string(sizes.label)) << sizes.least.value << " to " << sizes.greatest.value << '\n';
  warn_of_scaling(model, all);
  return kSuccess;
}

}  // namespace bough::cli
