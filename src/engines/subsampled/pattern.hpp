// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_PATTERN_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_PATTERN_HPP

#include "engines/subsampled/density.hpp"
#include "engines/subsampled/recipe.hpp"

namespace cv::ximgproc::fbf {

// A pixel of the window, which stands for the spatial weight 2^-decay.
struct Sample
{
    int frame;
    Point offset;
    float decay;
};

// The samples that the pixels of one phase share. They are densest where the window weighs most, so
// the number needed does not grow with its width. Where that would be more than one to a pixel, each
// pixel is taken once, with its exact weight. The centre is left out.
using Pattern = std::vector<Sample>;

// The recipe's variety of patterns of one density, for each phase: pattern i is for phase i % kPhases.
// Those from a multiple of kPhases on have the same weights. They are drawn alike for any one seed.
std::vector<Pattern> drawPatterns(const Job& job, const SubsampledRecipe& recipe,
                                  const Density& density, uint64 seed);

} // namespace cv::ximgproc::fbf

#endif
