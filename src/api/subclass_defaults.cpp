// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// What a program's own FastBilateralFilter does about missing pixels, if it overrides none of this.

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

} // namespace cv::ximgproc
