#include "bough/options_file.h"

#include <doctest/doctest.h>

#include <array>

#include "support/process.h"
#include "support/text.h"

namespace bough {
namespace {

Options options_in(std::string_view text) { return apply_settings(parse_settings(text)); }

template <class Read>
std::string refusal_of(const Read& read) {
  try {
    static_cast<void>(read());
  } catch (const FileError& error) {
    return error.what();
  }
  return "accepted";
}

std::string options_refusal(std::string_view text) {
  return refusal_of([text] { return parse_settings(text, "my.opt"); });
}

TEST_CASE("an options file holds name = value lines and comments") {
  const Options options = options_in(
      "# a comment\r\n\r\ntime_limit = 2.5  # another\r\nNode-Selection deep\n* a third\nthreads=3, seed = "
      "7\n"
      "/* and one\n of two lines */ output_file = my run.log\n");
  CHECK(options.time_limit == 2.5);
  CHECK(options.node_selection == NodeSelection::deep);
  CHECK(options.threads == 3);
  CHECK(options.seed == 7);
  CHECK(options.output_file == "my run.log");
}

TEST_CASE("a preset comes first wherever it stands, and spares the model's own data") {
  Options base;
  base.seed = 5;
  base.priorities = {1.0, 2.0};
  const Options options = apply_settings(parse_settings("threads = 4\npreset = classic\n"), base);
  CHECK(options.threads == 4);
  CHECK(options.seed == 0);
  CHECK(options.variable_selection == VariableSelection::first);
  CHECK(options.priorities == base.priorities);
}

TEST_CASE("every classic name and value has its counterpart") {
  const auto cases = std::to_array<std::array<const char*, 3>>({
      {"prob = Nag_MILP", "objective_form", "linear"},
      {"prob = Nag_MIQP1", "objective_form", "hessian"},
      {"prob = Nag_MIQP2", "objective_form", "linear_and_hessian"},
      {"prob = Nag_MIQP3", "objective_form", "factor"},
      {"prob = Nag_MIQP4", "objective_form", "linear_and_factor"},
      {"list = FALSE", "list_parameters", "off"},
      {"list = Nag_TRUE", "list_parameters", "on"},
      {"print_level = Nag_NoPrint", "print_level", "none"},
      {"print_level = Nag_Soln", "print_level", "solution"},
      {"print_level = Nag_Soln_Root", "print_level", "solution_root"},
      {"print_level = Nag_Iter", "print_level", "nodes"},
      {"print_level = Nag_Soln_Iter", "print_level", "solution_nodes"},
      {"print_level = Nag_Soln_Root_Iter", "print_level", "solution_root_nodes"},
      {"outfile = \"a b\"", "output_file", "a b"},
      {"outfile = stdout", "output_file", ""},
      {"max_iter = 0", "iteration_limit", "0"},
      {"max_nodes = 12", "node_limit", "12"},
      {"max_nodes = ALL_NODES", "node_limit", "none"},
      {"first_soln = TRUE", "first_solution", "on"},
      {"options.max_depth = 2;", "depth_limit", "2"},
      {"int_tol = 2.5D-1", "integrality_tolerance", "0.25"},
      {"int_obj_bound = -3", "objective_bound", "-3"},
      {"int_obj_bound = 1.0e+20", "objective_bound", "none"},
      {"soln_tol = 0.5", "solution_tolerance", "0.5"},
      {"nodsel = Nag_MinObj_Search", "node_selection", "least_objective"},
      {"nodsel = Nag_Deep_Search", "node_selection", "deep"},
      {"nodsel = Nag_Broad_Search", "node_selection", "broad"},
      {"nodsel = Nag_DeepMinObj_Search", "node_selection", "deep_then_least_objective"},
      {"nodsel = Nag_DeepBroad_Search", "node_selection", "deep_then_broad"},
      {"varsel = Nag_First_Int", "variable_selection", "first"},
      {"varsel = Nag_Nearest_Half", "variable_selection", "nearest_half"},
      {"varsel = Nag_Use_Priority", "variable_selection", "priority"},
      {"branch_dir = Nag_Branch_Left", "branch_direction", "left"},
      {"branch_dir = Nag_Branch_Right", "branch_direction", "right"},
      {"branch_dir = Nag_Branch_InitX", "branch_direction", "initial"},
      {"feas_tol = 0.125", "feasibility_tolerance", "0.125"},
      {"inf_bound = 1e10", "infinite_bound", "1e+10"},
      {"rank_tol = 0", "rank_tolerance", "0"},
      {"hrows = 3", "hessian_rows", "3"},
      {"max_df = 4", "hessian_limit", "4"},
      {"prob_name = \"..QP 2..\"", "mps_problem", "..QP 2.."},
      {"obj_name = FREE ROW", "mps_objective", "FREE ROW"},
      {"rhs_name = B", "mps_rhs", "B"},
      {"range_name = R", "mps_ranges", "R"},
      {"bnd_name = L", "mps_bounds", "L"},
      {"col_lo_default = -2", "default_lower", "-2"},
      {"col_up_default = 9", "default_upper", "9"},
      {"output_level = Nag_NoOutput", "reader_print_level", "none"},
      {"output_level = Nag_MPS_Summary", "reader_print_level", "summary"},
      {"output_level = Nag_MPS_List", "reader_print_level", "listing"},
      {"ncol_approx = 10", "reader_expected_columns", "10"},
      {"nrow_approx = 20", "reader_expected_rows", "20"},
      {"est_density = 0.5", "reader_expected_density", "0.5"},
  });
  for (const auto& entry : cases) {
    const std::string line = entry[0];
    CAPTURE(line);
    CHECK(parse_settings("begin h02bbc\n" + line + "\nend\n") ==
          std::vector<Setting>{{entry[1], entry[2], 2}});
  }
}

TEST_CASE("a classic file may hold prose, and blocks for other routines") {
  const std::vector<Setting> settings = parse_settings(
      "Here's what max_iter = 5 would do\nbegin e04nfc\n optim_tol = 1e-5\nend\n"
      "begin nag_ip_bb\n max_iter = 30\nend\nbegin e04mzc\n list = FALSE\nend\n");
  CHECK(settings == std::vector<Setting>{{"iteration_limit", "30", 6}, {"reader_list_parameters", "off", 9}});
  CHECK_HAS(options_refusal("begin e04nfc\nmax_iter = 3\nend\n"),
            "my.opt:1: every block here is for another routine");
}

TEST_CASE("a bad setting gets its file, its line and what would be valid") {
  const auto cases = std::to_array<std::array<const char*, 2>>({
      {"\ntime_limt = 3\n", "my.opt:2: unknown option 'time_limt'; the nearest is 'time_limit'"},
      {"nodesel = Nag_Deep_Search", "my.opt:1: unknown option 'nodesel'; the nearest is 'nodsel'"},
      {"int_tol = 1", "int_tol cannot be '1'; expected a number above 0 and below 1"},
      {"max_depth = 1", "max_depth cannot be '1'; expected a whole number from 2"},
      {"threads = two", "expected a whole number from 0 to 1024"},
      {"varsel = Nag_Deep_Search", "expected reliability, first, nearest_half or priority"},
      {"preset = fast", "expected default or classic"},
      {"hrows = -1", "expected a whole number from 0"},
      {"threads =", "threads has no value"},
      {"= 3", "expected an option's name"},
      {"outfile = \"open", "a quotation is not closed"},
      {"seed = 1\n/* open\n", "my.opt:2: this comment has no */"},
      {"priority = 3", "priorities have a file of their own"},
  });
  for (const auto& entry : cases) CHECK_HAS(options_refusal(entry[0]), entry[1]);
  CHECK_HAS(refusal_of([] { return read_options("no/such.opt"); }), "no/such.opt");
}

TEST_CASE("written options read back exactly") {
  const test::ScratchFolder folder;
  for (const char* preset : {"default", "classic"}) {
    Options options;
    options.relative_gap = 1.0 / 3.0;
    options.depth_limit = kClassicLimit;
    options.objective_bound = -0.1;
    options.output_file = R"(a "b" \ #c = d)";
    const ReadOptions reading{
        .mps = {.objective = "FREE ROW"}, .default_lower = -kInfinity, .default_upper = 7.5};
    write_options(folder.path("saved"), options, preset, reading);

    const Options read = read_options(folder.path("saved"), classic_options());
    for (const OptionInfo& info : option_table())
      CHECK(get_option(read, info.name) == get_option(options, info.name));
    const ReadOptions reading_again = apply_read_settings(read_settings(folder.path("saved")));
    CHECK(reading_again.mps.objective == "FREE ROW");
    CHECK(reading_again.default_lower == -kInfinity);
    CHECK(reading_again.default_upper == 7.5);
  }
}

TEST_CASE("priorities come as NAME VALUE lines") {
  Model model;
  model.columns = {{.name = "open"}, {.name = "two words"}, {}, {.name = "rest"}};
  CHECK(parse_priorities("# first\nopen 3\n\n two words\t-1.5\nC3 +2\n", "p", model) ==
        std::vector{3.0, -1.5, 2.0, 0.0});
  const auto refusal = [&model](std::string_view text) {
    return refusal_of([&] { return parse_priorities(text, "p", model); });
  };
  CHECK_HAS(refusal("open 1\nopem 2\n"), "p:2: the model has no column 'opem'; the nearest is 'open'");
  CHECK_HAS(refusal("open nan\n"), "p:1: the priority 'nan' is not a finite number");
  CHECK_HAS(refusal("open\n"), "p:1: expected a column's name and then its priority");
  CHECK_HAS(refusal("open 1\nopen 2\n"), "p:2: 'open' already has a priority, on line 1");
}

}  // namespace
}  // namespace bough
