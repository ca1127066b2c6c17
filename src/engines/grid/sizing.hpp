// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_SIZING_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_SIZING_HPP

#include "engines/grid/shape.hpp"
#include "engines/grid/tables/tables.hpp"
#include "engines/budget.hpp"

namespace cv::ximgproc::fbf {

// The coarsest grid and the shortest blur that leave at least `basisShare` of the budget to the basis.
struct GridSizing
{
    GridShape shape;
    double basisError = 0; // all that they leave

    GridSizing(const Job& job, const Budget& budget, double basisShare);
};

// For guide values from `low` up.
GuideLevels guideLevels(const Job& job, const Budget& budget, double low, double span);

} // namespace cv::ximgproc::fbf

#endif
