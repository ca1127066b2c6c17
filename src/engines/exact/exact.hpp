// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_EXACT_EXACT_HPP
#define OPENCV_FASTBILATERAL_ENGINES_EXACT_EXACT_HPP

#include "engines/offer.hpp"
#include "engines/workspace.hpp"
#include "engines/budget.hpp"

namespace cv::ximgproc::fbf {

// The weighted sum over every pixel of the window. It serves every job.
Offer exactOffer(const Job& job, const Budget& budget, Workspace& workspace);
Fallback exactFallback(const Job& job, const Budget& budget, Workspace& workspace);

} // namespace cv::ximgproc::fbf

#endif
