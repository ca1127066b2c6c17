// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_GRID_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_GRID_HPP

#include "engines/offer.hpp"
#include "engines/workspace.hpp"
#include "engines/budget.hpp"

namespace cv::ximgproc::fbf {

// Terms of the range kernel, blurred on a coarse grid: for one guide channel and the whole Gaussian.
// Tiles that would cost more than the fallback are left to it.
Offer gridOffer(const Job& job, const Budget& budget, bool mayUseBells, const Fallback& fallback,
                Workspace& workspace);

// The grid engine over the whole image with the given fit, which must cover the guide's span and,
// unless the job is joint, include the moment.
Filtering planGrid(const Job& job, const Budget& budget, const CosineFit& fit, const Trust& trust,
                   bool inDouble, Workspace& workspace);

// These bound a tile's memory: for each plane, and for all together.
constexpr int kMaxTileTerms = 512;
constexpr int kMaxGridTerms = 4096;

} // namespace cv::ximgproc::fbf

#endif
