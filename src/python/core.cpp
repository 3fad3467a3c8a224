// The compiled half of the Python package, which python/firmgrid wraps. It computes nothing.
#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <atomic>
#include <system_error>

#include "api/internals.hpp"

namespace firmgrid {
namespace {

namespace nb = nanobind;
using Unlocked = nb::call_guard<nb::gil_scoped_release>;

struct StopFlag {
  std::atomic<bool> raised = false;

  [[nodiscard]] RunOptions options() const {
    return {.interrupted = [this] { return raised.load(); }};
  }
};

/// A file's name, and so a message, need not be UTF-8.
nb::str python_text(std::string_view text) {
  return nb::steal<nb::str>(
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace"));
}

/// The Python side keeps `simulator` alive for as long as the case.
Case load_case(CaseSource source, nb::handle simulator) {
  if (!simulator.is_none()) {
    source.simulator = [simulator](const std::string& request) {
      const nb::gil_scoped_acquire lock;
      const nb::object reply = simulator(request);
      // A tuple holds the words for a failure.
      if (nb::isinstance<nb::tuple>(reply))
        throw std::runtime_error(nb::cast<std::string>(reply[0]));
      return nb::cast<std::string>(reply);
    };
  }
  const nb::gil_scoped_release unlocked;
  return Internals::load(source);
}

/// One of the files that `write` would write.
template <class Answer>
nb::bytes file_content(const Answer& answer, const std::string& name) {
  std::string content;
  {
    const nb::gil_scoped_release unlocked;
    for (const ResultFile& file : Internals::files(answer).files) {
      if (file.name == name) content = file.content();
    }
  }
  return nb::bytes(content.data(), content.size());
}

template <class Answer>
nb::class_<Answer> bind_answer(nb::module_& module, const char* name) {
  nb::class_<Answer> bound(module, name);
  bound.def("json", &Answer::json, Unlocked()).def("summary", [](const Answer& answer) {
    return python_text(answer.summary());
  });
  if constexpr (requires { &Answer::write; })
    bound.def("write", &Answer::write, Unlocked()).def("file", &file_content<Answer>);
  return bound;
}

void bind_errors(nb::module_& module) {
  static std::array<PyObject*, 2> types{
      PyErr_NewException("firmgrid.InputError", PyExc_ValueError, nullptr),
      PyErr_NewException("firmgrid.InfeasibleError", PyExc_RuntimeError, nullptr)};
  module.attr("InputError") = nb::handle(types[0]);
  module.attr("InfeasibleError") = nb::handle(types[1]);
  nb::register_exception_translator([](const std::exception_ptr& thrown, void*) {
    try {
      std::rethrow_exception(thrown);
    } catch (const InputError& error) {
      PyErr_SetObject(types[0], python_text(error.what()).ptr());
    } catch (const InfeasibleError& error) {
      PyErr_SetObject(types[1], python_text(error.what()).ptr());
    } catch (const std::system_error& error) {
      PyErr_SetObject(PyExc_OSError,
                      nb::make_tuple(error.code().value(), python_text(error.what())).ptr());
    }
  });
}

void bind_case(nb::module_& module) {
  using Path = std::filesystem::path;
  using Texts = std::vector<std::string>;
  bind_answer<Case>(module, "Case")
      .def(
          "plan",
          [](const Case& study, const StopFlag& stop, const std::optional<Path>& checkpoint,
             bool resume) {
            RunOptions options = stop.options();
            options.checkpoint = checkpoint.value_or("");
            options.resume = resume;
            return study.plan(options);
          },
          nb::arg(), nb::arg().none(), nb::arg(), Unlocked())
      .def("evaluate", &Case::evaluate, Unlocked())
      .def(
          "compare",
          [](const Case& study, const StopFlag& stop, const Texts& methods) {
            return study.compare(methods, stop.options());
          },
          Unlocked())
      .def(
          "frontier",
          [](const Case& study, const StopFlag& stop, int points, bool tested) {
            return study.frontier({points, tested}, stop.options());
          },
          Unlocked());
  module.def(
      "load_case",
      [](const Path& file, const std::optional<std::string>& text, const Texts& overrides,
         const std::map<std::string, std::string>& attachments, nb::handle simulator,
         const std::optional<Path>& confine_to) {
        return load_case({file, text, overrides, attachments, {}, {confine_to}}, simulator);
      },
      nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none());
  module.def("write_example", [](const Path& file, const std::string& name) {
    write_starter_case(file, {.example = name});
  });
}

}  // namespace
}  // namespace firmgrid

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param): the macro's own.
  using namespace firmgrid;
  // Notebooks hold on to results until the interpreter ends.
  nanobind::set_leak_warnings(false);
  module.attr("version") = version();
  module.def("schema", &schema);
  nanobind::class_<StopFlag>(module, "StopFlag")
      .def(nanobind::init<>())
      .def("set", [](StopFlag& stop) { stop.raised = true; });
  bind_errors(module);
  bind_answer<Result>(module, "Result");
  bind_answer<Comparison>(module, "Comparison");
  bind_answer<Sweep>(module, "Sweep");
  bind_case(module);
}
