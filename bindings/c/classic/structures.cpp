#include "classic/structures.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "bough/options_file.h"
#include "boundary.h"
#include "classic/standard_input.h"

namespace bough::c {
namespace {

constexpr unsigned long kSolverSeal = 0xB0064501;
constexpr unsigned long kReaderSeal = 0xB0064502;

static_assert(BOUGH_PRINT_SOLUTION_ROOT_NODES == static_cast<int>(PrintLevel::solution_root_nodes));
static_assert(BOUGH_NODES_DEEP_THEN_BROAD == static_cast<int>(NodeSelection::deep_then_broad));
static_assert(BOUGH_VARIABLE_PRIORITY == static_cast<int>(VariableSelection::priority));
static_assert(BOUGH_BRANCH_INITIAL == static_cast<int>(BranchDirection::initial));

using Structure = bough_classic_options;

template <class Member, class Field>
struct Link {
  Member Structure::*member;
  Field Options::*field;
};

constexpr auto kLimitLinks = std::to_array<Link<long, std::int64_t>>({
    {&Structure::iteration_limit, &Options::iteration_limit},
    {&Structure::node_limit, &Options::node_limit},
    {&Structure::depth_limit, &Options::depth_limit},
    {&Structure::hessian_limit, &Options::hessian_limit},
});
constexpr auto kRealLinks = std::to_array<Link<double, double>>({
    {&Structure::integrality_tolerance, &Options::integrality_tolerance},
    {&Structure::solution_tolerance, &Options::solution_tolerance},
    {&Structure::feasibility_tolerance, &Options::feasibility_tolerance},
    {&Structure::rank_tolerance, &Options::rank_tolerance},
    {&Structure::infinite_bound, &Options::infinite_bound},
});

Options with_members(const Structure& from, Options options) {
  for (const auto& link : kLimitLinks) {
    const long limit = from.*link.member;
    options.*link.field = limit == BOUGH_AUTOMATIC  ? kClassicLimit
                          : limit == BOUGH_NO_LIMIT ? kNoLimit
                                                    : limit;
  }
  for (const auto& link : kRealLinks) options.*link.field = from.*link.member;
  options.objective_bound = from.objective_bound >= kClassicInfinity ? kInfinity : from.objective_bound;
  options.first_solution = from.first_solution != 0;
  options.list_parameters = from.list_parameters != 0;
  options.output_file = text_in(from.output_file);
  options.print_level = static_cast<PrintLevel>(from.print_level);
  options.node_selection = static_cast<NodeSelection>(from.node_selection);
  options.variable_selection = static_cast<VariableSelection>(from.variable_selection);
  options.branch_direction = static_cast<BranchDirection>(from.branch_direction);
  return options;
}

void set_members(const Options& options, Structure& to) {
  for (const auto& link : kLimitLinks) {
    const std::int64_t limit = options.*link.field;
    to.*link.member =
        limit == kClassicLimit ? BOUGH_AUTOMATIC : std::min<std::int64_t>(limit, BOUGH_NO_LIMIT);
  }
  for (const auto& link : kRealLinks) to.*link.member = options.*link.field;
  to.objective_bound = std::min(options.objective_bound, kClassicInfinity);
  to.first_solution = options.first_solution ? 1 : 0;
  to.list_parameters = options.list_parameters ? 1 : 0;
  to.print_level = static_cast<int>(options.print_level);
  to.node_selection = static_cast<int>(options.node_selection);
  to.variable_selection = static_cast<int>(options.variable_selection);
  to.branch_direction = static_cast<int>(options.branch_direction);
}

void store(const Options& options, Structure& to) {
  set_members(options, to);
  copy_text(options.output_file, to.output_file, sizeof to.output_file, "output_file");
  const Options from_members = with_members(to, classic_options());
  std::string others;
  for (const OptionInfo& option : option_table()) {
    const std::string value = get_option(options, option.name);
    const bool is_held = option.name == "objective_bound" || value == get_option(from_members, option.name);
    if (!is_held) others += fmt::format("{} = {}\n", option.name, value);
  }
  copy_text(others, to.internal.other_options, sizeof to.internal.other_options,
            "the text of the other options");
}

void require_seal(unsigned long seal, unsigned long expected, std::string_view initialiser) {
  if (seal == expected) return;
  throw Failure(BOUGH_OPTIONS_NOT_INITIALIZED,
                fmt::format("options was not initialised by {}()", initialiser));
}

void require_choice(int value, int last, std::string_view name) {
  if (value >= 0 && value <= last) return;
  refuse(BOUGH_BAD_CHOICE, fmt::format("options->{}", name), value,
         fmt::format("one of its constants, 0 to {}", last));
}

void require_range(bool holds, bough_code code, std::string_view name, double value,
                   std::string_view allowed) {
  if (!holds) refuse(code, fmt::format("options->{}", name), value, allowed);
}

// A Setting's value is checked already, and is read without regard to the locale.
template <class Number>
Number number_in(const Setting& setting) {
  Number value{};
  std::from_chars(setting.value.data(), setting.value.data() + setting.value.size(), value);
  return value;
}

int place_of(const std::string& word, std::initializer_list<std::string_view> words) {
  return static_cast<int>(std::find(words.begin(), words.end(), word) - words.begin());
}

void apply_to_structure(const std::vector<Setting>& settings, Structure& options) {
  check(options, LONG_MAX);
  Structure changed = options;
  store(apply_settings(settings, library_options(options)), changed);
  for (const Setting& setting : settings) {
    if (setting.name == "hessian_rows") changed.hessian_rows = number_in<long>(setting);
    if (setting.name == "objective_form") {
      changed.objective_form = place_of(setting.value, {"linear", "hessian", "linear_and_hessian", "factor"});
    }
  }
  check(changed, LONG_MAX);
  options = changed;
}

void apply_to_structure(const std::vector<Setting>& settings, bough_classic_reader_options& options) {
  bough_classic_reader_options to = options;
  for (const Setting& setting : settings) {
    const std::string& name = setting.name;
    const auto take_text = [&](std::string_view member, auto& array) {
      if (name == member) copy_text(setting.value, array, sizeof array, name);
    };
    take_text("mps_problem", to.mps_problem);
    take_text("mps_objective", to.mps_objective);
    take_text("mps_rhs", to.mps_rhs);
    take_text("mps_ranges", to.mps_ranges);
    take_text("mps_bounds", to.mps_bounds);
    take_text("reader_output_file", to.output_file);
    if (name == "default_lower") to.default_lower = number_in<double>(setting);
    if (name == "default_upper") to.default_upper = number_in<double>(setting);
    if (name == "reader_list_parameters") to.list_parameters = setting.value == "on" ? 1 : 0;
    if (name == "reader_print_level")
      to.print_level = place_of(setting.value, {"none", "summary", "listing"});
    if (name == "reader_expected_columns") to.expected_columns = number_in<long>(setting);
    if (name == "reader_expected_rows") to.expected_rows = number_in<long>(setting);
    if (name == "reader_expected_density") to.expected_density = number_in<double>(setting);
  }
  options = to;
}

bool is_end_line(std::string_view line) {
  std::string word;
  for (const char letter : line) {
    if (letter > ' ') word += letter;
  }
  return word == "end" || word == "End" || word == "END";
}

std::vector<Setting> settings_at(const char* path) {
  require(path, "path");
  if (std::string_view(path) != "stdin" && std::string_view(path) != "-") return read_settings(path);
  return parse_settings(standard_input_until(is_end_line), kStandardInputName);
}

template <class Element>
void release(Element*& array, void*& allocated) {
  if (array == allocated) array = nullptr;
  std::free(std::exchange(allocated, nullptr));
}

template <class Element>
void provide(Element*& array, void*& allocated, std::size_t size) {
  release(array, allocated);
  if (array == nullptr) allocated = array = allocate<Element>(size).release();
}

}  // namespace

void copy_text(const std::string& text, char* array, std::size_t size, std::string_view name) {
  if (text.size() >= size) {
    throw Failure(BOUGH_BAD_OPTION,
                  fmt::format("{} has {} characters; at most {} fit", name, text.size(), size - 1));
  }
  std::memcpy(array, text.c_str(), text.size() + 1);
}

void check(const Structure& options, long columns) {
  const Structure& o = options;
  require_seal(o.internal.seal, kSolverSeal, "bough_classic_options_init");
  require_choice(o.objective_form, BOUGH_FORM_LINEAR_AND_FACTOR, "objective_form");
  require_choice(o.print_level, BOUGH_PRINT_SOLUTION_ROOT_NODES, "print_level");
  require_choice(o.node_selection, BOUGH_NODES_DEEP_THEN_BROAD, "node_selection");
  require_choice(o.variable_selection, BOUGH_VARIABLE_PRIORITY, "variable_selection");
  require_choice(o.branch_direction, BOUGH_BRANCH_INITIAL, "branch_direction");

  const auto count = [](std::string_view name, long value, long least, long most, long special) {
    require_range((value >= least && value <= most) || value == special, BOUGH_COUNT_OUT_OF_RANGE, name,
                  value,
                  most == LONG_MAX ? fmt::format("at least {}", least)
                                   : fmt::format("from {} to columns, {}", least, most));
  };
  count("iteration_limit", o.iteration_limit, 0, LONG_MAX, BOUGH_AUTOMATIC);
  count("node_limit", o.node_limit, 1, LONG_MAX, BOUGH_NO_LIMIT);
  count("depth_limit", o.depth_limit, 2, LONG_MAX, BOUGH_AUTOMATIC);
  count("hessian_rows", o.hessian_rows, 0, columns, BOUGH_AUTOMATIC);
  count("hessian_limit", o.hessian_limit, 1, columns, BOUGH_NO_LIMIT);

  require_range(o.integrality_tolerance > 0.0 && o.integrality_tolerance < 1.0, BOUGH_FRACTION_OUT_OF_RANGE,
                "integrality_tolerance", o.integrality_tolerance, "above 0 and below 1");
  require_range(o.rank_tolerance >= 0.0 && o.rank_tolerance < 1.0, BOUGH_FRACTION_OUT_OF_RANGE,
                "rank_tolerance", o.rank_tolerance, "at least 0 and below 1");
  require_range(o.solution_tolerance >= 0.0 && o.solution_tolerance < kInfinity, BOUGH_REAL_OUT_OF_RANGE,
                "solution_tolerance", o.solution_tolerance, "finite and at least 0");
  require_range(o.feasibility_tolerance > 0.0 && o.feasibility_tolerance < kInfinity, BOUGH_REAL_OUT_OF_RANGE,
                "feasibility_tolerance", o.feasibility_tolerance, "finite and above 0");
  require_range(o.infinite_bound > 0.0, BOUGH_REAL_OUT_OF_RANGE, "infinite_bound", o.infinite_bound,
                "above 0");
  require_range(o.objective_bound > -kInfinity, BOUGH_REAL_OUT_OF_RANGE, "objective_bound", o.objective_bound,
                "above minus infinity");
}

void check(const bough_classic_reader_options& options) {
  const bough_classic_reader_options& o = options;
  require_seal(o.internal.seal, kReaderSeal, "bough_classic_reader_options_init");
  require_choice(o.print_level, BOUGH_READER_LISTING, "print_level");
  require_range(o.expected_columns >= 1, BOUGH_COUNT_OUT_OF_RANGE, "expected_columns", o.expected_columns,
                "at least 1");
  require_range(o.expected_rows >= 1, BOUGH_COUNT_OUT_OF_RANGE, "expected_rows", o.expected_rows,
                "at least 1");
  require_range(o.expected_density > 0.0, BOUGH_REAL_OUT_OF_RANGE, "expected_density", o.expected_density,
                "above 0");
  if (o.names != nullptr && o.names != o.internal.allocated) {
    throw Failure(BOUGH_NAMES_NOT_OURS, "options->names must be NULL, or what an earlier read left there");
  }
}

Options library_options(const Structure& options) {
  const std::vector<Setting> others = parse_settings(text_in(options.internal.other_options));
  return with_members(options, apply_settings(others, classic_options()));
}

void provide_results(Structure& options, std::size_t size) {
  provide(options.lower, options.internal.allocated[0], size);
  provide(options.upper, options.internal.allocated[1], size);
  provide(options.state, options.internal.allocated[2], size);
  provide(options.multipliers, options.internal.allocated[3], size);
}

}  // namespace bough::c

using namespace bough;
using namespace bough::c;

void bough_classic_options_init(bough_classic_options* options) {
  if (options == nullptr) return;
  *options = {};
  set_members(classic_options(), *options);
  options->hessian_rows = BOUGH_AUTOMATIC;
  options->status = BOUGH_STATUS_INTERRUPTED;
  options->internal.seal = kSolverSeal;
}

int bough_classic_options_set(bough_classic_options* options, const char* name, const char* value,
                              bough_error* error) {
  const auto set = [&] {
    require(options, "options");
    require(name, "name");
    require(value, "value");
    apply_to_structure({make_setting(name, value)}, *options);
  };
  return guarded(error, set, BOUGH_BAD_OPTION);
}

int bough_classic_options_read(bough_classic_options* options, const char* path, bough_error* error) {
  const auto read = [&] {
    require(options, "options");
    if (options->internal.seal != kSolverSeal) bough_classic_options_init(options);
    apply_to_structure(settings_at(path), *options);
  };
  return guarded(error, read, BOUGH_BAD_OPTION);
}

void bough_classic_options_free(bough_classic_options* options) {
  if (options == nullptr || options->internal.seal != kSolverSeal) return;
  release(options->lower, options->internal.allocated[0]);
  release(options->upper, options->internal.allocated[1]);
  release(options->state, options->internal.allocated[2]);
  release(options->multipliers, options->internal.allocated[3]);
}

void bough_classic_reader_options_init(bough_classic_reader_options* options) {
  constexpr long kExpectedSize = 500;
  constexpr double kExpectedDensity = 0.05;
  if (options == nullptr) return;
  *options = {};
  options->list_parameters = 1;
  options->print_level = BOUGH_READER_SUMMARY;
  options->default_upper = kClassicInfinity;
  options->expected_columns = kExpectedSize;
  options->expected_rows = kExpectedSize;
  options->expected_density = kExpectedDensity;
  options->internal.seal = kReaderSeal;
}

int bough_classic_reader_options_read(bough_classic_reader_options* options, const char* path,
                                      bough_error* error) {
  const auto read = [&] {
    require(options, "options");
    if (options->internal.seal != kReaderSeal) bough_classic_reader_options_init(options);
    apply_to_structure(settings_at(path), *options);
  };
  return guarded(error, read, BOUGH_BAD_OPTION);
}

void bough_classic_reader_options_free(bough_classic_reader_options* options) {
  if (options == nullptr || options->internal.seal != kReaderSeal) return;
  if (options->names == options->internal.allocated) options->names = nullptr;
  std::free(std::exchange(options->internal.allocated, nullptr));
}
