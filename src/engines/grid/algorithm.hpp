// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_ALGORITHM_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_ALGORITHM_HPP

#include "engines/grid/shape.hpp"
#include "engines/grid/tile_queue.hpp"
#include "engines/grid/value_fold.hpp"
#include "engines/job.hpp"
#include "engines/taps/tap_kernels.hpp"

namespace cv::ximgproc::fbf {

struct GridRecipe
{
    GridShape shape;
    Trust trust;
    int repairRadius = 0;
    Precision repairPrecision = Precision::Full;
    const ValueFold* fold = nullptr; // if set, the tables cover the folded values only
};

// Spreads the terms of each pixel onto a coarse grid, blurs the grid and reads it back. Tiles that start
// at a corner of a cell give the same bits however the image is cut.
template <typename T>
void filterOnGrid(const Job& job, const GridRecipe& recipe, const TermTables<T>& tables,
                  const Rect& tile, Mat& dst, Scratch& scratch, const TileQueue::Claim& claim = {});

} // namespace cv::ximgproc::fbf

#endif
