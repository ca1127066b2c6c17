// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PLAN_GRID_LAYOUT_HPP
#define OPENCV_FASTBILATERAL_PLAN_GRID_LAYOUT_HPP

#include "engines/grid.hpp"
#include "plan/budget.hpp"

namespace cv::ximgproc::fbf {

// As AVX2 has; plans are the same on every CPU.
constexpr int kTermsPerVector = 8;

// The coarsest grid and the shortest blur that the budget allows.
GridShape gridShape(const Job& job, const Budget& budget);

// The fewest levels for guide values from `low` up that the budget allows.
GuideLevels guideLevels(const Job& job, const Budget& budget, double low, double span);

// What each pixel of a tile costs at this order, with the tile's margin.
double gridCost(const Job& job, const GridShape& shape, int order, Size tile, bool inDouble);

// The tiles that the given threads finish soonest. They start at corners of cells.
Size gridTile(const Job& job, const GridShape& shape, int order, int threads);

} // namespace cv::ximgproc::fbf

#endif
