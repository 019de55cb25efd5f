#include <doctest/doctest.h>

#include <array>
#include <cstring>
#include <functional>

#include "bindings/dense_call.h"
#include "support/process.h"
#include "support/text.h"

namespace bough::test {
namespace {

using Longs = std::vector<long>;
using Values = std::vector<double>;

constexpr const char* kSample = R"(NAME          SAMPLE
ROWS
 L  CAP
 N  COST
 E  MIX 1
 N  OTHER
COLUMNS
    M         'MARKER'                 'INTORG'
    X         CAP                2.0   COST              -3.0
    X         OTHER              7.0
    M         'MARKER'                 'INTEND'
    Y         MIX 1              1.5   CAP                4.0
    Z         COST               1.0   MIX 1             -1.0           SEQ00013
RHS
    B1        CAP               10.0   $ a comment
    B2        CAP               20.0   MIX 1              3.0
RANGES
    R1        MIX 1             -2.0
    R2        CAP                5.0
BOUNDS
 LO L1        Y                  2.0
 BV L1        Z
 UI L2        Y                  6.0
ENDATA
)";

std::string sample_with(const std::string& from, const std::string& to) {
  std::string text = kSample;
  REQUIRE_MESSAGE(has(text, from), from);
  return text.replace(text.find(from), from.size(), to);
}

template <class Element>
std::vector<Element> first(long count, const Element* array) {
  return {array, array + count};
}

void set_name(char (&array)[BOUGH_NAME_SIZE], const std::string& name) {
  std::memcpy(array, name.c_str(), name.size() + 1);
}

struct DenseRead {
  int read(const std::string& text = kSample) {
    return bough_classic_read_dense(folder.write("model.mps", text).c_str(), max_columns, max_rows, sense,
                                    default_lower, default_upper, objective, rhs, ranges, bounds, 0, &columns,
                                    &rows, matrix, lower, upper, cost, x, is_integer, names, problem, &error);
  }

  ScratchFolder folder;
  long max_columns = 4, max_rows = 4, columns = 0, rows = 0;
  const char* sense = "MIN";
  double default_lower = 0.0, default_upper = kNone;
  char objective[BOUGH_NAME_SIZE]{}, rhs[BOUGH_NAME_SIZE]{}, ranges[BOUGH_NAME_SIZE]{},
      bounds[BOUGH_NAME_SIZE]{};
  char names[8][BOUGH_NAME_SIZE]{}, problem[BOUGH_NAME_SIZE]{};
  double matrix[16]{}, lower[8]{}, upper[8]{}, cost[4]{}, x[4]{};
  int is_integer[4]{};
  bough_error error{};
};

struct SparseRead {
  SparseRead() {
    bough_classic_reader_options_init(&options);
    options.list_parameters = 0;
    options.print_level = BOUGH_READER_NONE;
  }
  SparseRead(const SparseRead&) = delete;
  SparseRead& operator=(const SparseRead&) = delete;
  ~SparseRead() {
    free_arrays();
    bough_classic_reader_options_free(&options);
  }

  void free_arrays() {
    bough_classic_free_sparse(&values, &row_numbers, &column_starts, &lower, &upper, &start);
  }
  int read_path(const std::string& path) {
    free_arrays();
    return bough_classic_read_sparse(path.c_str(), &columns, &rows, &nonzeros, &objective_row, &values,
                                     &row_numbers, &column_starts, &lower, &upper, &start, &options, &error);
  }
  int read(const std::string& text = kSample) { return read_path(folder.write("model.mps", text)); }

  ScratchFolder folder;
  long columns = 0, rows = 0, nonzeros = 0, objective_row = 0;
  double *values = nullptr, *lower = nullptr, *upper = nullptr, *start = nullptr;
  long *row_numbers = nullptr, *column_starts = nullptr;
  bough_classic_reader_options options{};
  bough_error error{};
};

template <class Read>
void check_refusal(int code, const std::string& message, const std::function<void(Read&)>& change) {
  CAPTURE(message);
  Read reader;
  change(reader);
  CHECK(reader.read() == code);
  CHECK_HAS(reader.error.message, message);
}

TEST_CASE("the dense reader fills the arrays of the dense solve") {
  DenseRead r;
  REQUIRE_MESSAGE(r.read() == BOUGH_OK, r.error.message);
  CHECK(Longs{r.columns, r.rows} == Longs{3, 3});
  CHECK(first(12, r.matrix) == Values{2, 4, 0, 0, 0, 1.5, -1, 0, 7, 0, 0, 0});
  CHECK(first(6, r.lower) == Values{0, 2, 0, -kNone, -2, -kNone});
  CHECK(first(6, r.upper) == Values{kNone, kNone, 1, 10, 0, kNone});
  CHECK(first(3, r.cost) == Values{-3, 0, 1});
  CHECK(first(3, r.x) == Values{1, 0, 1});
  CHECK(first(3, r.is_integer) == std::vector{1, 0, 1});
  CHECK(std::vector<std::string>{r.problem, r.objective, r.rhs, r.ranges, r.bounds, r.names[0], r.names[4]} ==
        std::vector<std::string>{"SAMPLE", "COST", "B1", "R1", "L1", "X", "MIX 1"});
}

TEST_CASE("the dense reader takes sets by name, a sense and default bounds") {
  DenseRead r;
  set_name(r.objective, "OTHER");
  set_name(r.rhs, "B2      ");
  set_name(r.ranges, "R2");
  set_name(r.bounds, "L2");
  r.sense = "MAX";
  r.default_lower = -1;
  r.default_upper = 8;
  REQUIRE_MESSAGE(r.read() == BOUGH_OK, r.error.message);
  CHECK(first(3, r.cost) == Values{-7, 0, 0});
  CHECK(first(6, r.lower) == Values{-1, -1, -1, 15, -kNone, 3});
  CHECK(first(6, r.upper) == Values{8, 6, 8, 20, kNone, 3});
  CHECK(first(3, r.is_integer) == std::vector{1, 1, 0});
}

TEST_CASE("the sparse reader gives columns, with the objective among the rows") {
  SparseRead r;
  REQUIRE_MESSAGE(r.read() == BOUGH_OK, r.error.message);
  CHECK(Longs{r.columns, r.rows, r.nonzeros, r.objective_row} == Longs{3, 4, 7, 2});
  CHECK(first(4, r.column_starts) == Longs{0, 3, 5, 7});
  CHECK(first(7, r.row_numbers) == Longs{1, 2, 4, 1, 3, 2, 3});
  CHECK(first(7, r.values) == Values{2, -3, 7, 4, 1.5, 1, -1});
  CHECK(first(7, r.lower) == Values{0, 2, 0, -kNone, -kNone, -2, -kNone});
  CHECK(first(7, r.upper) == Values{kNone, kNone, 1, 10, kNone, 0, kNone});
  CHECK(first(7, r.start) == Values{0, 2, 0, 0, 0, 0, 0});
  CHECK(std::vector<std::string>{r.options.names[0], r.options.names[4], r.options.mps_problem,
                                 r.options.mps_bounds} ==
        std::vector<std::string>{"X       ", "COST    ", "SAMPLE", "L1"});

  set_name(r.options.mps_objective, "EMPTY");
  REQUIRE(r.read(sample_with(" N  OTHER\n", " N  OTHER\n N  EMPTY\n")) == BOUGH_OK);
  CHECK(Longs{r.rows, r.objective_row} == Longs{5, 0});
}

TEST_CASE("the sparse reader prints as much as it is asked") {
  for (const int level : {BOUGH_READER_NONE, BOUGH_READER_SUMMARY, BOUGH_READER_LISTING}) {
    SparseRead r;
    const std::string options = r.folder.write(
        "options", "begin e04mzc\noutfile = \"" + r.folder.path("log") + "\"\ncol_up_default = 9\nend\n");
    REQUIRE(bough_classic_reader_options_read(&r.options, options.c_str(), nullptr) == BOUGH_OK);
    r.options.print_level = level;
    r.options.list_parameters = level == BOUGH_READER_SUMMARY ? 1 : 0;
    REQUIRE(r.read() == BOUGH_OK);
    CHECK(r.upper[0] == 9.0);
    const std::string log = squeezed(read_text(r.folder.path("log")));
    CHECK(log.empty() == (level == BOUGH_READER_NONE));
    CHECK(has(log, "expected_density") == (level == BOUGH_READER_SUMMARY));
    CHECK(has(log, "\n24 ENDATA\n") == (level == BOUGH_READER_LISTING));
    if (level != BOUGH_READER_NONE)
      CHECK_HAS(log, ". 24\ncolumns .................... 3\ninteger columns ............ 2\n");
  }
}

TEST_CASE("each fault in a file has its code and its line, in both readers") {
  struct Fault {
    int code;
    long line;
    std::string from, to;
    bool sparse_only = false;
  };
  const std::string sample = kSample;
  const auto part = [&sample](const char* from, const char* to) {
    return sample.substr(sample.find(from), sample.find(to) - sample.find(from));
  };
  const std::vector<Fault> faults{
      {BOUGH_MPS_ROWS_EMPTY, 3, part(" L  CAP", "COLUMNS"), ""},
      {BOUGH_MPS_OBJECTIVE_NOT_FOUND, 5, part(" N  COST", "COLUMNS"), " E  MIX 1\n"},
      {BOUGH_MPS_COLUMNS_EMPTY, 8, part("    M ", "RHS"), ""},
      {BOUGH_MPS_UNFINISHED, 23, "ENDATA\n", ""},
      {BOUGH_MPS_CUT_IN_LINE, 24, "ENDATA\n", "ENDATA", true},
      {BOUGH_MPS_BAD_SECTION, 14, "RHS", "RANGES"},
      {BOUGH_MPS_BAD_SECTION, 20, "BOUNDS", "QUADOBJ"},
      {BOUGH_MPS_BAD_LINE, 7, "COLUMNS", "\nCOLUMNS"},
      {BOUGH_MPS_BAD_LINE, 10, "    X         OTHER              7.0", " X OTHER 7.0"},
      {BOUGH_MPS_BAD_NUMBER, 10, "7.0", "7,0"},
      {BOUGH_MPS_BAD_ROW_TYPE, 3, " L  CAP", " Q  CAP"},
      {BOUGH_MPS_BAD_ROW_NAME, 3, " L  CAP", " L   CAP"},
      {BOUGH_MPS_BAD_COLUMN_NAME, 12, "    Y ", "    Y_"},
      {BOUGH_MPS_BAD_SET_NAME, 18, "R1", "R#"},
      {BOUGH_MPS_BAD_BOUND_TYPE, 21, " LO ", " LI "},
      {BOUGH_MPS_BAD_BOUND_VALUE, 21, "Y                  2.0", "Y"},
      {BOUGH_MPS_BAD_BOUND_VALUE, 22, "L1        Z", "L1        Z                  1.0", true},
      {BOUGH_MPS_BAD_MARKER, 8, "INTORG", "INTEND"},
      {BOUGH_MPS_BAD_MARKER, 11, "INTEND", "INTORG"},
      {BOUGH_MPS_ROW_TWICE, 6, " N  OTHER", " G  CAP"},
      {BOUGH_MPS_COLUMN_IN_PIECES, 14, "RHS", "    Y         OTHER              1.0\nRHS", true},
      {BOUGH_MPS_UNDECLARED_ROW, 10, "X         OTHER", "X         UTHER"},
      {BOUGH_MPS_UNDECLARED_COLUMN, 22, "L1        Z", "L1        W"},
  };
  for (const Fault& fault : faults) {
    CAPTURE(fault.to);
    const std::string text = sample_with(fault.from, fault.to);
    SparseRead sparse;
    CHECK(sparse.read(text) == fault.code);
    CHECK(sparse.error.detail == fault.line);
    CHECK_HAS(sparse.error.message, "model.mps:" + std::to_string(fault.line) + ": ");
    CHECK(sparse.values == nullptr);
    CHECK(DenseRead().read(text) == (fault.sparse_only ? BOUGH_OK : fault.code));
  }
}

TEST_CASE("each bad argument of the dense reader has its code") {
  using R = DenseRead&;
  const auto check = check_refusal<DenseRead>;
  check(BOUGH_MPS_TOO_MANY_ROWS, "max_rows is 3, but the file has 4", [](R r) { r.max_rows = 3; });
  check(BOUGH_MPS_TOO_MANY_COLUMNS, "max_columns is 2, but the file has 3", [](R r) { r.max_columns = 2; });
  check(BOUGH_SIZE_TOO_SMALL, "max_rows is 0", [](R r) { r.max_rows = 0; });
  check(BOUGH_SIZE_TOO_SMALL, "max_columns is 0", [](R r) { r.max_columns = 0; });
  check(BOUGH_BAD_CHOICE, "sense is 'UP'", [](R r) { r.sense = "UP"; });
  check(BOUGH_DEFAULT_BOUNDS_CROSS, "default_upper = -1", [](R r) { r.default_upper = -1; });
  check(BOUGH_MPS_OBJECTIVE_NOT_FOUND, "'CAP'", [](R r) { set_name(r.objective, "CAP"); });
  check(BOUGH_MPS_SET_NOT_FOUND, "'B3'", [](R r) { set_name(r.rhs, "B3"); });
}

TEST_CASE("each bad argument of the sparse reader has its code") {
  using R = SparseRead&;
  const auto check = check_refusal<SparseRead>;
  check(BOUGH_OPTIONS_NOT_INITIALIZED, "reader_options_init", [](R r) { r.options = {}; });
  check(BOUGH_BAD_CHOICE, "print_level is 3", [](R r) { r.options.print_level = 3; });
  check(BOUGH_COUNT_OUT_OF_RANGE, "expected_columns is 0", [](R r) { r.options.expected_columns = 0; });
  check(BOUGH_COUNT_OUT_OF_RANGE, "expected_rows is 0", [](R r) { r.options.expected_rows = 0; });
  check(BOUGH_REAL_OUT_OF_RANGE, "expected_density is -1", [](R r) { r.options.expected_density = -1; });
  check(BOUGH_DEFAULT_BOUNDS_CROSS, "default_lower = 3",
        [](R r) { r.options.default_lower = 3, r.options.default_upper = 2; });
  check(BOUGH_BAD_CHOSEN_NAME, "mps_rhs is ' B1'", [](R r) { set_name(r.options.mps_rhs, " B1"); });
  check(BOUGH_MPS_PROBLEM_NOT_FOUND, "'SIMPLE'", [](R r) { set_name(r.options.mps_problem, "SIMPLE"); });
  check(BOUGH_MPS_SET_NOT_FOUND, "'R3'", [](R r) { set_name(r.options.mps_ranges, "R3"); });
  check(BOUGH_MPS_SET_NOT_FOUND, "'L3'", [](R r) { set_name(r.options.mps_bounds, "L3"); });
  char* own = nullptr;
  check(BOUGH_NAMES_NOT_OURS, "options->names", [&own](R r) { r.options.names = &own; });
  check(BOUGH_CANNOT_APPEND, "cannot write",
        [](R r) { r.folder.path("absent/log").copy(r.options.output_file, BOUGH_PATH_SIZE - 1); });
  check(BOUGH_CANNOT_WRITE, "/dev/full", [](R r) {
    std::string("/dev/full").copy(r.options.output_file, BOUGH_PATH_SIZE - 1), r.options.list_parameters = 1;
  });

  SparseRead r;
  CHECK(r.read_path(r.folder.path("absent.mps")) == BOUGH_CANNOT_READ);
  CHECK(bough_classic_read_sparse("any", &r.columns, &r.rows, nullptr, &r.objective_row, &r.values,
                                  &r.row_numbers, &r.column_starts, &r.lower, &r.upper, &r.start, nullptr,
                                  &r.error) == BOUGH_NULL_ARGUMENT);
  CHECK_HAS(r.error.message, "nonzeros is NULL");
}

}  // namespace
}  // namespace bough::test
