// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FOOTPRINT_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FOOTPRINT_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// The pixels that a sum takes: those within `radius` of the centre, and within `margin` of it along
// each axis. That describes a disc, a square, and either one cut short where its weights fade.
struct Footprint
{
    double radius = 0;
    int margin = 0;
    bool isWholeWindow = false;

    // How far it reaches along the row that lies `dy` from its centre, up to the margin.
    int halfChord(int dy) const
    {
        const double half = std::sqrt(radius * radius - static_cast<double>(dy) * dy);
        return std::min(static_cast<int>(half), margin);
    }

    bool contains(Point offset) const
    {
        return offset.ddot(offset) <= radius * radius &&
               std::max(std::abs(offset.x), std::abs(offset.y)) <= margin;
    }

    // About how many pixels it has.
    double area() const
    {
        return std::min(CV_PI * radius * radius + 1, std::pow(2 * margin + 1, 2));
    }
};

} // namespace cv::ximgproc::fbf

#endif
