// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_SUBSAMPLED_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_SUBSAMPLED_HPP

#include "engines/subsampled/algorithm.hpp"
#include "engines/workspace.hpp"
#include "plan/budget.hpp"
#include "plan/settings.hpp"

namespace cv::ximgproc::fbf {

// The subsampled engine, with an error that holds as a root mean square.
struct SamplingPlan
{
    SubsampledRecipe recipe;
    double costPerPixel = 0; // on a typical photograph; infinite if the error is out of reach

    SamplingPlan(const Job& job, const Settings& settings, const Budget& budget);

    Task task(const Job& job, Workspace& workspace) const;
};

} // namespace cv::ximgproc::fbf

#endif
