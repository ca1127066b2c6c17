// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Times fastBilateralFilter and cv::bilateralFilter in turns, on a photograph tiled to 1920x1080.

#include <opencv2/fastbilateral.hpp>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <array>
#include <cstdio>

namespace {

constexpr int kRounds = 15;
using Times = std::array<double, kRounds>;

template <typename Work>
double milliseconds(const Work& work)
{
    cv::TickMeter meter;
    meter.start();
    work();
    meter.stop();
    return meter.getTimeMilli();
}

double median(Times times)
{
    std::sort(times.begin(), times.end());
    return times[kRounds / 2];
}

// Returns whether the two results agree.
bool race(const char* name, const cv::Mat& photograph)
{
    const cv::Size size(1920, 1080);
    cv::Mat image, ours, theirs;
    cv::copyMakeBorder(photograph, image, 0, size.height - photograph.rows, 0,
                       size.width - photograph.cols, cv::BORDER_WRAP);
    Times ourTimes{}, theirTimes{};
    for (int round = 0; round < kRounds; ++round)
    {
        ourTimes[round] =
            milliseconds([&] { cv::ximgproc::fastBilateralFilter(image, ours, 9, 75, 75); });
        theirTimes[round] = milliseconds([&] { cv::bilateralFilter(image, theirs, 9, 75, 75); });
    }
    const double difference = cv::norm(ours, theirs, cv::NORM_INF);
    std::printf(
        "(9, 75, 75) in %s: %.1f ms, OpenCV %.1f ms, %.1f times as fast, at most %.0f apart\n",
        name, median(ourTimes), median(theirTimes), median(theirTimes) / median(ourTimes),
        difference);
    return difference <= 1;
}

} // namespace

int main(int argc, char** argv)
{
    if (argc != 2)
    {
        std::puts("usage: race PHOTOGRAPH");
        return 2;
    }
    const bool gray = race("gray", cv::imread(argv[1], cv::IMREAD_GRAYSCALE));
    const bool colour = race("colour", cv::imread(argv[1], cv::IMREAD_COLOR));
    return gray && colour ? 0 : 1;
}
