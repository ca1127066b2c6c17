// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_SCHEDULE_SCHEDULE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_SCHEDULE_SCHEDULE_HPP

#include "engines/grid/sequence/batch.hpp"
#include "engines/grid/recipe.hpp"

namespace cv::ximgproc::fbf {

// Filters whole frames with one set of tables, in the tiles that the threads finish soonest.
template <typename T>
void filterWhole(const GridBatch& batch, const GridRecipe& recipe, const TermTables<T>& tables,
                 Workers& workers);

// Makes one of GridBatch::nodes.
template <typename T>
void keepFrame(const Pixels& pixels, int frame, const GridRecipe& recipe,
               const TermTables<T>& tables, Mat& nodes, Workers& workers);

} // namespace cv::ximgproc::fbf

#endif
