// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SUPPORT_WORKERS_HPP
#define OPENCV_FASTBILATERAL_SUPPORT_WORKERS_HPP

#include "support/scratch.hpp"
#include "support/tiling.hpp"

#include <functional>

namespace cv::ximgproc::fbf {

// Runs numbered tasks on OpenCV's threads. A task's result must not depend on which worker ran it.
class Workers
{
public:
    using Task = std::function<void(int index, Scratch& scratch)>;

    // The first exception of any task stops the rest, and is thrown here.
    void run(int tasks, const Task& task, int maxWorkers = std::numeric_limits<int>::max());

private:
    std::vector<Scratch> scratch_;
};

// How many threads are worth waking for work of this many nanoseconds.
inline int workersFor(double cost)
{
    constexpr double kLeastCost = 25e3;
    return static_cast<int>(std::clamp(cost / kLeastCost, 1.0, 1e6));
}

// From now on, this process runs every task on the calling thread. It is for the child of a fork, whose
// thread pool may be left with locks that nobody will release.
void leaveThreadPool();

} // namespace cv::ximgproc::fbf

#endif
