// cli/explain.cpp: `bough explain FILE`.
#include "bough/explain.h"

#include <boost/program_options/value_semantic.hpp>
#include <iomanip>
#include <iostream>
#include <map>

#include "commands.h"
#include "file_command.h"
#include "interrupt.h"
#include "read_flags.h"

namespace bough::cli {
namespace {

constexpr std::size_t kMostTermsShown = 8;

std::string plain_name(const std::string& name, char letter, int index) {
  return name.empty() ? shown_name(name, letter, index) : name;
}

void print_row(const Model& model, int i, const std::vector<Term>& terms) {
  const Row& row = model.rows[i];
  std::cout << "  row " << shown_name(row.name, 'R', i) << ": ";
  if (row.lower > -kInfinity && row.upper < kInfinity && row.lower != row.upper)
    std::cout << row.lower << " <= ";
  if (terms.empty()) std::cout << 0;
  for (std::size_t k = 0; k < terms.size() && k < kMostTermsShown; ++k) {
    const Term& term = terms[k];
    std::cout << (term.value < 0.0 ? (k == 0 ? "-" : " - ") : (k == 0 ? "" : " + "));
    if (std::abs(term.value) != 1.0) std::cout << std::abs(term.value) << ' ';
    std::cout << plain_name(model.columns[term.index].name, 'C', term.index);
  }
  if (terms.size() > kMostTermsShown) std::cout << " + (" << terms.size() - kMostTermsShown << " more)";
  if (row.upper < kInfinity) {
    std::cout << (row.lower == row.upper ? " = " : " <= ") << row.upper << '\n';
  } else {
    std::cout << " >= " << row.lower << '\n';
  }
}

void print_conflict(const Model& model, const Explanation& explanation) {
  std::cout << std::setprecision(12) << "infeasible\nThese conflict"
            << (explanation.needs_integrality ? ", given the columns' types and sets"
                                              : ", even without integrality")
            << (explanation.is_irreducible ? ". Removing any one ends this conflict:\n"
                                           : ". A limit was reached, so some may not be needed:\n");
  std::map<int, std::vector<Term>> terms;
  for (const int i : explanation.rows) terms[i] = {};
  for (const Entry& entry : model.matrix) {
    if (const auto row = terms.find(entry.row); row != terms.end())
      row->second.push_back({entry.column, entry.value});
  }
  for (const auto& [i, own] : terms) print_row(model, i, own);
  for (const int j : explanation.lower_bounds) {
    std::cout << "  bound " << plain_name(model.columns[j].name, 'C', j) << " >= " << model.columns[j].lower
              << '\n';
  }
  for (const int j : explanation.upper_bounds) {
    std::cout << "  bound " << plain_name(model.columns[j].name, 'C', j) << " <= " << model.columns[j].upper
              << '\n';
  }
}

}  // namespace

int run_explain(const std::vector<std::string>& arguments) {
  namespace po = boost::program_options;
  FileCommand command{
      "explain", {"FILE"}, "Names an irreducible set of rows and bounds that make a model infeasible."};
  Options options;
  const auto value_of = [&options](const char* name) {
    return po::value<std::string>()->value_name("X")->notifier(
        [&options, name](const std::string& text) { set_option(options, name, text); });
  };
  auto add = command.flags.add_options();
  add("time-limit", value_of("time_limit"), "After this many seconds, report the smallest conflict found.");
  add("threads", value_of("threads"), "Threads; 0 uses every core.");
  ReadOptions reading;
  const auto paths = parse_arguments(command, arguments, reading);
  if (!paths) return kSuccess;
  const Model model = load_model((*paths)[0], reading);
  const Interrupt interrupt;
  const Explanation explanation = explain(model, options, interrupt.token());
  if (explanation.verdict == Explanation::Verdict::infeasible) {
    print_conflict(model, explanation);
  } else {
    std::cout << (explanation.verdict == Explanation::Verdict::feasible
                      ? "feasible\n"
                      : "unknown\nNeither a solution nor a proof that there is none was found.\n");
  }
  return kSuccess;
}

}  // namespace bough::cli
