// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_DISC_ALGORITHM_HPP
#define OPENCV_FASTBILATERAL_ENGINES_DISC_ALGORITHM_HPP

#include "engines/disc/fixed_recipe.hpp"
#include "engines/taps/tap_kernels.hpp"
#include "range/fits/cosine_fit.hpp"
#include "support/scratch.hpp"

namespace cv::ximgproc::fbf {

struct DiscRecipe
{
    // With the moment, the source is its own guide, and the guide's terms give the numerator too.
    CosineFit fit;
    Trust trust;
    Footprint footprint;
    Precision repairPrecision = Precision::Full;
};

// A tile's bits do not depend on where it starts or ends along the vertical.
template <typename T>
void filterUnderDisc(const Job& job, const DiscRecipe& recipe, const Rect& tile, Mat& dst,
                     Scratch& scratch);

void filterUnderDisc(const Job& job, const FixedDiscRecipe& recipe, const Rect& tile, Mat& dst,
                     Scratch& scratch);

} // namespace cv::ximgproc::fbf

#endif
