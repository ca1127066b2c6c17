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
    double span() const { return empty() ? 0 : high - low; }

    void include(const ValueRange& other)
    {
        low = std::min(low, other.low);
        high = std::max(high, other.high);
        hasMissing = hasMissing || other.hasMissing;
    }
};

struct Survey
{
    // The known pixels of the source itself. The error that is allowed follows from these alone.
    ValueRange own;
    // All that windows can read, with parents and borders. Engines must cope with these.
    ValueRange source;
    ValueRange guide;

    void include(const Survey& other)
    {
        own.include(other.own);
        source.include(other.source);
        guide.include(other.guide);
    }
};

// Surveys the one frame of `pixels`, as far as windows of this radius read. A pixel that is missing in
// the source or the guide is left out of both, unless `readsGuideAtHoles`, as filling does.
Survey survey(const Pixels& pixels, int radius, bool readsGuideAtHoles, Workers& workers);

} // namespace cv::ximgproc::fbf

#endif
