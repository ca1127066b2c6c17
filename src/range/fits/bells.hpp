// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_RANGE_FITS_BELLS_HPP
#define OPENCV_FASTBILATERAL_RANGE_FITS_BELLS_HPP

#include "precomp.hpp"

#include <optional>

namespace cv::ximgproc::fbf {

// A pixel reads this many bells, those nearest to its value.
constexpr int kBellWindow = 8;

// A Gaussian is the convolution of two narrower ones, and a sum over evenly spaced points t stands in
// for the integral:
//
//     kernel(b - a)           ~ sum of narrow(t - a) wide(b - t)
//     (b - a) kernel(b - a)   ~ sum of narrow(t - a) wide(b - t) (t - a) slope
//
// The slope is that of the regression of b - a on t - a: the kernel's variance over the narrow one's.
// Unlike a Fourier fit's, the error is in proportion to the kernel, so a tiny sum is as good as any.
struct Bells
{
    double spacing = 1;
    double narrowSigma = 1;
    double wideSigma = 1;
    double overhang = 0; // how far the bells must go past each end of a range

    double slope() const { return 1 + std::pow(wideSigma / narrowSigma, 2); }

    // In whole windows.
    double countFor(double range) const
    {
        return kBellWindow * std::ceil(((range + 2 * overhang) / spacing + 1) / kBellWindow);
    }
};

// For a weighted mean, either of b - a itself or, if `joint`, of other values.
struct BellRequest
{
    double sigma = 1;
    double range = 0;
    bool wholeSpacing = false;
    bool joint = false;
    double deviation = 0;   // the largest standard deviation of what is averaged
    double leastWeight = 1; // the share of a itself in the weights, before the kernel
    double error = 0;       // of the mean
};

// The fewest bells that meet the request in float, if any do.
std::optional<Bells> fitBells(const BellRequest& request);

} // namespace cv::ximgproc::fbf

#endif
