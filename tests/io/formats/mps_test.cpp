#include "io/formats/reading.h"

namespace bough::test {
namespace {

// Minimise x + 2y with x + y >= 0. What is appended starts on line 8, still within COLUMNS.
std::string mps(const std::string& rest) {
  return "NAME\nROWS\n N c\n G r\nCOLUMNS\n x c 1 r 1\n y c 2 r 1\n" + rest + "\nENDATA\n";
}

std::string fixed_file() {
  return "NAME          FIXED\n"
         "ROWS\n"
         " L  ROW 1                                                               00000030\n"
         " N  COST\n"
         " E  ROW 2\n"
         "COLUMNS\n"
         "    MARKER    'MARKER'                 'INTORG'\n"
         "    COL 1     COST               1.0   ROW 1          2.0D+01\n"
         "    MARKER    'MARKER'                 'INTEND'\n"
         "    COL 2     ROW 2             -1.0   $ a remark\n"
         "RHS\n"
         "              ROW 1              4.0\n"
         "RANGES\n"
         "    RNG       ROW 2             -2.5\n"
         "BOUNDS\n"
         " FR BND       COL 2\n"
         "ENDATA\n";
}

TEST_CASE("a fixed MPS file may have blanks in names, remarks and sequence numbers") {
  const Reading read(fixed_file());
  const Model expected{.columns = {{0, 1, 1, ColumnType::integer}, {-kInfinity, kInfinity}},
                       .rows = {{-kInfinity, 4}, {-2.5, 0}},
                       .matrix = {{0, 0, 20}, {1, 1, -1}}};
  CHECK(same_model(read.model, expected));
  CHECK(read.model.columns[1].name == "COL 2");
  CHECK(read.summary.mps.ranges == "RNG");
  CHECK(read.summary.objective_position == 1);
  CHECK(has(read.warnings, "m:7: warning: integer column 'COL 1' has no bounds"));
  CHECK(Reading(fixed_file(), {.default_upper = 1e20}).model.columns[0].upper == kInfinity);
}

TEST_CASE("MPS sections mean what their LP counterparts do") {
  struct Case {
    std::string text;
    std::string lp;  // after "min x + 2 y"
    std::string warning{};
  };
  const std::string row = "\nst\nx + y >= 0\n";
  for (const Case& pair : std::vector<Case>{
           {"RHS\n r 3 c 5", "- 5\nst\nx + y >= 3"},
           {"RANGES\n s r -2\nRHS\n r r 3", "\nst\n3 <= x + y <= 5"},
           {"RHS\n a r 3\n b r 4", "\nst\nx + y >= 3", "--mps-rhs"},
           {" y r 5", row, "the first is kept"},
           {" x r 5", row, "resumes after other columns"},
           {" m 'MARKER' 'INTORG'\n z c 1\nBOUNDS\n LO b z 2", "+ z" + row + "bounds\nz >= 2\ngen\nz",
            "INTORG has no INTEND"},
           {"bounds\n mi x\n up x 3\n fx y 1e-1", row + "bounds\n-inf <= x <= 3\ny = 0.1"},
           {"BOUNDS\n UP b x -1", row + "bounds\n0 <= x <= -1", "add an MI bound"},
           {"BOUNDS\n LO b x -1e30\n UP b y 1e20", row + "bounds\nx free"},
           {"BOUNDS\n FX b x 1\n BV b x\n FX b y 0\n BV b y", row + "bounds\nx = 1\ny = 0\ngen\nx y"},
           {"BOUNDS\n LO b x 1\n BV b x\n UP b y 0\n BV b y", row + "bounds\nx = 1\ny = 0\ngen\nx y"},
           {"BOUNDS\n FR b x\n BV b x\n UP b y 5\n BV b y", row + "bin\nx y", "replaces an earlier bound"},
           {"BOUNDS\n BV b x 7\n LI b y 2", row + "bounds\ny >= 2\nbin\nx\ngen\ny"},
           {"BOUNDS\n SC b x 4\n LO b y 2\n SI b y 5", row + "bounds\nx <= 4\n2 <= y <= 5\ngen\ny\nsemi\nx y",
            "some solvers use 1"},
           {"QUADOBJ\n x x 2\n x y 3", "+ [ 2 x^2 + 6 x*y ]/2" + row},
           {"QSECTION c\n y x 3\n x y 3", "+ [ 12 x*y ]/2" + row, "only QMATRIX lists both"},
           {"QMATRIX\n x y 3\n y x 3", "+ [ 6 x*y ]/2" + row},
           {"SOS\n S2 SOS s 1\n s x 2\n s y:1", row + "sos\nS2:: x:2 y:1"},
           {"BOUNDS\n BV b y\nINDICATORS\n IF r y 0", "\nst\ny = 0 -> x + y >= 0\nbin\ny"},
       }) {
    check_same(mps(pair.text), "min\nx + 2 y " + pair.lp + "\nend");
    const std::string warnings = Reading(mps(pair.text)).warnings;
    CHECK_MESSAGE((pair.warning.empty() ? warnings.empty() : has(warnings, pair.warning)), pair.text,
                  warnings);
  }
}

TEST_CASE("the sense comes from the options, then OBJSENSE, then PuLP's comment") {
  CHECK(Reading("OBJSENSE MAX\n" + mps("")).model.sense == Sense::maximize);
  CHECK(Reading("*SENSE:Maximize\n" + mps("")).model.sense == Sense::maximize);
  CHECK(Reading("*SENSE:Maximize\nOBJSENSE\n MIN\n" + mps("")).model.sense == Sense::minimize);
  CHECK(Reading("OBJSENSE MAX\n" + mps(""), {.sense = Sense::minimize}).model.sense == Sense::minimize);
}

TEST_CASE("the problem, the objective and the sets are picked by name") {
  const std::string text =
      mps("") +
      "NAME two\nROWS\n N c\n N d\n L r\nCOLUMNS\n z c 1 d 2\n z r 1\nRHS\n a r 1\n b r 2\n"
      "RANGES\n a r 1\n b r 5\nBOUNDS\n UP a z 1\n UP b z 9\nENDATA\n";
  check_same(text, "min\nx + 2 y\nst\nx + y >= 0\nend");
  check_same(text, "min\n2 z\nst\n-3 <= z <= 2\nbounds\n-1 <= z <= 9\nend",
             {.mps = {"two", "d", "b", "b", "b"}, .default_lower = -1});
  CHECK(Reading(text, {.mps = {"two"}, .keep_free_rows = true}).model.rows.size() == 2);
  check_refused(text, FileFault::missing_problem, 0, "did you mean 'two'?", {.mps = {"tow"}});
  check_refused(text, FileFault::missing_objective, 0, "is a constraint", {.mps = {"two", "r"}});
  check_refused(text, FileFault::missing_rhs, 0, "the file has 'a', 'b'",
                {.mps = {.problem = "two", .rhs = "e"}});
  CHECK_THROWS_AS(Reading(text, {.default_lower = 2, .default_upper = 1}), InputError);
}

TEST_CASE("faulty MPS lines are refused, with a pointer to the field") {
  using enum FileFault;
  check_refused(mps(" z R 1"), unknown_row, 8, "m:8: unknown row 'R'; did you mean 'r'?\n   z R 1\n     ^");
  check_refused(mps(" z r 1,5"), number, 8, "decimal point");
  check_refused(mps(" z r NaN"), number, 8, "NaN");
  check_refused(mps(" z r inf"), number, 8, "finite");
  check_refused(mps(" z r 1e400"), number, 8, "overflows");
  check_refused(mps(" z r"), syntax, 8, "the line ends");
  check_refused(mps(" m 'MARKER' 'INTEND'"), marker, 8, "no INTORG");
  check_refused(mps("BONDS"), section, 8, "did you mean 'BOUNDS'?");
  check_refused(mps("BOUNDS\n UB b x 1"), bound_type, 9, "'UB'");
  check_refused(mps("BOUNDS\n UP b w 1"), unknown_column, 9, "'w'");
  check_refused(mps("BOUNDS\n LO b x 1e30"), number, 9, "no value can meet");
  check_refused(mps("QCMATRIX r\n x x 1"), unsupported, 8, "quadratic constraints");
  check_refused("ROWS\n N c\n L c\n", repeated_name, 3, "twice");
  check_refused("ROWS\n X c\n", row_type, 2, "'X'");
  check_refused("ROWS\n N c\nCOLUMNS\n x c 1\n", truncated, 4, "ENDATA");
}

TEST_CASE("the classic rules take only MPSX") {
  const ReadOptions dense{.rules = MpsRules::classic_dense};
  const ReadOptions sparse{.rules = MpsRules::classic_sparse};
  const auto changed = [](const std::string& from, const std::string& to) {
    std::string text = fixed_file();
    return text.replace(text.find(from), from.size(), to);
  };
  CHECK(same_model(Reading(fixed_file(), sparse).model,
                   Reading(fixed_file(), {.default_upper = kInfinity}).model));
  check_refused(mps(""), FileFault::syntax, 3, "outside the fixed fields", dense);
  check_refused(changed("RHS\n", "rhs\n"), FileFault::section, 11, "expected RHS", dense);
  check_refused(changed("RHS\n", "\nRHS\n"), FileFault::syntax, 11, "blank line", dense);
  check_refused(changed(" FR ", " LI "), FileFault::bound_type, 16, "LI", dense);
  check_refused(changed("    COL 2", "    COL_2"), FileFault::column_name, 10, "COL_2", dense);
  check_refused(changed("ENDATA\n", "ENDATA"), FileFault::no_line_end, 17, "line end", sparse);
}

}  // namespace
}  // namespace bough::test
