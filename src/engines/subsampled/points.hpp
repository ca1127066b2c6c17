// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_POINTS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_POINTS_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// Points in a disc around the origin, one to a unit of area, spread as FastBilateralSampling says.
// Every place is equally likely to get one, so a sum over them has no bias.
std::vector<Point2d> scatterPoints(int sampling, double radius, RNG& rng);

} // namespace cv::ximgproc::fbf

#endif
