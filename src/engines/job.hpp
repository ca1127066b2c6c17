// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_JOB_HPP
#define OPENCV_FASTBILATERAL_ENGINES_JOB_HPP

#include "engines/footprint.hpp"
#include "range/kernel.hpp"
#include "rows/pixels.hpp"

namespace cv::ximgproc::fbf {

// The whole Gaussian ends at this many sigmaSpace, where its weight is 3e-56.
constexpr double kGaussianReach = 16;

// The filter to compute, with nothing on how. An engine gets one, with a recipe from the plan.
struct Job
{
    Pixels pixels;
    RangeKernel kernel; // in the guide's working units
    bool euclidean = false;
    double sigmaSpace = 1;
    int windowRadius = 0; // 0 for the whole Gaussian
    bool square = false;  // whether that radius is a square's, and not a disc's

    // Any other window is the product of a row and a column.
    bool hasDisc() const { return windowRadius > 0 && !square; }

    // The share of one pixel in the weight of the whole window, across all frames. No
    // denominator is smaller.
    double centreShare() const;

    // The radius outside which the window weighs at most `weight` times its centre pixel.
    double radiusLeaving(double weight) const;

    // The part of the window within a radius.
    Footprint footprint(double radius) const;

    // The spatial weight is 2 to the power of minus this.
    double decayAt(int frame, double squaredDistance) const;
};

// The radius outside which a Gaussian weighs at most `weight` times its centre pixel.
double gaussianRadius(double sigma, double weight);

// When an approximate result can be believed. With the denominator as a share of the whole window's
// weight, a pixel is recomputed unless denominator >= floor + slope * |change|.
struct Trust
{
    double floor = 0;
    double slope = 0;
};

} // namespace cv::ximgproc::fbf

#endif
