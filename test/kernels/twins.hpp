// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Each vector kernel is held to a plain scalar twin. OpenCV picks the instruction set as it loads, so
// .ci/cpu_paths.sh runs these tests again with OPENCV_CPU_DISABLE for each of the narrower ones.

#ifndef OPENCV_FASTBILATERAL_TEST_KERNELS_TWINS_HPP
#define OPENCV_FASTBILATERAL_TEST_KERNELS_TWINS_HPP

#include "plan/jobs.hpp"

#include <gtest/gtest.h>

namespace cv::ximgproc::fbf {

// The rounded product of two fractions of 15 bits, with nothing wrapped around or saturated.
inline int product15(int a, int b)
{
    return static_cast<int>(std::floor((1.0 * a * b + 0x1p14) / 0x1p15));
}

// What a few roundings of T come to.
template <typename T>
constexpr double kRounding = std::is_same_v<T, float> ? 2e-6 : 1e-13;

class Twin : public testing::Test
{
protected:
    // Aligned values from low to high. A quarter of them are the two ends.
    template <typename T>
    T* draw(size_t count, double low, double high)
    {
        T* values = scratch.take<T>(count);
        for (size_t i = 0; i < count; ++i)
        {
            const int kind = rng.uniform(0, 8);
            values[i] = saturate_cast<T>(kind == 0   ? low
                                         : kind == 1 ? high
                                                     : low + rng.uniform(0.0, 1.0) * (high - low));
        }
        return values;
    }

    template <typename T>
    T* zeros(size_t count)
    {
        return scratch.takeZeros<T>(count);
    }

    // A job for an 8-bit image that has every level.
    Job jobFor(int d, double sigmaColor, double sigmaSpace, int channels = 1)
    {
        Mat image(64, 64, CV_8UC(channels));
        rng.fill(image, RNG::UNIFORM, 0, 256);
        const Settings settings{d, sigmaColor, sigmaSpace};
        Workers workers;
        const SurveyedFrame frame(image, Mat(), settings, workers);
        return makeJobs({{&frame}}, settings).front();
    }

    RNG rng{1};
    Scratch scratch;
};

} // namespace cv::ximgproc::fbf

#endif
