// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PYTHON_PROCESS_HPP
#define OPENCV_FASTBILATERAL_PYTHON_PROCESS_HPP

// How a long call gets on with the interpreter: its lock, its signals and its forks.

#include "exit.hpp"
#include "support/interruption.hpp"
#include "support/workers.hpp"

#include <opencv2/core/utility.hpp>
#include <pybind11/pybind11.h>

#include <atomic>
#include <optional>
#include <string>

namespace cv::ximgproc::python {

namespace py = pybind11;

// The only thread in which Python runs signal handlers.
inline std::atomic<unsigned long> mainThread{0};

class ReleasedGil
{
public:
    ReleasedGil()
    {
        stopIfExiting();
        ++runningCalls;
        state_ = PyEval_SaveThread();
    }
    ReleasedGil(const ReleasedGil&) = delete;
    ReleasedGil& operator=(const ReleasedGil&) = delete;

    ~ReleasedGil()
    {
        --runningCalls;
        if (anotherThreadExits())
            sleepUntilExit();
        PyEval_RestoreThread(state_);
    }

private:
    PyThreadState* state_;
};

// Runs the call without the GIL. An exception from a signal handler, as for Ctrl-C, ends it early,
// and so does the interpreter's exit.
template <typename Call>
auto withoutGil(const Call& call)
{
    std::optional<py::error_already_set> raised;
    const detail::InterruptionScope scope([&raised] {
        if (PyThread_get_thread_ident() != mainThread)
            return anotherThreadExits();
        const py::gil_scoped_acquire gil;
        if (!raised && PyErr_CheckSignals() != 0)
            raised.emplace();
        return raised.has_value();
    });
    try
    {
        const ReleasedGil released;
        return call();
    }
    catch (const Exception&)
    {
        if (raised)
            throw py::error_already_set(*raised);
        throw;
    }
}

inline int markMainThread(void* = nullptr)
{
    mainThread = PyThread_get_thread_ident();
    return 0;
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
    const py::cpp_function forgetOtherThreads([] {
        markMainThread();
        runningCalls = 0;
        openCalls = ownOpenCalls;
    });
    registerAtFork("after_in_child"_a = forgetOtherThreads);

    if (!usesOwnPool())
    {
        // Another pool cannot be stopped, so the child keeps out of it.
        registerAtFork("after_in_child"_a = py::cpp_function(fbf::leaveThreadPool));
        return;
    }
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
    // Python makes pending calls in the main thread. The threading module cannot be asked for that
    // thread, as under gevent it answers with a greenlet.
    Py_AddPendingCall(markMainThread, nullptr);
    watchExit();
    watchForks();
}

} // namespace cv::ximgproc::python

#endif
