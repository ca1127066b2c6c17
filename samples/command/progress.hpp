// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_COMMAND_PROGRESS_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_COMMAND_PROGRESS_HPP

#include <opencv2/core.hpp>

#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <mutex>
#include <string>
#include <thread>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

// One line on a terminal, which appears once the work has taken a second, and is wiped at its end.
class Progress
{
public:
    using Clock = std::chrono::steady_clock;

    Progress(std::string subject, Clock::time_point start)
        : subject_(std::move(subject)), start_(start)
    {
        // A descriptor of its own, as CodecMessages diverts the standard one.
        terminal_ = isatty(2) != 0 ? fdopen(dup(2), "w") : nullptr;
        if (terminal_ != nullptr)
            ticker_ = std::thread([this] { tick(); });
    }

    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;

    ~Progress()
    {
        if (terminal_ == nullptr)
            return;
        show("");
        wake_.notify_one();
        ticker_.join();
        std::fclose(terminal_);
    }

    void show(const std::string& stage)
    {
        const std::lock_guard lock(mutex_);
        stage_ = stage;
    }

private:
    void tick()
    {
        std::unique_lock lock(mutex_);
        int width = 0;
        for (; !stage_.empty(); wake_.wait_for(lock, std::chrono::milliseconds(200)))
            if (const double seconds = std::chrono::duration<double>(Clock::now() - start_).count();
                seconds >= 1)
            {
                const std::string line =
                    cv::format("%s%s, %.0f s", subject_.c_str(), stage_.c_str(), seconds);
                width = std::max(width, static_cast<int>(line.size()));
                std::fprintf(terminal_, "\r%-*s", width, line.c_str());
                std::fflush(terminal_);
            }
        if (width > 0)
            std::fprintf(terminal_, "\r%*s\r", width, "");
    }

    std::string subject_, stage_ = "reading";
    Clock::time_point start_;
    std::FILE* terminal_ = nullptr;
    std::mutex mutex_;
    std::condition_variable wake_;
    std::thread ticker_;
};

#endif
