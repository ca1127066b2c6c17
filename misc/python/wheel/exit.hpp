// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PYTHON_EXIT_HPP
#define OPENCV_FASTBILATERAL_PYTHON_EXIT_HPP

// Daemon threads at the interpreter's exit. Before 3.14, Python unwinds a thread that then wants the
// GIL, so destructors run without it. And a thread that is still filtering would outlive the library's
// static objects. So just before that, each thread in a call is brought to a safe place, to sleep.

#include <pybind11/pybind11.h>

#include <atomic>
#include <chrono>
#include <thread>

namespace cv::ximgproc::python {

namespace py = pybind11;

inline std::atomic<unsigned long> exitingThread{0};
inline std::atomic<int> openCalls{0};
inline thread_local int ownOpenCalls = 0;
// Those of the open calls that are in the library, without the GIL.
inline std::atomic<int> runningCalls{0};

inline bool anotherThreadExits()
{
    const unsigned long exiting = exitingThread;
    return exiting != 0 && exiting != PyThread_get_thread_ident();
}

// For a thread without the GIL.
[[noreturn]] inline void sleepUntilExit()
{
    openCalls -= ownOpenCalls;
    for (;;)
        std::this_thread::sleep_for(std::chrono::hours(1));
}

// For a thread with the GIL.
inline void stopIfExiting()
{
    if (!anotherThreadExits())
        return;
    PyEval_SaveThread();
    sleepUntilExit();
}

// Lives as long as a call of the extension.
struct OpenCall
{
    OpenCall()
    {
        stopIfExiting();
        ++ownOpenCalls;
        ++openCalls;
    }
    OpenCall(const OpenCall&) = delete;
    OpenCall& operator=(const OpenCall&) = delete;

    ~OpenCall()
    {
        --ownOpenCalls;
        --openCalls;
    }
};

inline void stopOtherThreads()
{
    using namespace std::chrono_literals;
    exitingThread = PyThread_get_thread_ident();
    const py::gil_scoped_release released;
    // A call may be held up for ever in its caller's code, such as a generator of frames.
    const auto deadline = std::chrono::steady_clock::now() + 2s;
    while (runningCalls > 0 ||
           (openCalls > ownOpenCalls && std::chrono::steady_clock::now() < deadline))
        std::this_thread::sleep_for(1ms);
}

// Another exit handler may still need the threads. But atexit lets go of the handlers' arguments
// only after it has run them all.
inline void watchExit()
{
    static bool handlersHaveRun = false;
    handlersHaveRun = false;
    exitingThread = 0;
    const py::cpp_function handler([](const py::capsule&) { handlersHaveRun = true; });
    const py::capsule afterHandlers(+[] {
        if (handlersHaveRun)
            stopOtherThreads();
    });
    py::module_::import("atexit").attr("register")(handler, afterHandlers);
}

} // namespace cv::ximgproc::python

#endif
