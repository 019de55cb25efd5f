// bough._core.solve(): options and callbacks in, a result's fields out.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include "bough/report.h"
#include "bough/solver.h"
#include "errands.h"

namespace bough::python {
namespace {

nb::object values_of(std::span<const double> values) { return array_of<double>(values, std::identity()); }

std::vector<double> vector_in(nb::handle array) {
  const auto values = nb::cast<Vector<double>>(array);
  return {values.data(), values.data() + values.size()};
}

// The table's options are text, and those with a value for each column are arrays.
Options options_in(const std::string& preset, const nb::dict& given) {
  Options options = preset_options(preset);
  for (const auto& option : given) {
    const auto name = nb::cast<std::string>(option.first);
    if (name == "initial_point") {
      options.initial_point = vector_in(option.second);
    } else if (name == "priorities") {
      options.priorities = vector_in(option.second);
    } else {
      set_option(options, name, nb::cast<std::string>(option.second));
    }
  }
  return options;
}

std::vector<Constraint> constraints_in(const nb::object& rows) {
  std::vector<Constraint> constraints;
  for (const nb::handle row : rows) {
    Constraint& constraint = constraints.emplace_back();
    constraint.lower = nb::cast<double>(row[0]);
    constraint.upper = nb::cast<double>(row[1]);
    for (const auto& term : nb::cast<nb::dict>(row[2]))
      constraint.terms.push_back({nb::cast<int>(term.first), nb::cast<double>(term.second)});
  }
  return constraints;
}

// Borrowed, so that the solver's threads can copy and drop them. Null where the caller gave none.
struct Functions {
  nb::handle log, on_warning, on_progress, on_solution, lazy_constraints;
};

Functions functions_in(const nb::dict& given) {
  const auto find = [&given](const char* name) { return PyDict_GetItemString(given.ptr(), name); };
  return {find("log"), find("on_warning"), find("on_progress"), find("on_solution"),
          find("lazy_constraints")};
}

// On the solve's thread, since the log's first lines are an errand too.
Callbacks callbacks_for(const Functions& given, const Model& model, const Options& options,
                        Errands& errands) {
  const auto stop_if = [&errands](const nb::object& answer) {
    if (answer.ptr() == Py_True) errands.request_stop();
  };
  const auto text_handler = [&errands](nb::handle function) {
    return [&errands, function](std::string_view text) { errands.send([&] { function(text_of(text)); }); };
  };
  Callbacks callbacks;
  if (const nb::handle function = given.on_warning) callbacks.on_warning = text_handler(function);
  if (const nb::handle function = given.on_progress) {
    callbacks.on_progress = [&errands, stop_if, function](const Progress& now) {
      errands.send([&] {
        stop_if(function(now.nodes, now.open_nodes, now.objective, now.bound, now.gap, now.seconds));
      });
    };
  }
  if (const nb::handle function = given.on_solution) {
    callbacks.on_solution = [&errands, stop_if, function](const Solution& solution) {
      errands.send([&] { stop_if(function(solution.objective, values_of(solution.values))); });
    };
  }
  if (const nb::handle function = given.lazy_constraints) {
    callbacks.lazy_constraints = [&errands, function](std::span<const double> values) {
      std::vector<Constraint> constraints;
      errands.send([&] { constraints = constraints_in(function(values_of(values))); });
      return constraints;
    };
  }
  const nb::handle log = given.log;
  return log ? with_log(model, options, text_handler(log), std::move(callbacks)) : callbacks;
}

nb::dict fields_of(const Result& result, const Model& model) {
  const NodeSolution& details = result.details;
  const bool has_details = result.objective && details.columns.size() == model.columns.size() &&
                           details.rows.size() == model.rows.size();
  nb::dict fields;
  fields["status"] = text_of(to_string(result.status));
  fields["objective"] = result.objective;
  fields["bound"] = result.bound;
  fields["gap"] = result.gap;
  fields["values"] = result.objective ? values_of(result.values) : nb::none();
  fields["duals"] = has_details ? array_of<double>(details.rows, &Activity::multiplier) : nb::none();
  fields["reduced_costs"] =
      has_details ? array_of<double>(details.columns, &Activity::multiplier) : nb::none();
  fields["nodes"] = result.nodes;
  fields["iterations"] = result.iterations;
  fields["seconds"] = result.seconds;
  fields["threads"] = result.threads;
  nb::list pool;
  for (const Solution& member : result.pool)
    pool.append(nb::make_tuple(member.objective, values_of(member.values)));
  fields["pool"] = pool;
  return fields;
}

nb::tuple solve_shared(const SharedModel& shared, Solver* solver, const std::string& preset,
                       const nb::dict& given_options, const nb::dict& given_callbacks, bool hears_signals) {
  const std::shared_ptr<const Model> model = shared.share();
  const Options options = options_in(preset, given_options);
  Errands errands;
  Result result;
  const Functions functions = functions_in(given_callbacks);
  const nb::object signalled = errands.serve(
      [&](std::stop_token stop) {
        const Callbacks callbacks = callbacks_for(functions, *model, options, errands);
        result = solver != nullptr ? solver->solve(*model, options, callbacks, std::move(stop))
                                   : solve(*model, options, callbacks, std::move(stop));
      },
      hears_signals);
  return nb::make_tuple(fields_of(result, *model), signalled);
}

}  // namespace

void define_solve(nb::module_& module) {
  nb::class_<Solver>(module, "Solver").def(nb::init<>());
  module.def("solve", solve_shared, nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg(), nb::arg());
}

}  // namespace bough::python
