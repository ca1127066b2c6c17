// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_RANGE_KERNEL_HPP
#define OPENCV_FASTBILATERAL_RANGE_KERNEL_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// The weight of a neighbour as a function of its distance in value. The peak, at zero, is 1.
struct RangeKernel
{
    int shape = FBF_RANGE_GAUSSIAN;
    double width = 1;          // sigmaColor
    std::vector<double> table; // for FBF_RANGE_TABLE: the weights at multiples of the width

    double operator()(double distance) const;

    // The distance past which the weight stays at or under `weight`.
    double support(double weight) const;

    // The largest distance * weight up to `range`: the most that a neighbour can move a pixel.
    double largestMoment(double range) const;

    bool operator==(const RangeKernel& other) const
    {
        return shape == other.shape && width == other.width && table == other.table;
    }
};

} // namespace cv::ximgproc::fbf

#endif
