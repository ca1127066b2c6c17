// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_ALGORITHM_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_ALGORITHM_HPP

#include "engines/pairs/schedule.hpp"
#include "support/scratch.hpp"

#include <optional>

namespace cv::ximgproc::fbf {

struct PairRecipe
{
    PairShape shape;
    PairSchedule schedule;
    std::optional<FixedFormat> fixed; // if set, the sums are in 16 bits, and otherwise in float
    Footprint repairFootprint;
};

// With its margins, a tile is at most kMaxHeldWidth wide. Its bits do not depend on where it starts
// or ends along the vertical.
void filterPairs(const Job& job, const PairRecipe& recipe, const Rect& tile, Mat& dst,
                 Scratch& scratch);

} // namespace cv::ximgproc::fbf

#endif
