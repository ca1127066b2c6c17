// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_SCHEDULE_COST_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_SCHEDULE_COST_HPP

#include "engines/grid/shape.hpp"

namespace cv::ximgproc::fbf {

// What the cost of a grid depends on.
struct GridLoad
{
    GridShape shape;
    double terms = 0;
    bool bells = false;
    bool inDouble = false;
    bool keepsNodes = false; // from one frame of a sequence to the next
};

// Nanoseconds for each pixel of a tile, with the tile's margin.
double gridCost(const Pixels& pixels, const GridLoad& load, Size tile);

// Nanoseconds for each pixel of the image, to make the tables.
double tableCost(const Pixels& pixels);

} // namespace cv::ximgproc::fbf

#endif
