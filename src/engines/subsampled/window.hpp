// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_WINDOW_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_WINDOW_HPP

#include "engines/job.hpp"

namespace cv::ximgproc::fbf {

// The standard deviation of a whole Gaussian that weighs as much as one frame of the job's window.
// A disc is no wider for having a wider Gaussian.
inline double effectiveSigma(const Job& job)
{
    return std::sqrt(1 / (2 * CV_PI * job.centreShare() * job.pixels.totalWeight()));
}

// A job's Gaussian, cut at a radius in each of its frames.
struct SampledWindow
{
    const Job& job;
    double radius;

    Footprint footprint() const { return job.footprint(radius); }
    int reach() const { return footprint().margin; }
    // Samples are spread over the whole circle, and then dropped from what a square leaves out of it.
    double pixelCount() const { return (CV_PI * radius * radius + 1) * job.pixels.frameCount(); }
    double weight() const { return std::min(1 / job.centreShare(), pixelCount()); }
};

} // namespace cv::ximgproc::fbf

#endif
