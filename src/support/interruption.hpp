// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SUPPORT_INTERRUPTION_HPP
#define OPENCV_FASTBILATERAL_SUPPORT_INTERRUPTION_HPP

#include <opencv2/core/cvdef.h>

#include <atomic>
#include <functional>

namespace cv::ximgproc {

namespace detail {

// Lets a language binding end a long call. While a scope is alive, its own thread asks shouldStop at
// most every 50 ms of a call. Once that returns true, the call and any later one in the scope raise a
// cv::Exception, and may leave dst partly written.
class CV_EXPORTS InterruptionScope
{
public:
    explicit InterruptionScope(std::function<bool()> shouldStop);
    InterruptionScope(const InterruptionScope&) = delete;
    InterruptionScope& operator=(const InterruptionScope&) = delete;
    ~InterruptionScope();

    // Throws if the call is to end. Any thread may check.
    void check();

private:
    std::function<bool()> shouldStop_;
    const void* owner_; // stands for the thread
    InterruptionScope* outer_;
    double nextPoll_;
    std::atomic<bool> stopped_{false};
};

} // namespace detail

namespace fbf {

// The scope of the call that this thread works for, if there is one.
detail::InterruptionScope*& currentInterruption();

// Throws if that call is to end. It takes a few nanoseconds, so it may be called for each row.
void checkInterruption();

} // namespace fbf

} // namespace cv::ximgproc

#endif
