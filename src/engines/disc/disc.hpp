// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_DISC_DISC_HPP
#define OPENCV_FASTBILATERAL_ENGINES_DISC_DISC_HPP

#include "engines/offer.hpp"
#include "engines/workspace.hpp"
#include "engines/budget.hpp"

namespace cv::ximgproc::fbf {

// Up to this radius, the blur in float rounds by no more than roundingNoise.
constexpr int kShortSum = 128;

// Fourier terms of the range kernel, each blurred under OpenCV's disc: for one guide channel and d > 0.
// The cost grows with the radius and not with the area. The fallback serves if no fit is close enough.
Offer discOffer(const Job& job, const Budget& budget, const Fallback& fallback,
                Workspace& workspace);

// The same with the given fit, which must cover the differences within a window.
Filtering planDisc(const Job& job, const Budget& budget, const CosineFit& fit, const Trust& trust,
                   bool inDouble, Workspace& workspace);

} // namespace cv::ximgproc::fbf

#endif
