// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/pairs/probe.hpp"

#include "rows/fetch.hpp"

namespace cv::ximgproc::fbf {

namespace {

// The mean range weight of a pixel's neighbours, from a few on each of three rows.
double meanWeight(const Job& job, Point pixel, int margin)
{
    constexpr int kSide = 4;
    const Image& guide = job.pixels.frames[job.pixels.centre].guide;
    const int channels = guide.parent.channels();
    uchar centre[4];
    uchar buffer[4 * (2 * kMaxPairRadius + 1)];
    std::copy_n(fetchRow(guide, pixel, 1, buffer), channels, centre);
    const auto rate = static_cast<float>(-0.5 / std::pow(std::max(job.kernel.width, 0.1), 2));
    float sum = 0;
    for (const int dy : {-(margin + 1) / 2, 0, (margin + 1) / 2})
    {
        const uchar* row = fetchRow(guide, pixel + Point(-margin, dy), 2 * margin + 1, buffer);
        for (const int dx : {-margin, -(margin + 2) / 3, (margin + 2) / 3, margin})
        {
            int distance = 0;
            for (int c = 0; c < channels; ++c)
                distance += std::abs(row[(margin + dx) * channels + c] - centre[c]);
            sum += std::exp(std::max(rate * distance * distance, -20.0F));
        }
    }
    return sum / (3 * kSide);
}

} // namespace

bool needsManyRepairs(const Job& job, const PairSchedule& schedule, const Trust& trust)
{
    // In perf/kernels, pairs in float are slower than in 16 bits by a quarter of an exact tap,
    // and a repair costs two or three exact pixels.
    constexpr double kMostRepairs = 0.1;
    constexpr int kPixelsPerProbe = 1024;
    const double needed = trust.floor + trust.slope * std::min(job.kernel.width, 128.0) / 2;
    if (needed <= 1.5)
        return false;
    const Size size = job.pixels.size();
    const int probes =
        static_cast<int>(std::clamp(1.0 * size.width * size.height / kPixelsPerProbe, 8.0, 48.0));
    int failures = 0;
    for (int i = 0; i < probes; ++i)
    {
        // Steps of the golden ratio spread any number of places evenly.
        const Point pixel(static_cast<int>(std::fmod((i + 0.5) * 0.6180339887, 1) * size.width),
                          static_cast<int>((i + 0.5) / probes * size.height));
        failures += 1 + schedule.weight * meanWeight(job, pixel, schedule.margin) < needed ? 1 : 0;
    }
    return failures > 1 + kMostRepairs * (probes - 1);
}

} // namespace cv::ximgproc::fbf
