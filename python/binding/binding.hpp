#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <span>

#include "core/parameters.hpp"
#include "pcma/pcma.hpp"

// The module `pcma._core`, which only the package's own Python code calls. ../pcma/_core.pyi lists
// it. A function that takes long has a `Context` last, and runs without the GIL.

namespace pcma::python {

namespace nb = nanobind;

using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

template <class T, class Shape = nb::ndim<1>>
using ArrayIn = nb::ndarray<const T, Shape, nb::c_contig, nb::device::cpu>;

/// A read-only array over `values`. As a property of their owner, it keeps that alive.
template <class Values>
auto view(const Values& values) {
  using T = std::ranges::range_value_t<Values>;
  static constexpr T kNothing{};  // NumPy takes a null pointer as a request to allocate.
  return nb::ndarray<nb::numpy, const T, nb::ndim<1>>(values.empty() ? &kNothing : values.data(),
                                                      {values.size()});
}

/// A vector on its way to Python, where `values` is an array over it.
template <class T>
struct Column {
  std::vector<T> values;
};

/// `options` with the fields that `changes` names by their `Parameter::key`.
template <class Struct>
Struct changed(Struct options, const nb::dict& changes) {
  std::vector<std::string> known;
  for_each_parameter(options, [&]<class T>(const Parameter& parameter, T& field) {
    const std::string& key = known.emplace_back(parameter.key());
    if (!changes.contains(key.c_str()) || nb::try_cast(changes[key.c_str()], field)) return;
    const char* kind = std::is_same_v<T, bool> ? "True or False"
                       : std::is_integral_v<T> ? "a whole number in its range"
                                               : "a number";
    fail(Fault::usage, "{} takes {}, not {}", key, kind, nb::repr(changes[key.c_str()]).c_str());
  });
  for (const auto [key, value] : changes) {
    const auto name = nb::cast<std::string>(key);
    if (std::ranges::find(known, name) != known.end()) continue;
    std::string message = fmt::format("there is no parameter {} here; there are:", name);
    for (const std::string& other : known) message += ' ' + other;
    throw nb::type_error(message.c_str());
  }
  validate(options);
  return options;
}

void bind_graphs(nb::module_& module);
void bind_covers(nb::module_& module);
void bind_steps(nb::module_& module);

}  // namespace pcma::python
