// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PLAN_FITTED_PLAN_HPP
#define OPENCV_FASTBILATERAL_PLAN_FITTED_PLAN_HPP

#include "engines/offer.hpp"
#include "engines/workspace.hpp"
#include "engines/budget.hpp"
#include "plan/settings.hpp"

namespace cv::ximgproc::fbf {

// FBF_METHOD_FOURIER and FBF_METHOD_POLYNOMIAL, for a one-channel guide under the whole Gaussian.
// The budget is that of the accuracy promise, whatever the tolerance in the settings.
Filtering planFitted(const Job& job, const Settings& settings, const Budget& budget,
                     Workspace& workspace);

// FastBilateralFilter::fitKernel, with its arguments already checked.
Ptr<RangeKernelFit> fitKernel(const Settings& settings, double range, bool integerValues);

} // namespace cv::ximgproc::fbf

#endif
