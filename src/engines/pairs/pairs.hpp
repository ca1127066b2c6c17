// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_PAIRS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_PAIRS_HPP

#include "engines/offer.hpp"
#include "engines/workspace.hpp"
#include "engines/budget.hpp"

namespace cv::ximgproc::fbf {

// The sum over a small window that computes each weight once for both of its pixels: in 16-bit lanes
// for 8-bit images, and otherwise in float. It serves single images under the Gaussian range kernel.
// What lies beyond the radius `cut` is left out, whatever the budget.
Offer pairsOffer(const Job& job, const Budget& budget, double cut, Workspace& workspace);

} // namespace cv::ximgproc::fbf

#endif
