// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PLAN_BUDGET_HPP
#define OPENCV_FASTBILATERAL_PLAN_BUDGET_HPP

#include "engines/job.hpp"
#include "range/fits/cosine_fit.hpp"

namespace cv::ximgproc::fbf {

// The error that a result may have, and what follows from it. All in the source's working units.
struct Budget
{
    // The part of the error that a Fourier fit may cause. The rest is for the spatial kernel.
    static constexpr double kFitShare = 1 / 3.0;

    double error = 0;     // at any pixel, from all causes together
    double span = 0;      // of the source's own finite values
    double spread = 0;    // the largest difference in value between pixels that mix noticeably
    double moment = 0;    // the largest weight * difference of one neighbour
    double deviation = 0; // the largest standard deviation of the values that one pixel averages

    // `tolerance` is a fraction of the span; 0 asks for the accuracy promise.
    Budget(const Job& job, double sourceSpan, double tolerance);

    // The radius at which an exact sum may stop, if its weights have this relative error.
    double exactRadius(const Job& job, double weightError) const;

    // A fit good enough that only pixels with next to no neighbours need recomputing. Its maxOrder
    // is left to the caller.
    FitRequest fitRequest(const Job& job, bool inDouble) const;

    // Believes a pixel if a fit with these errors cannot have moved it by more than its share of the
    // budget. Without a fit of the moment, momentError is negative.
    Trust trust(const Job& job, double kernelError, double momentError, bool inDouble) const;

    // Whether the rounding of float terms would leave too many pixels to recompute.
    bool termsNeedDoubles(const Job& job) const;
};

} // namespace cv::ximgproc::fbf

#endif
