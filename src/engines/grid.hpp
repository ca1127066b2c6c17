// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_HPP

#include "engines/job.hpp"
#include "engines/tap_kernels.hpp"
#include "engines/term_tables.hpp"
#include "engines/value_fold.hpp"
#include "support/workers.hpp"

namespace cv::ximgproc::fbf {

struct GridShape
{
    int cell = 1;       // in pixels
    int blurRadius = 0; // in cells

    // The cells on each side whose pixels can reach a tile: the blur's, and one for each spline.
    int marginCells() const { return blurRadius + 2; }

    Rect areaRead(const Rect& tile) const
    {
        const Size wholeCells(roundUp(tile.width, cell), roundUp(tile.height, cell));
        return grown(Rect(tile.tl(), wholeCells), marginCells() * cell);
    }

    // The standard deviation, in cells, that the two splines leave for the blur to add.
    static double blurSigma(double sigmaSpace, int cell);
};

struct GridRecipe
{
    GridShape shape;
    CosineFit fit;
    GuideLevels levels;
    Trust trust;
    int repairRadius = 0;
    Precision repairPrecision = Precision::Full;
    const ValueFold* fold = nullptr; // if set, the fit and the levels cover the folded values only
};

inline TermLayout termLayout(const Job& job, int order)
{
    return {order, job.pixels.joint || job.pixels.hasNonFinite};
}

// Spreads the Fourier terms of each pixel onto a coarse grid, blurs the grid and reads it back.
template <typename T>
class GridEngine
{
public:
    GridEngine(const Job& job, const GridRecipe& recipe)
        : job_(job), recipe_(recipe),
          terms_(recipe.fit, termLayout(job, recipe.fit.order()), recipe.levels)
    {
    }

    // Tiles that start at a corner of a cell give the same bits however the image is cut.
    void filter(const Rect& tile, Mat& dst, Scratch& scratch) const;

private:
    const Job& job_;
    const GridRecipe& recipe_;
    TermTableStore<T> terms_;
};

} // namespace cv::ximgproc::fbf

#endif
