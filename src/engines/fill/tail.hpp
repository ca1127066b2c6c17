// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_TAIL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_TAIL_HPP

#include "engines/fill/lattice.hpp"
#include "engines/job.hpp"

#include <array>

namespace cv::ximgproc::fbf {

// Upper bounds on the spatial weight of the source's pixels outside a rectangle, over all frames.
class Tail
{
public:
    Tail(const Job& job, Point2d spacing);

    // Outside `summed`, which is in the source's pixels, for any hole in the box.
    double outside(const Lattice& lattice, const Rect& summed, const Rect& box) const;

    // Further than this along either axis.
    double beyond(double radius) const;

    // A radius of `least` or more, beyond which lies at most this weight.
    double radiusLeaving(double weight, double least) const;

private:
    static constexpr int kStepsPerSigma = 16;
    static constexpr int kSteps = static_cast<int>(kGaussianReach) * kStepsPerSigma;

    int stepAt(double distance) const
    {
        return static_cast<int>(std::min<double>(distance * stepsPerPixel_, kSteps));
    }

    double stepsPerPixel_;

    // The weight of the half plane that starts so many steps to the side of a hole, and above it.
    std::array<double, kSteps + 1> beside_ = {};
    std::array<double, kSteps + 1> above_ = {};
};

} // namespace cv::ximgproc::fbf

#endif
