#include "options/setting_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>

namespace bough::settings {
namespace {

struct Alias {
  std::string_view classic;
  std::string_view own;
};

constexpr auto kNameAliases = std::to_array<Alias>({
    {"prob", "objective_form"},
    {"list", "list_parameters"},
    {"outfile", "output_file"},
    {"max_iter", "iteration_limit"},
    {"max_nodes", "node_limit"},
    {"first_soln", "first_solution"},
    {"max_depth", "depth_limit"},
    {"int_tol", "integrality_tolerance"},
    {"int_obj_bound", "objective_bound"},
    {"soln_tol", "solution_tolerance"},
    {"nodsel", "node_selection"},
    {"varsel", "variable_selection"},
    {"branch_dir", "branch_direction"},
    {"feas_tol", "feasibility_tolerance"},
    {"inf_bound", "infinite_bound"},
    {"rank_tol", "rank_tolerance"},
    {"hrows", "hessian_rows"},
    {"max_df", "hessian_limit"},
    {"prob_name", "mps_problem"},
    {"obj_name", "mps_objective"},
    {"rhs_name", "mps_rhs"},
    {"range_name", "mps_ranges"},
    {"bnd_name", "mps_bounds"},
    {"col_lo_default", "default_lower"},
    {"col_up_default", "default_upper"},
    {"output_level", "reader_print_level"},
    {"ncol_approx", "reader_expected_columns"},
    {"nrow_approx", "reader_expected_rows"},
    {"est_density", "reader_expected_density"},
});

constexpr auto kValueAliases = std::to_array<Alias>({
    {"nag_true", "on"},
    {"nag_false", "off"},
    {"all_nodes", "none"},
    {"nag_milp", "linear"},
    {"nag_miqp1", "hessian"},
    {"nag_miqp2", "linear_and_hessian"},
    {"nag_miqp3", "factor"},
    {"nag_miqp4", "linear_and_factor"},
    {"nag_noprint", "none"},
    {"nag_soln", "solution"},
    {"nag_soln_root", "solution_root"},
    {"nag_iter", "nodes"},
    {"nag_soln_iter", "solution_nodes"},
    {"nag_soln_root_iter", "solution_root_nodes"},
    {"nag_minobj_search", "least_objective"},
    {"nag_deep_search", "deep"},
    {"nag_broad_search", "broad"},
    {"nag_deepminobj_search", "deep_then_least_objective"},
    {"nag_deepbroad_search", "deep_then_broad"},
    {"nag_first_int", "first"},
    {"nag_nearest_half", "nearest_half"},
    {"nag_use_priority", "priority"},
    {"nag_branch_left", "left"},
    {"nag_branch_right", "right"},
    {"nag_branch_initx", "initial"},
    {"nag_nooutput", "none"},
    {"nag_mps_summary", "summary"},
    {"nag_mps_list", "listing"},
});

// Members of the classic structures that hold addresses.
constexpr auto kProgramOnly = std::to_array<std::string_view>(
    {"print_fun", "priority", "priorities", "crnames", "lower", "upper", "state", "lambda"});

// A setting that is not in option_table().
struct Extra {
  enum class Kind : std::uint8_t { word, on_off, text, count, real };
  std::string_view name;
  Kind kind;
  std::string_view words{};  // the choices, each between blanks
  double least = -kInfinity;
};

constexpr auto kExtras = std::to_array<Extra>({
    {"preset", Extra::Kind::word, " default classic "},
    {"objective_form", Extra::Kind::word, " linear hessian linear_and_hessian factor linear_and_factor "},
    {"hessian_rows", Extra::Kind::count, "", 0.0},
    {"mps_problem", Extra::Kind::text},
    {"mps_objective", Extra::Kind::text},
    {"mps_rhs", Extra::Kind::text},
    {"mps_ranges", Extra::Kind::text},
    {"mps_bounds", Extra::Kind::text},
    {"default_lower", Extra::Kind::real},
    {"default_upper", Extra::Kind::real},
    {"reader_list_parameters", Extra::Kind::on_off},
    {"reader_output_file", Extra::Kind::text},
    {"reader_print_level", Extra::Kind::word, " none summary listing "},
    {"reader_expected_columns", Extra::Kind::count, "", 1.0},
    {"reader_expected_rows", Extra::Kind::count, "", 1.0},
    {"reader_expected_density", Extra::Kind::real, "", 0.0},
});

std::string folded(std::string_view text) {
  std::string word(text);
  for (char& letter : word) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    if (letter == '-') letter = '_';
  }
  return word;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t kLongest = 80;
  return fmt::format("'{}{}'", text.substr(0, kLongest), text.size() > kLongest ? "..." : "");
}

template <std::size_t Size>
std::optional<std::string_view> translated(const std::array<Alias, Size>& aliases, std::string_view text) {
  const std::string word = folded(text);
  for (const Alias& alias : aliases) {
    if (alias.classic == word) return alias.own;
  }
  return std::nullopt;
}

// A line pasted from a C program names the structure too.
std::string bare_name(std::string_view name) {
  constexpr std::string_view kStructure = "options.";
  const std::string word = folded(name);
  return word.starts_with(kStructure) ? word.substr(kStructure.size()) : word;
}

std::string own_name(std::string_view name) {
  const std::string word = bare_name(name);
  return std::string(translated(kNameAliases, word).value_or(word));
}

const Extra* find_extra(std::string_view own) {
  const auto* found =
      std::find_if(kExtras.begin(), kExtras.end(), [own](const Extra& e) { return e.name == own; });
  return found == kExtras.end() ? nullptr : found;
}

// Takes Fortran's D for an exponent too.
std::optional<double> real_in(std::string_view text) {
  std::string digits(text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text);
  std::replace_if(
      digits.begin(), digits.end(), [](char c) { return c == 'd' || c == 'D'; }, 'e');
  double value = 0.0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc{} || end != digits.data() + digits.size() || std::isnan(value)) return std::nullopt;
  return value;
}

[[noreturn]] void refuse(std::string_view name, std::string_view value, std::string_view allowed) {
  throw InputError(fmt::format("{} cannot be {}; expected {}", name, in_quotes(value), allowed));
}

std::string listed(std::string_view words) {
  std::string text(words.substr(1, words.size() - 2));
  const std::size_t last = text.rfind(' ');
  std::string list;
  for (std::size_t k = 0; k < text.size(); ++k) {
    list += text[k] != ' ' ? std::string(1, text[k]) : k == last ? " or " : ", ";
  }
  return list;
}

// The value in the form that get_option() gives, or nothing if the option does not take it.
std::optional<std::string> table_value(std::string_view option, std::string_view value) {
  try {
    Options scratch;
    set_option(scratch, option, value);
    return get_option(scratch, option);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::string checked_extra(const Extra& extra, std::string_view name, std::string_view given,
                          const std::string& value) {
  constexpr double kLargestCount = std::numeric_limits<int>::max();
  const std::optional<double> number = real_in(value);
  switch (extra.kind) {
    case Extra::Kind::word:
      if (value.find(' ') == std::string::npos &&
          extra.words.find(' ' + folded(value) + ' ') != std::string::npos) {
        return folded(value);
      }
      refuse(name, given, listed(extra.words));
    case Extra::Kind::on_off:
      if (const auto word = table_value("list_parameters", value)) return *word;
      refuse(name, given, "on or off");
    case Extra::Kind::count:
      if (number && *number >= extra.least && *number <= kLargestCount && *number == std::trunc(*number)) {
        return std::to_string(static_cast<int>(*number));
      }
      refuse(name, given, fmt::format("a whole number from {} to {}", extra.least, kLargestCount));
    case Extra::Kind::real:
      if (number && *number >= extra.least) return fmt::format("{}", *number);
      refuse(name, given,
             std::isinf(extra.least) ? "a number" : fmt::format("a number from {}", extra.least));
    case Extra::Kind::text:
      break;
  }
  return value;
}

std::string checked_option(const std::string& own, std::string_view name, std::string_view given,
                           std::string value) {
  constexpr double kClassicInfinity = 1e20;
  constexpr double kLeastClassicDepth = 2.0;
  const double number = own == "output_file" ? std::nan("") : real_in(value).value_or(std::nan(""));
  if (!std::isnan(number) && value.find_first_of("dD") != std::string::npos)
    value = fmt::format("{}", number);
  if (bare_name(name) == "int_obj_bound" && number >= kClassicInfinity) value = "none";
  const std::optional<std::string> accepted = table_value(own, value);
  if (bare_name(name) == "max_depth" && (!accepted || number < kLeastClassicDepth)) {
    refuse(name, given, "a whole number from 2");
  }
  if (accepted) return *accepted;
  const std::vector<OptionInfo> table = option_table();
  const auto option =
      std::find_if(table.begin(), table.end(), [&](const OptionInfo& o) { return o.name == own; });
  refuse(name, given, option->allowed);
}

}  // namespace

Block block_named(std::string_view routine) {
  const std::string word = folded(routine);
  for (const std::string_view solver : {"", "bough", "h02bbc", "nag_ip_bb"}) {
    if (word == solver) return Block::solver;
  }
  for (const std::string_view reader :
       {"h02buc", "h02buf", "nag_ip_mps_read", "nagf_mip_ilp_mpsx_convert", "e04mzc",
        "nag_opt_sparse_mps_read", "nag_opt_qpconvex1_sparse_mps"}) {
    if (word == reader) return Block::reader;
  }
  return Block::foreign;
}

bool takes_text(std::string_view name) {
  const std::string own = own_name(name);
  const Extra* extra = find_extra(own);
  return own == "output_file" || (extra != nullptr && extra->kind == Extra::Kind::text);
}

bool is_classic(std::string_view name, std::string_view value) {
  return translated(kNameAliases, bare_name(name)) || translated(kValueAliases, value);
}

void require_known(std::string_view name) {
  const std::string own = own_name(name);
  std::vector<std::string> names;
  for (const OptionInfo& option : option_table()) names.push_back(option.name);
  for (const Extra& extra : kExtras) names.emplace_back(extra.name);
  if (std::find(names.begin(), names.end(), own) != names.end()) return;
  if (std::find(kProgramOnly.begin(), kProgramOnly.end(), own) != kProgramOnly.end()) {
    throw InputError(in_quotes(name) + " cannot be set from an options file" +
                     (own.starts_with("priorit") ? "; priorities have a file of their own" : ""));
  }
  for (const Alias& alias : kNameAliases) names.emplace_back(alias.classic);
  throw InputError(fmt::format("unknown option {}; the nearest is '{}'", in_quotes(name),
                               nearest_option_name(own, names)));
}

Setting checked(std::string_view name, std::string_view value, Block block) {
  require_known(name);
  std::string own = own_name(name);
  std::string meant(takes_text(name) ? value : translated(kValueAliases, value).value_or(value));
  if (bare_name(name) == "outfile" && value == "stdout") meant.clear();
  if (block == Block::reader && (own == "list_parameters" || own == "output_file")) own.insert(0, "reader_");
  const Extra* extra = find_extra(own);
  meant =
      extra != nullptr ? checked_extra(*extra, name, value, meant) : checked_option(own, name, value, meant);
  return {own, meant};
}

}  // namespace bough::settings
