// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_BUDGET_HPP
#define OPENCV_FASTBILATERAL_ENGINES_BUDGET_HPP

#include "engines/job.hpp"
#include "range/fits/cosine_fit.hpp"

namespace cv::ximgproc::fbf {

// What rounding adds to a sum of Fourier terms, relative to the function's peak.
constexpr double roundingNoise(bool inDouble)
{
    return inDouble ? 1e-14 : 1.5e-6;
}

// The error that a result may have, and what follows from it. All in the source's working units.
//
// The error follows from the source's own span. The other figures cover all that a window can read,
// so a border or a parent can make a job harder, but never allows it more. An engine that cannot
// keep the budget makes no offer.
struct Budget
{
    // The part of the error that a Fourier fit may cause. The rest is for the spatial kernel.
    static constexpr double kFitShare = 1 / 3.0;
    // The part that is set aside if doubles are read as float.
    static constexpr double kRoundingShare = 0.05;

    double error = 0;     // at any pixel, from all causes together
    double spread = 0;    // the largest difference in value between pixels that mix noticeably
    double moment = 0;    // the largest weight * difference of one neighbour
    double deviation = 0; // the largest standard deviation of the values that one pixel averages

    // `tolerance` is a fraction of the span; 0 asks for the accuracy promise.
    Budget(const Job& job, double tolerance);

    // Whether even a plain sum in float would round too much.
    bool needsDoubles() const { return error < 1e-5 * spread; }

    // The radius at which an exact sum may stop, if its weights have this relative error.
    double exactRadius(const Job& job, double weightError) const;

    // A fit good enough that only pixels with next to no neighbours need recomputing. Its maxOrder
    // is left to the caller. `noise` is a roundingNoise.
    FitRequest fitRequest(const Job& job, double noise) const;

    // Believes a pixel if a fit with these errors cannot have moved it by more than its share of the
    // budget. Without a fit of the moment, momentError is negative.
    Trust trust(const Job& job, double kernelError, double momentError, double noise) const;

    // Whether terms in float would leave pixels to recompute that weigh more than so many centres.
    bool termsNeedDoubles(const Job& job, double noise = roundingNoise(false),
                          double centres = 16) const;

    // Whether terms, in double if need be, leave most pixels right.
    bool allowsTerms(const Job& job) const;
};

} // namespace cv::ximgproc::fbf

#endif
