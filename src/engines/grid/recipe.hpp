// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_RECIPE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_RECIPE_HPP

#include "engines/exact/recipe.hpp"
#include "engines/grid/shape.hpp"
#include "engines/grid/tables/value_fold.hpp"

namespace cv::ximgproc::fbf {

struct GridRecipe
{
    GridShape shape;
    Trust trust;
    Footprint repairFootprint;
    Precision repairPrecision;
    // Taken from a joint source, so that values far from zero keep their precision.
    double sourceMiddle;
    const ValueFold* fold = nullptr; // if set, the tables cover the folded values only

    GridRecipe(const Job& job, const GridShape& gridShape, const Trust& trustInFit,
               const ExactRecipe& repair)
        : shape(gridShape), trust(trustInFit), repairFootprint(repair.footprint),
          repairPrecision(repair.precision),
          sourceMiddle(job.pixels.source.low + job.pixels.source.span() / 2)
    {
    }
};

} // namespace cv::ximgproc::fbf

#endif
