#include "report/classic_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "bough/report.h"

namespace bough::report {
namespace {

constexpr std::string_view kNodeLayout = "{:>6} {:>6} {:>11} {:2} {:>6} {:>10} {:>10} {:>10} {:>10} {:>5}";
constexpr std::string_view kTableLayout = "{:<{}} {:>5} {:>13} {:>12} {:>12} {:>11} {:>11}\n";

// Adding zero turns -0 into 0.
std::string scientific(double value, int decimals) {
  return std::isinf(value) ? "None" : fmt::format("{:.{}e}", value + 0.0, decimals);
}

std::string finished_line(std::string line) {
  line.erase(line.find_last_not_of(' ') + 1);
  return line + '\n';
}

std::string_view state_code(BoundState state) {
  switch (state) {
    case BoundState::free:
      return "FR";
    case BoundState::at_lower:
      return "LL";
    case BoundState::at_upper:
      return "UL";
    case BoundState::fixed:
      return "EQ";
    case BoundState::temporarily_fixed:
      return "TF";
    case BoundState::below_lower:
      return "--";
    case BoundState::above_upper:
      return "++";
  }
  return "??";
}

// `Item` is Column or Row. One without a name is called by the heading's first letter and its number.
template <class Item>
std::string table(std::string_view heading, const std::vector<Item>& items,
                  const std::vector<Activity>& activities, std::size_t name_width) {
  if (activities.empty()) return "";
  std::string text = '\n' + fmt::format(kTableLayout, heading, name_width, "State", "Value", "Lower Bound",
                                        "Upper Bound", "Lagr Mult", "Residual");
  for (std::size_t k = 0; k < activities.size(); ++k) {
    const Activity& activity = activities[k];
    const std::string name =
        items[k].name.empty() ? fmt::format("{} {}", heading.front(), k + 1) : items[k].name;
    text +=
        fmt::format(kTableLayout, name, name_width, state_code(activity.state), scientific(activity.value, 5),
                    scientific(activity.lower, 4), scientific(activity.upper, 4),
                    scientific(activity.multiplier, 3), scientific(activity.residual, 3));
  }
  return text;
}

std::string tables(const Model& model, const NodeSolution& node) {
  constexpr std::size_t kLeastWidth = 8;
  constexpr std::size_t kMostWidth = 32;  // a longer name pushes only its own line out of true
  std::size_t width = kLeastWidth;
  for (const Column& column : model.columns) width = std::clamp(column.name.size(), width, kMostWidth);
  for (const Row& row : model.rows) width = std::clamp(row.name.size(), width, kMostWidth);
  return table("Varbl", model.columns, node.columns, width) + table("Constr", model.rows, node.rows, width);
}

std::string objective_cell(const NodeRecord& node) {
  if (node.status == NodeStatus::infeasible) return "Infeasible";
  if (node.status == NodeStatus::terminated) return "Stopped";
  return node.objective ? scientific(*node.objective, 3) : "";
}

}  // namespace

std::string parameter_listing(const Model& model, const Options& options) {
  const Options resolved = resolve_limits(options, model);
  const auto given = [](bool is_given) { return is_given ? "given" : "not given"; };
  std::string text = "\nParameters\n";
  for (const OptionInfo& option : option_table()) {
    const std::string value = get_option(resolved, option.name);
    text += parameter_line(option.name, value.empty() ? "not given" : value);
  }
  const bool named = std::any_of(model.columns.begin(), model.columns.end(),
                                 [](const Column& column) { return !column.name.empty(); });
  return text + parameter_line("priorities", given(!options.priorities.empty())) +
         parameter_line("initial point", given(!options.initial_point.empty())) +
         parameter_line("names", given(named)) +
         parameter_line("unit roundoff", scientific(std::numeric_limits<double>::epsilon() / 2, 2));
}

std::string node_heading() {
  return '\n' +
         finished_line(fmt::format(kNodeLayout, "Node", "Parent", "Obj", "", "Varbl", "Value", "Lower",
                                   "Upper", "Value", "Depth")) +
         finished_line(fmt::format(kNodeLayout, "No", "Node", "Value", "", "Chosen", "Before", "Bound",
                                   "Bound", "After", ""));
}

std::string node_line(const NodeRecord& node) {
  const bool is_root = node.parent == 0;
  const auto cell = [&node](double value) { return node.column < 0 ? std::string() : scientific(value, 2); };
  const std::string line = finished_line(fmt::format(
      kNodeLayout, node.node, is_root ? "" : std::to_string(node.parent), objective_cell(node),
      node.status == NodeStatus::cutoff ? "CO" : "", node.column < 0 ? "" : std::to_string(node.column + 1),
      cell(node.value_before), cell(node.lower), cell(node.upper), cell(node.value_after),
      is_root ? "" : std::to_string(node.depth)));
  return node.status == NodeStatus::integer ? line + "    *** Integer Solution ***\n" : line;
}

std::string root_tables(const Model& model, RootState state, const NodeSolution& root) {
  return fmt::format("\nRoot node: {}, objective {}\n", to_string(state), scientific(root.objective, 7)) +
         tables(model, root);
}

std::string final_tables(const Model& model, const Result& result) {
  if (result.details.columns.empty() && result.details.rows.empty()) return "";
  if (result.objective) return "\nFinal solution:\n" + tables(model, result.details);
  return "\nThere is no solution to show, so the root follows.\n" +
         root_tables(model, result.root_state, result.details);
}

}  // namespace bough::report

std::string bough::parameter_line(std::string_view name, std::string_view value) {
  return fmt::format("  {:.<28} {}\n", fmt::format("{} ", name), value);
}
