// bindings/c/classic/readers.cpp: the dense and the sparse reader, which lay one strictly read model out in
// two ways.
#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "boundary.h"
#include "classic/strict_mps.h"
#include "classic/structures.h"

namespace bough::c {
namespace {

void put_name(const std::string& name, char* array) { copy_text(name, array, BOUGH_NAME_SIZE, "a name"); }

// Calls visit(k, lower, upper, name) for each column, then each row.
template <class Visit>
void for_columns_then_rows(const Model& model, const Visit& visit) {
  std::size_t k = 0;
  const auto call = [&](const auto& item) {
    visit(k++, std::clamp(item.lower, -kClassicInfinity, kClassicInfinity),
          std::clamp(item.upper, -kClassicInfinity, kClassicInfinity), item.name);
  };
  std::for_each(model.columns.begin(), model.columns.end(), call);
  std::for_each(model.rows.begin(), model.rows.end(), call);
}

void require_all(std::initializer_list<std::pair<const void*, std::string_view>> arguments) {
  for (const auto& [pointer, name] : arguments) require(pointer, name);
}

bool means_maximize(const char* sense) {
  require(sense, "sense");
  std::string word = sense;
  for (char& letter : word)
    letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
  if (word != "MIN" && word != "MAX") {
    throw Failure(BOUGH_BAD_CHOICE, fmt::format("sense is '{}'; it must be MIN or MAX", sense));
  }
  return word == "MAX";
}

void require_room(bough_code code, std::string_view name, long room, std::size_t needed,
                  std::string_view things) {
  if (static_cast<std::size_t>(room) >= needed) return;
  throw Failure(code, fmt::format("{} is {}, but the file has {} {}", name, room, needed, things));
}

// Makes the objective a free row, where the file has it, and orders the nonzeros by column. Returns its
// number, or 0 if it is empty.
long fold_objective_into_rows(StrictFile& file) {
  Model& model = file.model;
  const int position = file.summary.objective_position;
  model.rows.insert(model.rows.begin() + position, Row{.name = file.summary.mps.objective});
  std::erase_if(model.matrix, [](const Entry& entry) { return entry.value == 0.0; });
  for (Entry& entry : model.matrix) entry.row += entry.row >= position ? 1 : 0;
  const std::size_t constraint_entries = model.matrix.size();
  for (int j = 0; j < std::ssize(model.columns); ++j) {
    if (model.columns[j].cost != 0.0) model.matrix.push_back({position, j, model.columns[j].cost});
  }
  std::sort(model.matrix.begin(), model.matrix.end(), [](const Entry& a, const Entry& b) {
    return std::pair(a.column, a.row) < std::pair(b.column, b.row);
  });
  return model.matrix.size() > constraint_entries ? position + 1 : 0;
}

// One block: the pointers, then the texts that they point to.
Allocation<char*> padded_names(const Model& model) {
  const std::size_t count = model.columns.size() + model.rows.size();
  Allocation<char*> block = allocate<char*>(count + count * BOUGH_NAME_SIZE / sizeof(char*));
  char* texts = reinterpret_cast<char*>(block.get() + count);
  for_columns_then_rows(model, [&](std::size_t k, double, double, const std::string& name) {
    block[k] = texts + k * BOUGH_NAME_SIZE;
    put_name(fmt::format("{:<{}}", name, kLongestName), block[k]);
  });
  return block;
}

std::string reader_listing(const bough_classic_reader_options& options, const StrictRequest& request) {
  const auto chosen = [](const std::string& name) { return name.empty() ? "the first" : name; };
  const auto number = [](double value) { return fmt::format("{}", value); };
  const std::string output_file = text_in(options.output_file);
  return "\nReader parameters\n" + parameter_line("mps_problem", chosen(request.names.problem)) +
         parameter_line("mps_objective", chosen(request.names.objective)) +
         parameter_line("mps_rhs", chosen(request.names.rhs)) +
         parameter_line("mps_ranges", chosen(request.names.ranges)) +
         parameter_line("mps_bounds", chosen(request.names.bounds)) +
         parameter_line("default_lower", number(options.default_lower)) +
         parameter_line("default_upper", number(options.default_upper)) +
         parameter_line("expected_columns", number(options.expected_columns)) +
         parameter_line("expected_rows", number(options.expected_rows)) +
         parameter_line("expected_density", number(options.expected_density)) +
         parameter_line("print_level", std::data({"none", "summary", "listing"})[options.print_level]) +
         parameter_line("output_file", output_file.empty() ? "not given" : output_file);
}

StrictFile read_and_print(const char* path, const bough_classic_reader_options& options) {
  check(options);
  StrictRequest request{.path = path,
                        .names = {chosen_name(options.mps_problem, "options->mps_problem"),
                                  chosen_name(options.mps_objective, "options->mps_objective"),
                                  chosen_name(options.mps_rhs, "options->mps_rhs"),
                                  chosen_name(options.mps_ranges, "options->mps_ranges"),
                                  chosen_name(options.mps_bounds, "options->mps_bounds")},
                        .default_lower = options.default_lower,
                        .default_upper = options.default_upper,
                        .rules = MpsRules::classic_sparse};
  Printout printout(text_in(options.output_file), stdout);
  if (options.list_parameters != 0) printout.write(reader_listing(options, request));
  if (options.print_level == BOUGH_READER_LISTING)
    request.echo = [&](std::string_view line) { printout.write(line); };
  StrictFile file = read_strict_mps(request);
  if (options.print_level != BOUGH_READER_NONE) printout.write(summary_text(file));
  printout.close();
  return file;
}

template <class Element>
void free_array(Element** array) {
  if (array != nullptr) std::free(std::exchange(*array, nullptr));
}

}  // namespace
}  // namespace bough::c

using namespace bough;
using namespace bough::c;

int bough_classic_read_dense(const char* path, long max_columns, long max_rows, const char* sense,
                             double default_lower, double default_upper, char objective_name[BOUGH_NAME_SIZE],
                             char rhs_name[BOUGH_NAME_SIZE], char ranges_name[BOUGH_NAME_SIZE],
                             char bounds_name[BOUGH_NAME_SIZE], int listing, long* columns, long* rows,
                             double matrix[], double lower[], double upper[], double cost[], double x[],
                             int is_integer[], char names[][BOUGH_NAME_SIZE],
                             char problem_name[BOUGH_NAME_SIZE], bough_error* error) {
  return guarded(error, [&] {
    if (max_columns < 1) refuse(BOUGH_SIZE_TOO_SMALL, "max_columns", max_columns, "at least 1");
    if (max_rows < 1) refuse(BOUGH_SIZE_TOO_SMALL, "max_rows", max_rows, "at least 1");
    const bool maximize = means_maximize(sense);
    require_all({{columns, "columns"},
                 {rows, "rows"},
                 {matrix, "matrix"},
                 {lower, "lower"},
                 {upper, "upper"},
                 {cost, "cost"},
                 {x, "x"},
                 {is_integer, "is_integer"},
                 {names, "names"},
                 {problem_name, "problem_name"}});
    StrictRequest request{
        .path = path,
        .names = {"", chosen_name(objective_name, "objective_name"), chosen_name(rhs_name, "rhs_name"),
                  chosen_name(ranges_name, "ranges_name"), chosen_name(bounds_name, "bounds_name")},
        .default_lower = default_lower,
        .default_upper = default_upper};
    Printout printout("", stdout);
    if (listing != 0) request.echo = [&printout](std::string_view line) { printout.write(line); };
    const StrictFile file = read_strict_mps(request);
    const Model& model = file.model;
    *columns = std::ssize(model.columns);
    *rows = std::ssize(model.rows);
    require_room(BOUGH_MPS_TOO_MANY_ROWS, "max_rows", max_rows, *rows + 1, "rows, with the objective");
    require_room(BOUGH_MPS_TOO_MANY_COLUMNS, "max_columns", max_columns, *columns, "columns");
    if (listing != 0) printout.write(summary_text(file));
    printout.close();

    for (long i = 0; i < *rows; ++i) std::fill_n(matrix + i * max_columns, *columns, 0.0);
    for (const Entry& entry : model.matrix) matrix[entry.row * max_columns + entry.column] += entry.value;
    for (long j = 0; j < *columns; ++j) {
      cost[j] = maximize ? 0.0 - model.columns[j].cost : model.columns[j].cost;
      x[j] = j % 2 == 0 ? 1.0 : 0.0;
      is_integer[j] = model.columns[j].type == ColumnType::integer ? 1 : 0;
    }
    for_columns_then_rows(model, [&](std::size_t k, double low, double high, const std::string& name) {
      lower[k] = low;
      upper[k] = high;
      put_name(name, names[k]);
    });
    put_name(file.summary.mps.problem, problem_name);
    put_name(file.summary.mps.objective, objective_name);
    put_name(file.summary.mps.rhs, rhs_name);
    put_name(file.summary.mps.ranges, ranges_name);
    put_name(file.summary.mps.bounds, bounds_name);
  });
}

int bough_classic_read_sparse(const char* path, long* columns, long* rows, long* nonzeros,
                              long* objective_row, double** values, long** row_numbers, long** column_starts,
                              double** lower, double** upper, double** start,
                              bough_classic_reader_options* options, bough_error* error) {
  return guarded(error, [&] {
    require_all({{columns, "columns"},
                 {rows, "rows"},
                 {nonzeros, "nonzeros"},
                 {objective_row, "objective_row"},
                 {values, "values"},
                 {row_numbers, "row_numbers"},
                 {column_starts, "column_starts"},
                 {lower, "lower"},
                 {upper, "upper"},
                 {start, "start"}});
    *values = *lower = *upper = *start = nullptr;
    *row_numbers = *column_starts = nullptr;
    bough_classic_reader_options defaults;
    bough_classic_reader_options_init(&defaults);
    StrictFile file = read_and_print(path, options != nullptr ? *options : defaults);
    const long objective = fold_objective_into_rows(file);
    const Model& model = file.model;

    auto new_values = allocate<double>(model.matrix.size());
    auto new_rows = allocate<long>(model.matrix.size());
    auto new_starts = allocate<long>(model.columns.size() + 1);
    for (std::size_t p = 0; p < model.matrix.size(); ++p) {
      new_values[p] = model.matrix[p].value;
      new_rows[p] = model.matrix[p].row + 1;
      ++new_starts[model.matrix[p].column + 1];
    }
    std::partial_sum(new_starts.get(), new_starts.get() + model.columns.size() + 1, new_starts.get());
    const std::size_t size = model.columns.size() + model.rows.size();
    auto new_lower = allocate<double>(size);
    auto new_upper = allocate<double>(size);
    auto new_start = allocate<double>(size);
    for_columns_then_rows(model, [&](std::size_t k, double low, double high, const std::string&) {
      new_lower[k] = low;
      new_upper[k] = high;
      new_start[k] = std::min(std::max(0.0, low), high);
    });

    if (options != nullptr) {
      Allocation<char*> new_names = padded_names(model);
      bough_classic_reader_options_free(options);
      options->names = options->internal.allocated = new_names.release();
      put_name(file.summary.mps.problem, options->mps_problem);
      put_name(file.summary.mps.objective, options->mps_objective);
      put_name(file.summary.mps.rhs, options->mps_rhs);
      put_name(file.summary.mps.ranges, options->mps_ranges);
      put_name(file.summary.mps.bounds, options->mps_bounds);
    }
    *columns = std::ssize(model.columns);
    *rows = std::ssize(model.rows);
    *nonzeros = std::ssize(model.matrix);
    *objective_row = objective;
    *values = new_values.release();
    *row_numbers = new_rows.release();
    *column_starts = new_starts.release();
    *lower = new_lower.release();
    *upper = new_upper.release();
    *start = new_start.release();
  });
}

void bough_classic_free_sparse(double** values, long** row_numbers, long** column_starts, double** lower,
                               double** upper, double** start) {
  for (double** array : {values, lower, upper, start}) free_array(array);
  for (long** array : {row_numbers, column_starts}) free_array(array);
}
