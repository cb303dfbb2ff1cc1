// entcap._core: the library's calls with plain arguments, and results as JSON and text. The
// package's Python files give them their keywords, classes and documentation.
#include "entcap/mention.hpp"
#include "entcap/version.hpp"
#include "python/bindings/options.hpp"

namespace {

namespace py = pybind11;
using entcap::python::call_python;
using entcap::python::text_of;

void raise_in_python(std::exception_ptr thrown) {
  const auto raise = [](const char* maker, const auto&... arguments) {
    const py::object error =
        call_python(py::module_::import("entcap._messages").attr(maker), arguments...);
    PyErr_SetObject(py::type::handle_of(error).ptr(), error.ptr());
  };
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const entcap::InputError& error) {
    raise("input_error", text_of(error.cause()), text_of(error.file()), error.line());
  } catch (const entcap::Error& error) {
    raise("Error", text_of(error.what()));
  }
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  py::register_local_exception_translator(raise_in_python);
  entcap::set_dialect(entcap::Dialect::keywords);
  Py_AtExit(entcap::python::Supervisor::stop_all);
  module.attr("version") = std::string(entcap::version());
  entcap::python::bind_settings(module);
  entcap::python::bind_networks(module);
  entcap::python::bind_computations(module);
  entcap::python::bind_models(module);
}
