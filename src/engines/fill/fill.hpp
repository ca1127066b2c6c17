// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_FILL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_FILL_HPP

#include "engines/job.hpp"
#include "support/workers.hpp"

namespace cv::ximgproc::fbf {

// With the whole Gaussian, a hole is filled if a known pixel lies within this many sigmaSpace.
constexpr double kFillReach = 2.5;

// The error that is promised, as a fraction of the source's span.
constexpr double kFillTolerance = 1 / 128.0;

// Sets each missing pixel of a joint job to the mean of the known pixels around it, under the weight
// spatial * (range + 1e-4). Leaves the rest of dst, and the pixels that it cannot fill, as they are.
void fillMissing(const Job& job, double tolerance, Mat& dst, Workers& workers);

// The same for every pixel of `guide`, over which the job's pixels are spread as cv::resize would. The
// job's guide operand must cover its values, and sigmaSpace counts its pixels. A pixel that cannot be
// filled becomes NaN or, in an integer type, 0.
void fillEnlarged(const Job& job, const Image& guide, Mat& dst, Workers& workers);

} // namespace cv::ximgproc::fbf

#endif
