// bough._core.Model: building, reading and writing a model.
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "bough/model_file.h"
#include "core.h"

namespace bough::python {
namespace {

using Names = std::vector<std::string>;  // one for each, or none
using Terms = std::map<int, double>;

void require_sizes(bool are_equal) {
  if (!are_equal) throw InputError("the arrays differ in length");
}

// Leaves room, so that adding block after block stays linear.
template <class Item>
void reserve_more(std::vector<Item>& items, std::size_t count) {
  if (items.size() + count > items.capacity())
    items.reserve(std::max(items.size() + count, 2 * items.size()));
}

void append_entries(std::vector<Entry>& entries, int first_row, const Vector<int>& rows,
                    const Vector<int>& columns, const Vector<double>& values) {
  const std::size_t count = values.size();
  require_sizes(rows.size() == count && columns.size() == count);
  reserve_more(entries, count);
  for (std::size_t k = 0; k < count; ++k)
    entries.push_back({first_row + rows.data()[k], columns.data()[k], values.data()[k]});
}

std::vector<Term> terms_of(const Terms& terms) {
  std::vector<Term> listed;
  listed.reserve(terms.size());
  for (const auto& term : terms) listed.push_back({term.first, term.second});
  return listed;
}

void add_columns(SharedModel& shared, const Vector<double>& lower, const Vector<double>& upper,
                 const Vector<std::uint8_t>& kinds, const Names& names) {
  const std::size_t count = lower.size();
  require_sizes(upper.size() == count && kinds.size() == count && (names.empty() || names.size() == count));
  std::vector<Column>& columns = shared.edit().columns;
  reserve_more(columns, count);
  for (std::size_t j = 0; j < count; ++j) {
    columns.push_back({lower.data()[j], upper.data()[j], 0.0, static_cast<ColumnType>(kinds.data()[j]),
                       names.empty() ? std::string() : names[j]});
  }
}

void add_rows(SharedModel& shared, const Vector<double>& lower, const Vector<double>& upper,
              const Vector<int>& rows, const Vector<int>& columns, const Vector<double>& values,
              const Names& names) {
  const std::size_t count = lower.size();
  require_sizes(upper.size() == count && (names.empty() || names.size() == count));
  Model& model = shared.edit();
  append_entries(model.matrix, static_cast<int>(model.rows.size()), rows, columns, values);
  reserve_more(model.rows, count);
  for (std::size_t i = 0; i < count; ++i)
    model.rows.push_back({lower.data()[i], upper.data()[i], names.empty() ? std::string() : names[i]});
}

void set_objective(SharedModel& shared, bool maximize, double offset, const Vector<double>& cost,
                   const Vector<int>& rows, const Vector<int>& columns, const Vector<double>& values) {
  Model& model = shared.edit();
  require_sizes(cost.size() == model.columns.size());
  model.sense = maximize ? Sense::maximize : Sense::minimize;
  model.offset = offset;
  for (std::size_t j = 0; j < cost.size(); ++j) model.columns[j].cost = cost.data()[j];
  model.hessian.clear();
  append_entries(model.hessian, 0, rows, columns, values);
}

template <class Item>
void set_limits(Item& item, std::optional<double> lower, std::optional<double> upper) {
  item.lower = lower.value_or(item.lower);
  item.upper = upper.value_or(item.upper);
}

template <class Item>
nb::list names_of(const std::vector<Item>& items) {
  nb::list names;
  for (const Item& item : items) names.append(text_of(item.name));
  return names;
}

nb::tuple triplets_of(const std::vector<Entry>& entries) {
  return nb::make_tuple(array_of<int>(entries, &Entry::row), array_of<int>(entries, &Entry::column),
                        array_of<double>(entries, &Entry::value));
}

nb::dict contents_of(const SharedModel& shared) {
  const std::shared_ptr<const Model> model = shared.share();
  nb::dict all;
  all["name"] = text_of(model->name);
  all["objective_name"] = text_of(model->objective_name);
  all["maximize"] = model->sense == Sense::maximize;
  all["offset"] = model->offset;
  all["cost"] = array_of<double>(model->columns, &Column::cost);
  all["lower"] = array_of<double>(model->columns, &Column::lower);
  all["upper"] = array_of<double>(model->columns, &Column::upper);
  all["integrality"] = array_of<std::uint8_t>(model->columns, &Column::type);
  all["column_names"] = names_of(model->columns);
  all["row_lower"] = array_of<double>(model->rows, &Row::lower);
  all["row_upper"] = array_of<double>(model->rows, &Row::upper);
  all["row_names"] = names_of(model->rows);
  all["matrix"] = triplets_of(model->matrix);
  all["hessian"] = triplets_of(model->hessian);
  nb::list sets;
  for (const SpecialOrderedSet& set : model->special_ordered_sets) {
    Terms members;
    for (const Term& member : set.members) members[member.index] = member.value;
    sets.append(nb::make_tuple(set.type, members, text_of(set.name)));
  }
  all["sets"] = sets;
  nb::list indicators;
  for (const Indicator& one : model->indicators)
    indicators.append(nb::make_tuple(one.row, one.column, one.value));
  all["indicators"] = indicators;
  return all;
}

nb::list texts_of(const std::vector<std::string>& lines) {
  nb::list texts;
  for (const std::string& line : lines) texts.append(text_of(line));
  return texts;
}

// Returns the model and the warnings.
nb::tuple read(const nb::bytes& path) {
  std::vector<std::string> warnings;
  ReadOptions options{.on_warning = [&](const std::string& warning) { warnings.push_back(warning); }};
  options.should_stop = [asked = 0]() mutable {
    constexpr int kChunksBetweenLooks = 256;
    if (++asked % kChunksBetweenLooks != 0) return false;
    const nb::gil_scoped_acquire locked;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    return false;
  };
  const std::string file(path.c_str(), path.size());
  Model model;
  {
    const nb::gil_scoped_release unlocked;
    model = read_model(file, options);
  }
  return nb::make_tuple(SharedModel(std::move(model)), texts_of(warnings));
}

nb::list write(const SharedModel& shared, const nb::bytes& path) {
  const std::shared_ptr<const Model> model = shared.share();
  const std::string file(path.c_str(), path.size());
  std::vector<std::string> warnings;
  {
    const nb::gil_scoped_release unlocked;
    write_model(*model, file,
                {.on_warning = [&](const std::string& warning) { warnings.push_back(warning); }});
  }
  return texts_of(warnings);
}

}  // namespace

void define_model(nb::module_& module) {
  using Self = SharedModel;
  using Limit = std::optional<double>;
  nb::class_<Self>(module, "Model")
      .def("__init__",
           [](Self* self, const std::string& name, const std::string& objective_name) {
             new (self) Self({.name = name, .objective_name = objective_name});
           })
      .def_static("read", read)
      .def("write", write)
      .def("contents", contents_of)
      .def("name", [](const Self& self) { return text_of(self.share()->name); })
      .def("columns", [](const Self& self) { return self.share()->columns.size(); })
      .def("rows", [](const Self& self) { return self.share()->rows.size(); })
      .def("column_name", [](const Self& self, int j) { return text_of(self.share()->columns.at(j).name); })
      .def("add_columns", add_columns)
      .def("add_rows", add_rows)
      .def("set_objective", set_objective)
      .def("add_column",
           [](Self& self, double lower, double upper, int kind, const std::string& name) {
             return self.edit().add_column({lower, upper, 0.0, static_cast<ColumnType>(kind), name});
           })
      .def("add_row",
           [](Self& self, double lower, double upper, const Terms& terms, const std::string& name) {
             return self.edit().add_row({lower, upper, name}, terms_of(terms));
           })
      .def("add_set",
           [](Self& self, int type, const Terms& members, const std::string& name) {
             self.edit().special_ordered_sets.push_back({type, terms_of(members), name});
           })
      .def("add_indicator",
           [](Self& self, int row, int column, bool value) {
             self.edit().indicators.push_back({row, column, value});
           })
      .def(
          "set_bounds",
          [](Self& self, int j, Limit lower, Limit upper) {
            set_limits(self.edit().columns.at(j), lower, upper);
          },
          nb::arg(), nb::arg().none(), nb::arg().none())
      .def(
          "set_row_bounds",
          [](Self& self, int i, Limit lower, Limit upper) {
            set_limits(self.edit().rows.at(i), lower, upper);
          },
          nb::arg(), nb::arg().none(), nb::arg().none());
}

}  // namespace bough::python
