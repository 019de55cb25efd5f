// cli/check.cpp: `bough check MODEL SOLUTION`.
#include "bough/check.h"

#include <algorithm>
#include <boost/program_options/value_semantic.hpp>
#include <cmath>
#include <iomanip>
#include <iostream>

#include "bough/options.h"
#include "bough/solution_file.h"
#include "commands.h"
#include "file_command.h"
#include "read_flags.h"

namespace bough::cli {
namespace {

bool is_semi(const Column& column) {
  return column.type == ColumnType::semi_continuous || column.type == ColumnType::semi_integer;
}

constexpr int kDigits = 12;

void print_range(double lower, double upper) { std::cout << '[' << lower << ", " << upper << ']'; }

void print_violation(const Model& model, const std::vector<double>& values,
                     const std::vector<double>& activities, const Violation& violation) {
  const int k = violation.index;
  std::cout << "  " << std::left << std::setw(11) << std::setprecision(3) << violation.amount
            << std::setprecision(kDigits);
  if (violation.kind == Violation::Kind::row) {
    std::cout << "row " << shown_name(model.rows[k].name, 'R', k) << " is " << activities[k] << ", outside ";
    print_range(model.rows[k].lower, model.rows[k].upper);
  } else if (violation.kind == Violation::Kind::special_ordered_set) {
    const SpecialOrderedSet& set = model.special_ordered_sets[k];
    std::cout << "set " << shown_name(set.name, 'G', k)
              << (set.type == 1 ? " has more than one nonzero" : " has nonzeros other than two neighbours");
  } else {
    const Column& column = model.columns[k];
    std::cout << "column " << shown_name(column.name, 'C', k) << " is " << values[k];
    if (violation.kind == Violation::Kind::integrality) {
      std::cout << ", not an integer";
    } else {
      std::cout << (is_semi(column) ? ", not zero and outside " : ", outside ");
      print_range(column.lower, column.upper);
    }
  }
  std::cout << '\n';
}

void print_verdict(const Model& model, const SolutionFile& solution, const CheckResult& result,
                   std::size_t most_shown) {
  std::cout << std::setprecision(kDigits) << (result.feasible() ? "feasible" : "infeasible") << "\nobjective "
            << result.objective + 0.0;
  if (solution.objective &&
      std::abs(*solution.objective - result.objective) > 1e-6 * std::max(1.0, std::abs(result.objective))) {
    std::cout << ", but the file says " << *solution.objective;
  }
  std::cout << '\n';
  if (result.feasible()) return;

  const std::size_t count = result.violations.size();
  std::cout << count << (count == 1 ? " violation" : " violations");
  if (count > most_shown) std::cout << ", of which the worst " << most_shown;
  std::cout << ":\n";
  std::vector<double> activities(model.rows.size(), 0.0);
  for (const Entry& entry : model.matrix)
    activities[entry.row] += entry.value * solution.values[entry.column];
  for (std::size_t k = 0; k < std::min(count, most_shown); ++k)
    print_violation(model, solution.values, activities, result.violations[k]);
}

// A fixed column gets its one value: Gurobi's LP files carry the objective's constant in such a column, which
// its solutions omit. Returns how many others were taken as zero.
int fill_unknowns(const Model& model, std::vector<double>& values) {
  int zeroed = 0;
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (!std::isnan(values[j])) continue;
    const Column& column = model.columns[j];
    const bool is_fixed = column.lower == column.upper && !is_semi(column);
    values[j] = is_fixed ? column.lower : 0.0;
    if (!is_fixed) ++zeroed;
  }
  return zeroed;
}

}  // namespace

int run_check(const std::vector<std::string>& arguments) {
  namespace po = boost::program_options;
  FileCommand command{"check",
                      {"MODEL", "SOLUTION"},
                      "Checks a solution file from bough, MIPLIB, Gurobi, SCIP, HiGHS or CBC against a "
                      "model, using nothing of the\n"
                      "solver. Exit code: 0 if it is feasible, 1 if it is not, 2 for bad input or usage."};
  Options options;
  const auto tolerance = [&options](const char* name) {
    return po::value<std::string>()
        ->value_name("X")
        ->default_value(get_option(options, name))
        ->notifier([&options, name](const std::string& text) { set_option(options, name, text); });
  };
  int most_shown = 10;
  auto add = command.flags.add_options();
  add("feasibility-tolerance", tolerance("feasibility_tolerance"), "How far a row or a bound may be missed.");
  add("integrality-tolerance", tolerance("integrality_tolerance"), "How far an integer may be missed.");
  add("show", po::value(&most_shown)->value_name("N")->default_value(most_shown),
      "List at most this many violations.");
  ReadOptions reading;
  const auto paths = parse_arguments(command, arguments, reading);
  if (!paths) return kSuccess;
  if (most_shown < 1) throw InputError("--show must be at least 1");
  if ((*paths)[0] == "-" && (*paths)[1] == "-")
    throw InputError("only one file can come from standard input");

  const Model model = load_model((*paths)[0], reading);
  SolutionFile solution = read_solution((*paths)[1], model, reading.limits, print_warning);
  if (const int zeroed = fill_unknowns(model, solution.values); zeroed > 0) {
    print_warning((*paths)[1] + ": warning: no value for " + std::to_string(zeroed) + " of the " +
                  std::to_string(model.columns.size()) + " columns; zero is used");
  }
  const CheckResult result =
      check_solution(model, solution.values, options.feasibility_tolerance, options.integrality_tolerance);
  print_verdict(model, solution, result, most_shown);
  return result.feasible() ? kSuccess : kFailure;
}

}  // namespace bough::cli
