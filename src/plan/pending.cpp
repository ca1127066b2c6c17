// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "plan/fitted_plan.hpp"

#include <cstdlib>

double tuned(const char* name, double value)
{
    const char* text = std::getenv(name);
    return text != nullptr ? std::atof(text) : value;
}

namespace cv::ximgproc::fbf {

__attribute__((weak)) Task planFitted(const Job&, const Settings&, const Budget&, Workspace&)
{
    CV_Error(Error::StsNotImplemented, "this fit or blur is not implemented");
}

__attribute__((weak)) Ptr<RangeKernelFit> fitKernel(const Settings&, double, bool)
{
    CV_Error(Error::StsNotImplemented, "fitKernel is not implemented");
}

} // namespace cv::ximgproc::fbf
