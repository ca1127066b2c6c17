// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_ALGORITHM_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_ALGORITHM_HPP

#include "engines/subsampled/recipe.hpp"
#include "support/workers.hpp"

namespace cv::ximgproc::fbf {

// The weighted sum over a well-spread subset of the window (Banterle 2012).
void filterSubsampled(const Job& job, const SubsampledRecipe& recipe, Mat& dst, Workers& workers);

} // namespace cv::ximgproc::fbf

#endif
