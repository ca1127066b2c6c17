// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "support/workers.hpp"

#include <atomic>
#include <exception>
#include <mutex>

namespace cv::ximgproc::fbf {

void Workers::run(int tasks, const Task& task, int maxWorkers)
{
    const int workers = std::max(1, std::min({tasks, maxWorkers, getNumThreads()}));
    if (scratch_.size() < static_cast<size_t>(workers))
        scratch_.resize(workers);

    std::atomic<int> next{0};
    std::mutex failureMutex;
    std::exception_ptr failure;
    // Not every parallel back end carries an exception to the caller, so none may leave a worker.
    const auto work = [&](const Range& range) {
        try
        {
            Scratch& scratch = scratch_[range.start];
            for (int index = next++; index < tasks; index = next++)
            {
                const Scratch::Scope scope(scratch);
                task(index, scratch);
            }
        }
        catch (...)
        {
            next = tasks;
            const std::lock_guard<std::mutex> lock(failureMutex);
            if (!failure)
                failure = std::current_exception();
        }
    };
    if (workers == 1)
        work(Range(0, 1));
    else
        parallel_for_(Range(0, workers), work, workers);
    if (failure)
        std::rethrow_exception(failure);
}

} // namespace cv::ximgproc::fbf
