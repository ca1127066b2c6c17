// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "precomp.hpp"

#include "support/interruption.hpp"

#include <chrono>
#include <ctime>

namespace cv::ximgproc {

namespace {

constexpr double kPollSeconds = 0.05;

thread_local detail::InterruptionScope* current = nullptr;

double seconds()
{
#if defined(__linux__) &&                                                                          \
    defined(CLOCK_MONOTONIC_COARSE) // emscripten has the name, but no such clock
    // It ticks only every few milliseconds, and is several times as quick to read.
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
#else
    const auto now = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>(now).count();
#endif
}

} // namespace

detail::InterruptionScope::InterruptionScope(std::function<bool()> shouldStop)
    : shouldStop_(std::move(shouldStop)), owner_(static_cast<const void*>(&current)),
      outer_(current), nextPoll_(seconds() + kPollSeconds)
{
    current = this;
}

detail::InterruptionScope::~InterruptionScope()
{
    current = outer_;
}

void detail::InterruptionScope::check()
{
    if (owner_ == static_cast<const void*>(&current) && seconds() >= nextPoll_ && !stopped_)
    {
        // shouldStop may itself call the library.
        nextPoll_ = std::numeric_limits<double>::infinity();
        try
        {
            stopped_ = shouldStop_();
        }
        catch (...)
        {
            stopped_ = true;
            throw;
        }
        nextPoll_ = seconds() + kPollSeconds;
    }
    // Every thread throws at once, and CV_Error would call a handler that need not be thread-safe.
    if (stopped_)
        throw Exception(Error::StsError, "the call was interrupted", CV_Func, __FILE__, __LINE__);
}

detail::InterruptionScope*& fbf::currentInterruption()
{
    return current;
}

void fbf::checkInterruption()
{
    if (current != nullptr)
        current->check();
}

} // namespace cv::ximgproc
