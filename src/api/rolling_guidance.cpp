// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "api/checks.hpp"

namespace cv::ximgproc {

namespace {

// Only the last pass writes dst, which may hold the source.
template <typename Array>
void roll(FastBilateralFilter& filter, InputArray src, OutputArray dst, int passes)
{
    Array guide;
    Array result;
    for (int pass = 1; pass < passes; ++pass)
    {
        filter.filter(src, result, guide);
        cv::swap(guide, result);
    }
    result.release();
    filter.filter(src, dst, guide);
}

} // namespace

void fastRollingGuidanceFilter(InputArray src, OutputArray dst, int d, double sigmaColor,
                               double sigmaSpace, int numOfIter, int borderType)
{
    CV_INSTRUMENT_REGION();

    const Ptr<FastBilateralFilter> filter = createFastBilateralFilter(d, sigmaColor, sigmaSpace);
    fbf::checkBorder(borderType);
    if (numOfIter < 0)
        fbf::refuse("numOfIter", std::to_string(numOfIter), "0 or more");

    // A result has no parent to guide the pixels of the source's.
    filter->setBorderType(borderType | BORDER_ISOLATED);
    if (numOfIter == 0)
        filter->setSigmaColor(0);
    if (src.isUMat())
        roll<UMat>(*filter, src, dst, numOfIter);
    else
        roll<Mat>(*filter, src, dst, numOfIter);
}

} // namespace cv::ximgproc
