// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_EXACT_RECIPE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_EXACT_RECIPE_HPP

#include "engines/exact/algorithm.hpp"
#include "engines/budget.hpp"

namespace cv::ximgproc::fbf {

// The cheapest sum over the window that stays within a budget.
struct ExactPlan
{
    ExactRecipe recipe;
    bool inDouble = false;
    double costPerPixel = 0;

    ExactPlan(const Job& job, const Budget& budget);
};

} // namespace cv::ximgproc::fbf

#endif
