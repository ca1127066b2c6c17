// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_LAYOUT_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_LAYOUT_HPP

#include "engines/grid/shape.hpp"
#include "engines/grid/tables.hpp"
#include "plan/budget.hpp"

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

// What the cost of a grid depends on.
struct GridLoad
{
    GridShape shape;
    double terms = 0;
    bool bells = false;
    bool inDouble = false;
};

// What each pixel of a tile costs, with the tile's margin.
double gridCost(const Job& job, const GridLoad& load, Size tile);

// The tiles that the given threads finish soonest. They start at corners of cells.
Size gridTile(const Job& job, const GridLoad& load, int threads);

} // namespace cv::ximgproc::fbf

#endif
