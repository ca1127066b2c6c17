// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SUPPORT_TILING_HPP
#define OPENCV_FASTBILATERAL_SUPPORT_TILING_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

constexpr int roundUp(int value, int multiple)
{
    return (value + multiple - 1) / multiple * multiple;
}

// The distance between rows of `width` values. An odd number of cache lines spreads a column of
// rows over all of the cache's sets.
constexpr ptrdiff_t rowStride(int width)
{
    return roundUp(width, kRowAlignment) | kRowAlignment;
}

// A rectangle cut into tiles, numbered row by row. Those at the right and bottom may be smaller.
struct Tiling
{
    Rect area;
    Size tile;

    int columns() const { return (area.width - 1) / tile.width + 1; }
    int count() const { return columns() * ((area.height - 1) / tile.height + 1); }
    Rect operator[](int index) const
    {
        const Point offset(index % columns() * tile.width, index / columns() * tile.height);
        return {area.x + offset.x, area.y + offset.y, std::min(tile.width, area.width - offset.x),
                std::min(tile.height, area.height - offset.y)};
    }
};

// The length of the fewest equal parts, none much over `longest`, as a multiple of `multiple`.
inline int evenPart(int length, int longest, int multiple = 1)
{
    const int parts = (length - 1) / longest + 1;
    return roundUp((length - 1) / parts + 1, multiple);
}

inline Rect grown(const Rect& rect, int margin)
{
    return {rect.x - margin, rect.y - margin, rect.width + 2 * margin, rect.height + 2 * margin};
}

} // namespace cv::ximgproc::fbf

#endif
