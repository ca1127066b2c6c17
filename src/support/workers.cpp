// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "support/workers.hpp"

#include "support/interruption.hpp"

#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

namespace cv::ximgproc::fbf {

namespace {

std::atomic<bool> usesThreadPool{true};

// Stays awake at first, so that a short wait ends at once.
template <typename Condition>
void waitInterruptibly(const Condition& isOver)
{
    using namespace std::chrono_literals;
    const auto start = std::chrono::steady_clock::now();
    while (!isOver())
    {
        checkInterruption();
        const auto waited = std::chrono::steady_clock::now() - start;
        if (waited < 5ms)
            std::this_thread::yield();
        else
            std::this_thread::sleep_for(waited < 100ms ? 100us : 2000us);
    }
}

// The tasks of one run, as its workers share them.
class TaskList
{
public:
    TaskList(int count, const Workers::Task& task) : count_(count), task_(task) {}

    // Not every parallel back end carries an exception to the caller, so none leaves a worker.
    void work(Scratch& scratch)
    {
        detail::InterruptionScope* const outer =
            std::exchange(currentInterruption(), interruption_);
        try
        {
            runTasks(scratch);
        }
        catch (...)
        {
            const std::lock_guard<std::mutex> lock(failureMutex_);
            if (!failure_)
                failure_ = std::current_exception();
            failed_ = true;
        }
        currentInterruption() = outer;
    }

    void rethrowFailure() const
    {
        if (failure_)
            std::rethrow_exception(failure_);
    }

private:
    void runTasks(Scratch& scratch)
    {
        const bool isCaller = std::this_thread::get_id() == caller_;
        if (isCaller)
            callerHasJoined_ = true;
        for (int index = next_++; index < count_ && !failed_; index = next_++)
        {
            checkInterruption();
            const Scratch::Scope scope(scratch);
            task_(index, scratch);
            ++done_;
        }
        // Only the caller can poll for an interruption, so it stays until the last task ends. Another
        // thread that left before the caller came could take the caller's turn as a worker.
        if (interruption_ != nullptr)
            waitInterruptibly(
                [&] { return done_ == count_ || failed_ || (!isCaller && callerHasJoined_); });
    }

    const int count_;
    const Workers::Task& task_;
    detail::InterruptionScope* const interruption_ = currentInterruption();
    const std::thread::id caller_ = std::this_thread::get_id();
    std::atomic<bool> callerHasJoined_{false};
    std::atomic<int> next_{0};
    std::atomic<int> done_{0};
    std::atomic<bool> failed_{false};
    std::mutex failureMutex_;
    std::exception_ptr failure_;
};

} // namespace

void leaveThreadPool()
{
    usesThreadPool = false;
}

void Workers::run(int tasks, const Task& task, int maxWorkers)
{
    // With a turn for every thread, the caller is sure to get one.
    const bool needsCaller = tasks > 1 && currentInterruption() != nullptr;
    const int threads = usesThreadPool ? getNumThreads() : 1;
    const int workers =
        std::max(1, std::min({needsCaller ? maxWorkers : tasks, maxWorkers, threads}));
    if (scratch_.size() < static_cast<size_t>(workers))
        scratch_.resize(workers);

    TaskList list(tasks, task);
    if (workers == 1)
        list.work(scratch_[0]);
    else
        parallel_for_(
            Range(0, workers), [&](const Range& range) { list.work(scratch_[range.start]); },
            workers);
    list.rethrowFailure();
}

} // namespace cv::ximgproc::fbf
