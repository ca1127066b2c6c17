// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// What a program's own FastBilateralFilter does about the later settings, if it overrides none of this.

#include "precomp.hpp"

namespace cv::ximgproc {

void FastBilateralFilter::setMissingValue(double value)
{
    if (!std::isnan(value))
        CV_Error(Error::StsNotImplemented, "this filter does not implement setMissingValue");
}

double FastBilateralFilter::getMissingValue() const
{
    return std::numeric_limits<double>::quiet_NaN();
}

void FastBilateralFilter::setFillMissing(bool fill)
{
    if (fill)
        CV_Error(Error::StsNotImplemented, "this filter does not implement setFillMissing");
}

bool FastBilateralFilter::getFillMissing() const
{
    return false;
}

void FastBilateralFilter::filterMasked(InputArray src, InputArray mask, OutputArray dst,
                                       InputArray joint)
{
    if (!mask.empty())
        CV_Error(Error::StsNotImplemented, "this filter does not implement filterMasked");
    filter(src, dst, joint);
}

void FastBilateralFilter::setWindowShape(int shape)
{
    if (shape != FBF_WINDOW_DISC)
        CV_Error(Error::StsNotImplemented, "this filter does not implement setWindowShape");
}

int FastBilateralFilter::getWindowShape() const
{
    return FBF_WINDOW_DISC;
}

} // namespace cv::ximgproc
