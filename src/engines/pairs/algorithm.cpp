// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The weight of p for q is that of q for p. So each row is paired only with itself and the rows below
// it, and every weight goes to the sums of both pixels. A row is whole once it has been the upper one.
// In a sequence, the pixels of the other frames add to the upper row's sums alone.

#include "engines/pairs/algorithm.hpp"

#include "engines/pairs/fixed_rows.hpp"
#include "engines/pairs/float_rows.hpp"

namespace cv::ximgproc::fbf {

namespace {

template <typename Rows>
void filterWith(Rows rows, const PairSchedule& schedule, const Rect& tile)
{
    const int margin = schedule.margin;
    for (int y = tile.y - margin; y < tile.y; ++y)
        rows.push(y);
    for (int y = tile.y - margin; y < tile.br().y; ++y)
    {
        rows.push(y + margin);
        for (size_t i = 0; i < schedule.passes.size(); ++i)
        {

            // A row above the tile matters only to the rows inside it.
            const PairSchedule::Pass& pass = schedule.passes[i];
            if (y + pass.dy + pass.rows > tile.y)
                rows.addPairs(i);
        }
        if (y >= tile.y)
            rows.write(y);
        else
            rows.skip();
    }
}

} // namespace

void filterPairs(const Job& job, const PairRecipe& recipe, const Rect& tile, Mat& dst,
                 Scratch& scratch)
{
    const PairSchedule& schedule = recipe.schedule;

    if (recipe.fixed)
        filterWith(FixedRows(job, recipe, *recipe.fixed, tile, dst, scratch), schedule, tile);
    else
        filterWith(FloatRows(job, recipe, tile, dst, scratch), schedule, tile);
}

} // namespace cv::ximgproc::fbf
