// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_HELD_LAYOUT_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_HELD_LAYOUT_HPP

#include "engines/subsampled/combs.hpp"
#include "support/tiling.hpp"

#include <array>

namespace cv::ximgproc::fbf {

// Where a tile and its margin lie in memory: [frame][row][plane][phase][column / phases]. A vector
// thus holds pixels that are `phases` apart.
struct HeldLayout
{
    int phases; // 1, 2 or 4
    int reach;  // of the window. What the margin holds beyond it is padding, and gets no weight.
    int leftMargin;
    int width; // with both margins
    ptrdiff_t phaseStride;
    ptrdiff_t rowStride;
    ptrdiff_t frameStride;
    int centreFrame;

    // A cache line holds `lineValues` values.
    HeldLayout(const Job& job, const SubsampledRecipe& recipe, CombShape comb, int phaseCount,
               int planes, int lineValues)
        : phases(phaseCount), reach(job.footprint(recipe.loneRadius).margin),
          leftMargin(comb.overhang(reach)),
          width(roundUp(recipe.tile.width, recipe.segment()) + 2 * leftMargin),
          phaseStride(width / phases), rowStride(roundUp(width * planes, lineValues) | lineValues),
          frameStride(rowStride * (recipe.tile.height + 2 * reach)), centreFrame(job.pixels.centre)
    {
        CV_DbgAssert(leftMargin >= reach && leftMargin % phases == 0 && width % phases == 0);
    }

    int phaseOf(int x) const { return x & (phases - 1); }

    // Of a row's first value, with y = 0 at the top of the tile.
    ptrdiff_t rowAt(int frame, int y) const
    {
        return frame * frameStride + (y + reach) * rowStride;
    }

    // Of the first plane, with (0, 0) at the tile's corner.
    ptrdiff_t indexOf(int frame, Point pixel) const
    {
        CV_DbgAssert(pixel.x >= -leftMargin && pixel.x < width - leftMargin && pixel.y >= -reach);
        const int column = leftMargin + pixel.x;
        return rowAt(frame, pixel.y) + phaseOf(column) * phaseStride + (column >> (phases / 2));
    }

    // From a pixel of this phase to its sample.
    int offset(int phase, int frame, Point step) const
    {
        return static_cast<int>(indexOf(frame, step + Point(phase, 0)) -
                                indexOf(centreFrame, Point(phase, 0)));
    }

    // From a pixel of each phase to the first sample of each comb.
    std::array<std::vector<int>, kPhases> offsets(const CombSet& set) const
    {
        std::array<std::vector<int>, kPhases> result;
        for (int phase = 0; phase < phases; ++phase)
            for (const CombSet::Comb& comb : set.combs)
                result[phase].push_back(offset(phase, comb.frame, comb.first));
        return result;
    }
};

} // namespace cv::ximgproc::fbf

#endif
