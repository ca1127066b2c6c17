// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TAPS_FIXED_WEIGHT_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TAPS_FIXED_WEIGHT_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// The Gaussian weight in 16-bit lanes, as a fraction of 15 bits.
//
// exp(-t) is the 32nd power of exp(-t / 32), which is close to a parabola:
//
//     kUnit * weight = (root^2 + kLift)^32, with root = max(kPeak - kSlope * t, 0)
//
// t is the sum of a spatial and a range term, so a tap's spatial weight only lowers its peak.
struct FixedGaussian
{
    // doc/tools/fit_fixed_weight.py fits these, and measures the errors below.
    static constexpr int kPeak = 23880;
    static constexpr int kLift = 14941;
    static constexpr double kSlope = 691.76;
    static constexpr int kSquarings = 5;
    // Under 1, so that 24 products of a weight and a difference in steps fit in a sum.
    static constexpr double kUnit = 0.66;

    // With all rounding, a weight w is off by at most relativeError * w + kAbsoluteError, where the
    // distance is off by 1 to 6 steps.
    static constexpr double kAbsoluteError = 4.5e-5;
    static constexpr double relativeError(double steps) { return 3.5e-3 + 5.9e-4 * (steps - 1); }

    // A distance in these steps, squared, is kSlope * t.
    static double stepsPerSigma() { return std::sqrt(kSlope * 0x1p15 / 2); }

    // From this many sigmas on, the weight is exactly zero.
    static constexpr double kReach = 4.8;
    // Under this sigma, one level is out of reach already, and the rate would overflow.
    static constexpr double kNarrowest = 0.15;

    // A distance in steps is min(distance, limit) * multiplier * fraction.
    ushort limit = 0;
    short multiplier = 1;
    short fraction = 0;

    FixedGaussian() = default;

    // For distances in levels times `scale`. Either the reach or the largest distance, so scaled,
    // must be under 2^15.
    FixedGaussian(double sigma, int scale)
    {
        sigma = std::max(sigma, kNarrowest);
        const double rate = stepsPerSigma() / (sigma * scale);
        multiplier = static_cast<short>(std::floor(rate * 1.0001) + 1);
        fraction = static_cast<short>(cvRound(0x1p15 * rate / multiplier));
        limit = static_cast<ushort>(std::min(std::ceil(kReach * sigma * scale), 0x1p15 - 1));
        CV_DbgAssert(limit * multiplier < 1 << 15);
    }

    // For the spatial weight 2^-decay.
    static short peakAt(double decay)
    {
        return static_cast<short>(cvRound(std::max(kPeak - kSlope * CV_LOG2 * decay, 0.0)));
    }
};

} // namespace cv::ximgproc::fbf

#endif
