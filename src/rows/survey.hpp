// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_SURVEY_HPP
#define OPENCV_FASTBILATERAL_ROWS_SURVEY_HPP

#include "rows/pixels.hpp"
#include "support/workers.hpp"

namespace cv::ximgproc::fbf {

// The lowest and highest value of some pixels that are not missing; low > high while there are none.
struct ValueRange
{
    double low = std::numeric_limits<double>::infinity();
    double high = -std::numeric_limits<double>::infinity();
    bool hasMissing = false;

    bool empty() const { return low > high; }

    void include(const ValueRange& other)
    {
        low = std::min(low, other.low);
        high = std::max(high, other.high);
        hasMissing = hasMissing || other.hasMissing;
    }
};

struct SurveyedImage
{
    Image image;
    ValueRange own = {};
    ValueRange reachable = {}; // with what windows read of the parent and the border
};

// Finds the ranges of a source, as far as windows of this radius read. It leaves out pixels that are
// not finite, are masked, or have the missing value. A `joint` must lie in its parent as the source
// does: each is then surveyed without the pixels that are missing in either.
void survey(SurveyedImage& source, SurveyedImage* joint, const Image& mask, double missingValue,
            int radius, Workers& workers);

} // namespace cv::ximgproc::fbf

#endif
