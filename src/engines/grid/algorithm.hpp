// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_ALGORITHM_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_ALGORITHM_HPP

#include "engines/grid/sequence/batch.hpp"
#include "engines/grid/recipe.hpp"
#include "engines/grid/schedule/tile_queue.hpp"

namespace cv::ximgproc::fbf {

// Spreads the terms of each pixel onto a coarse grid, blurs the grid and reads it back. Tiles start at
// a corner of a cell, and give the same bits however the image is cut and the frames are batched.
template <typename T>
void filterOnGrid(const GridBatch& batch, const GridRecipe& recipe, const TermTables<T>& tables,
                  const Rect& tile, Scratch& scratch, const TileQueue::Claim& claim = {});

// The same for a single frame, without the slice. Its dst gets the nodes, for GridBatch::nodes.
template <typename T>
void keepOnGrid(const GridBatch& frame, const GridRecipe& recipe, const TermTables<T>& tables,
                const Rect& tile, Scratch& scratch, const TileQueue::Claim& claim);

} // namespace cv::ximgproc::fbf

#endif
