// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_DENSITY_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_DENSITY_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// Well-spread samples leave a squared error that falls with this power of their number.
constexpr double kConvergence = 1.25;

// The density of samples at a distance in sigmas, relative to that at the centre. Near pixels are
// the most alike, so this peaks more sharply than the Gaussian, which gains 0.3 dB on photographs.
inline double relativeDensity(double sigmas)
{
    return std::exp(-0.35 * sigmas * sigmas) / (1 + 4 * sigmas);
}

// The samples for each block of a tile that reach a mean squared error with the least work.
// `variances` (CV_64F) are the blocks' squared errors with `pilotCount` samples, as multiples of the
// error that is accepted.
Mat sampleCounts(const Mat& variances, double pilotCount);

} // namespace cv::ximgproc::fbf

#endif
