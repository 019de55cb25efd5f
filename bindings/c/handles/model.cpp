// bindings/c/handles/model.cpp: building a model. Each call checks and gathers its data first and changes the
// model last, so that a failure changes nothing.
#include <fmt/core.h>

#include <cmath>

#include "boundary.h"
#include "handles/handles.h"

namespace bough::c {
namespace {

Model& model_of(bough_model* model) {
  require(model, "model");
  return model->model;
}

void require_count(std::int64_t count, std::string_view name,
                   std::int64_t most = std::numeric_limits<int>::max()) {
  if (count < 0 || count > most) refuse(BOUGH_BAD_ARGUMENT, name, count, fmt::format("from 0 to {}", most));
}

// `element` is the place in the array called `name`, or -1 if that is no array.
std::string argument_name(std::string_view name, std::int64_t element) {
  return element < 0 ? std::string(name) : fmt::format("{}[{}]", name, element);
}

int index_below(std::size_t size, int index, std::string_view name, std::int64_t element = -1) {
  if (index >= 0 && static_cast<std::size_t>(index) < size) return index;
  refuse(BOUGH_BAD_ARGUMENT, argument_name(name, element), index,
         fmt::format("at least 0 and below {}", size));
}

double checked_bound(double bound, std::string_view name, std::int64_t element = -1) {
  if (std::isnan(bound)) refuse(BOUGH_BAD_ARGUMENT, argument_name(name, element), bound, "a number");
  return bound;
}

ColumnType checked_type(int type, std::int64_t element = -1) {
  static_assert(BOUGH_SEMI_INTEGER == static_cast<int>(ColumnType::semi_integer));
  return static_cast<ColumnType>(index_below(BOUGH_SEMI_INTEGER + 1, type, "type", element));
}

// Entries whose row is `first` plus the vector's number, and whose column is the index, below `length`.
std::vector<Entry> entries_of(const bough_sparse* vectors, int count, std::size_t first, std::size_t length) {
  std::vector<Entry> entries;
  if (vectors == nullptr || count == 0) return entries;
  require(vectors->start, "coefficients->start");
  for (int k = 0; k <= count; ++k) {
    const std::int64_t least = k == 0 ? 0 : vectors->start[k - 1];
    if (vectors->start[k] >= least) continue;
    refuse(BOUGH_BAD_ARGUMENT, argument_name("coefficients->start", k), vectors->start[k],
           fmt::format("at least {}", least));
  }
  if (vectors->start[count] == vectors->start[0]) return entries;
  require(vectors->index, "coefficients->index");
  require(vectors->value, "coefficients->value");
  for (int k = 0; k < count; ++k) {
    for (std::int64_t p = vectors->start[k]; p < vectors->start[k + 1]; ++p) {
      entries.push_back({static_cast<int>(first) + k,
                         index_below(length, vectors->index[p], "coefficients->index", p),
                         finite_element(vectors->value, "coefficients->value", p)});
    }
  }
  return entries;
}

template <class Item>
void append(std::vector<Item>& items, std::vector<Item> added, Model& model,
            const std::vector<Entry>& entries) {
  const std::size_t old_entries = model.matrix.size();
  model.matrix.insert(model.matrix.end(), entries.begin(), entries.end());
  try {
    items.insert(items.end(), std::make_move_iterator(added.begin()), std::make_move_iterator(added.end()));
  } catch (...) {
    model.matrix.resize(old_entries);
    throw;
  }
}

template <class Item>
std::vector<Item> bounded_items(std::size_t existing, int count, const double* lower, const double* upper,
                                const char* const* names) {
  require_count(count, "count", std::numeric_limits<int>::max() - static_cast<std::int64_t>(existing));
  std::vector<Item> items(count);
  for (int k = 0; k < count; ++k) {
    if (lower != nullptr) items[k].lower = checked_bound(lower[k], "lower", k);
    if (upper != nullptr) items[k].upper = checked_bound(upper[k], "upper", k);
    if (names != nullptr && names[k] != nullptr) items[k].name = names[k];
  }
  return items;
}

template <class Item>
const char* name_at(const std::vector<Item>& items, int index) {
  return index >= 0 && index < std::ssize(items) ? items[index].name.c_str() : nullptr;
}

}  // namespace
}  // namespace bough::c

using namespace bough;
using namespace bough::c;

int bough_model_create(bough_model** model, bough_error* error) {
  return guarded(error, [&] {
    require(model, "model");
    *model = new bough_model;
  });
}

void bough_model_free(bough_model* model) { delete model; }

int bough_model_read(const char* path, const bough_options* options, bough_model** model,
                     bough_error* error) {
  return guarded(error, [&] {
    require(path, "path");
    require(model, "model");
    ReadOptions reading = options != nullptr ? options->reading : ReadOptions{};
    if (options != nullptr && options->preset == "classic" && !reading.default_upper)
      reading.default_upper = kInfinity;
    if (error != nullptr && error->print != 0) {
      reading.on_warning = [](const std::string& warning) { std::fprintf(stderr, "%s\n", warning.c_str()); };
    }
    *model = new bough_model{read_model(path, reading)};
  });
}

int bough_model_write(const bough_model* model, const char* path, bough_error* error) {
  return guarded(error, [&] {
    require(model, "model");
    require(path, "path");
    write_model(model->model, path);
  });
}

int bough_model_columns(const bough_model* model) {
  return model == nullptr ? 0 : model->model.columns.size();
}

int bough_model_rows(const bough_model* model) { return model == nullptr ? 0 : model->model.rows.size(); }

const char* bough_model_column_name(const bough_model* model, int column) {
  return model == nullptr ? nullptr : name_at(model->model.columns, column);
}

const char* bough_model_row_name(const bough_model* model, int row) {
  return model == nullptr ? nullptr : name_at(model->model.rows, row);
}

int bough_model_add_columns(bough_model* model, int count, const double* lower, const double* upper,
                            const double* cost, const int* type, const char* const* names,
                            const bough_sparse* coefficients, bough_error* error) {
  return guarded(error, [&] {
    Model& data = model_of(model);
    std::vector<Column> added = bounded_items<Column>(data.columns.size(), count, lower, upper, names);
    for (int k = 0; k < count; ++k) {
      if (cost != nullptr) added[k].cost = finite_element(cost, "cost", k);
      if (type != nullptr) added[k].type = checked_type(type[k], k);
    }
    std::vector<Entry> entries = entries_of(coefficients, count, data.columns.size(), data.rows.size());
    for (Entry& entry : entries) std::swap(entry.row, entry.column);
    append(data.columns, std::move(added), data, entries);
  });
}

int bough_model_add_rows(bough_model* model, int count, const double* lower, const double* upper,
                         const char* const* names, const bough_sparse* coefficients, bough_error* error) {
  return guarded(error, [&] {
    Model& data = model_of(model);
    std::vector<Row> added = bounded_items<Row>(data.rows.size(), count, lower, upper, names);
    append(data.rows, std::move(added), data,
           entries_of(coefficients, count, data.rows.size(), data.columns.size()));
  });
}

int bough_model_set_column(bough_model* model, int column, double lower, double upper, double cost, int type,
                           bough_error* error) {
  return guarded(error, [&] {
    std::vector<Column>& columns = model_of(model).columns;
    Column& changed = columns[index_below(columns.size(), column, "column")];
    if (!std::isfinite(cost)) refuse(BOUGH_BAD_ARGUMENT, "cost", cost, "finite");
    changed = {checked_bound(lower, "lower"), checked_bound(upper, "upper"), cost, checked_type(type),
               changed.name};
  });
}

int bough_model_set_row(bough_model* model, int row, double lower, double upper, bough_error* error) {
  return guarded(error, [&] {
    std::vector<Row>& rows = model_of(model).rows;
    Row& changed = rows[index_below(rows.size(), row, "row")];
    changed = {checked_bound(lower, "lower"), checked_bound(upper, "upper"), changed.name};
  });
}

int bough_model_set_objective(bough_model* model, int maximize, double offset, bough_error* error) {
  return guarded(error, [&] {
    Model& data = model_of(model);
    if (!std::isfinite(offset)) refuse(BOUGH_BAD_ARGUMENT, "offset", offset, "finite");
    data.sense = maximize != 0 ? Sense::maximize : Sense::minimize;
    data.offset = offset;
  });
}

int bough_model_add_special_ordered_set(bough_model* model, int type, int count, const int* columns,
                                        const double* weights, bough_error* error) {
  return guarded(error, [&] {
    Model& data = model_of(model);
    if (type != 1 && type != 2) refuse(BOUGH_BAD_ARGUMENT, "type", type, "1 or 2");
    require_count(count, "count");
    SpecialOrderedSet set{type};
    for (int k = 0; k < count; ++k) {
      require(columns, "columns");
      require(weights, "weights");
      set.members.push_back({index_below(data.columns.size(), columns[k], "columns", k),
                             finite_element(weights, "weights", k)});
    }
    data.special_ordered_sets.push_back(std::move(set));
  });
}

int bough_model_add_indicator(bough_model* model, int row, int column, int value, bough_error* error) {
  return guarded(error, [&] {
    Model& data = model_of(model);
    data.indicators.push_back({index_below(data.rows.size(), row, "row"),
                               index_below(data.columns.size(), column, "column"),
                               index_below(2, value, "value") == 1});
  });
}

int bough_model_set_hessian(bough_model* model, int64_t count, const int* rows, const int* columns,
                            const double* values, bough_error* error) {
  return guarded(error, [&] {
    Model& data = model_of(model);
    require_count(count, "count");
    std::vector<Entry> entries;
    for (std::int64_t k = 0; k < count; ++k) {
      require(rows, "rows");
      require(columns, "columns");
      require(values, "values");
      entries.push_back({index_below(data.columns.size(), rows[k], "rows", k),
                         index_below(data.columns.size(), columns[k], "columns", k),
                         finite_element(values, "values", k)});
    }
    data.hessian = std::move(entries);
    data.hessian_product = {};
  });
}

int bough_model_set_hessian_factor(bough_model* model, int factor_rows, const double* factor, int stride,
                                   bough_error* error) {
  return guarded(error, [&] {
    Model& data = model_of(model);
    const std::int64_t columns = std::ssize(data.columns);
    require_count(factor_rows, "factor_rows", columns);
    if (stride < columns) refuse(BOUGH_BAD_ARGUMENT, "stride", stride, fmt::format("at least {}", columns));
    if (factor_rows > 0) require(factor, "factor");
    for (std::int64_t i = 0; i < factor_rows; ++i) {
      for (std::int64_t j = i; j < columns; ++j) finite_element(factor, "factor", i * stride + j);
    }
    const std::size_t size = factor_rows == 0 ? 0 : (factor_rows - std::int64_t{1}) * stride + columns;
    data.set_hessian_factor({factor, size}, factor_rows, stride);
    data.hessian_product = {};
  });
}

int bough_model_set_hessian_product(bough_model* model, bough_product_function multiply, int size,
                                    int thread_safe, void* data, bough_error* error) {
  return guarded(error, [&] {
    Model& changed = model_of(model);
    if (multiply == nullptr) require(nullptr, "multiply");
    if (size != -1) require_count(size, "size", std::ssize(changed.columns));
    const auto call = [multiply, data](std::span<const double> x, int unit_column,
                                       std::span<double> product) {
      return multiply(static_cast<int>(product.size()), x.data(), unit_column, product.data(), data) == 0;
    };
    changed.hessian_product = {call, size, thread_safe != 0};
    changed.hessian.clear();
  });
}
