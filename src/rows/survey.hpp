// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_SURVEY_HPP
#define OPENCV_FASTBILATERAL_ROWS_SURVEY_HPP

#include "rows/image.hpp"
#include "support/workers.hpp"

namespace cv::ximgproc::fbf {

// The lowest and highest of some finite values; low > high while there are none.
struct ValueRange
{
    double low = std::numeric_limits<double>::infinity();
    double high = -std::numeric_limits<double>::infinity();
    bool hasNonFinite = false;

    bool empty() const { return low > high; }

    void include(const ValueRange& other)
    {
        low = std::min(low, other.low);
        high = std::max(high, other.high);
        hasNonFinite = hasNonFinite || other.hasNonFinite;
    }
};

struct SurveyedImage
{
    Image image;
    ValueRange own;
    ValueRange reachable; // with what windows read of the parent and the border

    SurveyedImage(const Mat& pixels, int borderType, int radius, Workers& workers);
};

} // namespace cv::ximgproc::fbf

#endif
