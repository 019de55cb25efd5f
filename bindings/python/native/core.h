// bindings/python/native/core.h: what the sources of bough._core share. bough/_core.pyi lists the module.
//
// Invariant: the Python layer checks shapes and values, and names the argument at fault. This one only keeps
// a wrong call from touching memory that is not its own.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "bough/model.h"

namespace bough::python {

namespace nb = nanobind;

// Copy on write, so that a solve without the GIL keeps its model while another thread edits.
class SharedModel {
 public:
  explicit SharedModel(Model model = {}) : model_(std::make_shared<Model>(std::move(model))) {}

  // Both need the GIL, and so does dropping what share() gave.
  [[nodiscard]] std::shared_ptr<const Model> share() const { return model_; }
  [[nodiscard]] Model& edit() {
    if (model_.use_count() > 1) model_ = std::make_shared<Model>(*model_);
    return *model_;
  }

 private:
  std::shared_ptr<Model> model_;
};

template <class Value>
using Vector = nb::ndarray<const Value, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

// A new NumPy array of what `field` gives for each item.
template <class Value, class Items, class Field>
nb::object array_of(const Items& items, const Field& field) {
  auto values = std::make_unique<std::vector<Value>>();
  values->reserve(items.size() + 1);  // never a null pointer
  for (const auto& item : items) values->push_back(static_cast<Value>(std::invoke(field, item)));
  const nb::capsule owner(values.get(),
                          [](void* held) noexcept { delete static_cast<std::vector<Value>*>(held); });
  Value* const data = values.release()->data();
  return nb::ndarray<nb::numpy, Value, nb::ndim<1>>(data, {items.size()}, owner).cast();
}

// Bytes that are not UTF-8 are written as \xNN.
inline nb::str text_of(std::string_view bytes) {
  PyObject* text = PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "backslashreplace");
  if (text == nullptr) throw nb::python_error();
  return nb::steal<nb::str>(text);
}

void define_model(nb::module_& module);
void define_solve(nb::module_& module);

}  // namespace bough::python
