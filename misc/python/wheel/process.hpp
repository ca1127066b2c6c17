// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PYTHON_PROCESS_HPP
#define OPENCV_FASTBILATERAL_PYTHON_PROCESS_HPP

// How a long call gets on with the interpreter: its lock, its signals and its forks.

#include "../../../src/support/interruption.hpp"

#include <opencv2/core/utility.hpp>
#include <pybind11/pybind11.h>

#include <optional>
#include <string>

namespace cv::ximgproc::python {

namespace py = pybind11;

// The only thread in which Python runs signal handlers.
inline unsigned long mainThread = 0;

// Runs the call without the GIL. An exception from a signal handler, as for Ctrl-C, ends it early.
template <typename Call>
auto withoutGil(const Call& call)
{
    std::optional<py::error_already_set> raised;
    std::optional<detail::InterruptionScope> scope;
    if (PyThread_get_thread_ident() == mainThread)
        scope.emplace([&raised] {
            const py::gil_scoped_acquire gil;
            if (!raised && PyErr_CheckSignals() != 0)
                raised.emplace();
            return raised.has_value();
        });
    try
    {
        const py::gil_scoped_release release;
        return call();
    }
    catch (const Exception&)
    {
        if (raised)
            throw py::error_already_set(*raised);
        throw;
    }
}

inline bool usesOwnPool()
{
    const std::string& text = getBuildInformation();
    const size_t line = text.find("Parallel framework:");
    return text.find("pthreads", line) < text.find('\n', line);
}

// A child inherits the locks of OpenCV's own pool but not its threads, and would wait for them. So
// the pool is stopped before a fork; it starts again at the next call.
inline void watchForks()
{
    using namespace py::literals;
    const py::object registerAtFork =
        py::getattr(py::module_::import("os"), "register_at_fork", py::none());
    if (registerAtFork.is_none())
        return;
    registerAtFork("after_in_child"_a =
                       py::cpp_function([] { mainThread = PyThread_get_thread_ident(); }));

    if (!usesOwnPool())
        return;
    static int threads = 0;
    const py::cpp_function stop([] {
        threads = getNumThreads();
        setNumThreads(1);
    });
    const py::cpp_function restore([] { setNumThreads(threads); });
    registerAtFork("before"_a = stop, "after_in_parent"_a = restore, "after_in_child"_a = restore);
}

inline void watchProcess()
{
    mainThread =
        py::module_::import("threading").attr("main_thread")().attr("ident").cast<unsigned long>();
    watchForks();
}

} // namespace cv::ximgproc::python

#endif
