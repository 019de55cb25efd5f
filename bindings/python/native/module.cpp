// The module bough._core, and the exceptions that cross into Python.
#include <nanobind/stl/string.h>

#include "bough/arena.h"
#include "bough/file_error.h"
#include "bough/output_file.h"
#include "bough/solve.h"
#include "core.h"

namespace bough::python {
namespace {

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    PyErr_SetObject(PyExc_ValueError, text_of(error.what()).ptr());
  } catch (const OutputError& error) {
    PyErr_SetObject(PyExc_OSError, text_of(error.what()).ptr());
  }
}

nb::list option_rows() {
  nb::list rows;
  for (const OptionInfo& option : option_table())
    rows.append(nb::make_tuple(option.name, get_option({}, option.name), option.allowed, option.help));
  return rows;
}

}  // namespace
}  // namespace bough::python

NB_MODULE(_core, module) {  // NOLINT: the macro's own names and casts
  using namespace bough::python;
  nb::register_exception_translator(translate);
  nb::set_leak_warnings(false);  // a daemon thread may hold a model to the end
  module.attr("version") = text_of(bough::version());
  module.def("option_table", option_rows);
  module.def("release_threads", bough::release_threads);
  define_model(module);
  define_solve(module);
}
