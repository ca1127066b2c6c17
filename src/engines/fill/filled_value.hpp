// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_FILLED_VALUE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_FILLED_VALUE_HPP

#include "rows/depth.hpp"
#include "rows/pixels.hpp"

namespace cv::ximgproc::fbf {

// Turns a mean of KnownBand's values into the source's own units.
class FilledValue
{
public:
    // `middle` is what the band took from them.
    FilledValue(const Pixels& pixels, double middle)
        : source_(pixels.source), middle_(middle), unscale_(1 / pixels.source.scale)
    {
    }

    double operator()(double mean) const
    {
        const double value = middle_ + mean;
        const double raised = value > source_.low ? value : source_.low;
        return (raised < source_.high ? raised : source_.high) * unscale_ + source_.offset;
    }

private:
    const Operand source_;
    const double middle_;
    const double unscale_;
};

// For a pixel of an enlarged image that nothing reaches.
inline double unfilledValue(int depth)
{
    return isFloatDepth(depth) ? std::numeric_limits<double>::quiet_NaN() : 0;
}

} // namespace cv::ximgproc::fbf

#endif
