// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/fill/recipe.hpp"

#include "engines/fill/fill.hpp"
#include "engines/fill/fill_kernels.hpp"
#include "rows/depth.hpp"

namespace cv::ximgproc::fbf {

namespace {

// In sigmaSpace. Beyond it lies about a ten-thousandth of the spatial weight.
constexpr double kNearSigmas = 4.25;

Pixels guideAlone(const Pixels& pixels, const Image& guide)
{
    Pixels alone;
    alone.frames = {{guide, guide}};
    alone.hasMissing = isFloatDepth(guide.parent.depth());
    alone.guide = alone.source = pixels.guide;
    return alone;
}

} // namespace

FillRecipe::FillRecipe(const Job& job, const Image& guide, double error)
    : guides(guideAlone(job.pixels, guide)), lattice(job.pixels.size(), guides.size()),
      tail(job, lattice.spacing),
      inDouble(job.pixels.doubles || error < 1e-5 * job.pixels.source.span()),
      // A relative error in the weights moves a mean by at most that part of half of the range.
      precision(!inDouble && kFineError * job.pixels.source.span() / 2 <= 0.6 * error
                    ? Precision::Fine
                    : Precision::Full),
      // Between the pixels of an uneven lattice, the nearest may be a little further than kFillReach.
      reach((lattice.spacing == Point2d(1, 1) ? kFillReach : 3) * job.sigmaSpace),
      reachDecay(0.5 / CV_LOG2 * std::pow(std::min(reach / job.sigmaSpace, 3.0), 2) * (1 + 1e-6)),
      nearRadius(kNearSigmas * job.sigmaSpace), widestRadius(job.windowRadius), error_(error),
      span_(job.pixels.source.span()), farTail_(tail.beyond(nearRadius))
{
    // A hole that is in reach has at least the floor of one pixel's weight.
    const double leastWeight = 0.98 * kFillFloor * std::exp2(-reachDecay);
    if (job.windowRadius == 0)
        widestRadius = tail.radiusLeaving(limitFor(span_).at(leastWeight), nearRadius);
}

TailLimit FillRecipe::limitFor(double nearRange) const
{
    // The part of the error that the weights leave, which are themselves known only so closely.
    const auto left = [&](double range) {
        return (1 - kFineError) *
               (error_ - (precision == Precision::Fine ? kFineError * range / 2 : error_ / 4));
    };
    // A range that is far under the error allows any tail, and zero must not divide.
    const double least = error_ / 1000;
    const double inverse = 1 / (nearRange + least);
    return {left(span_) / (span_ + least), left(nearRange) * inverse, farTail_ * span_ * inverse};
}

} // namespace cv::ximgproc::fbf
