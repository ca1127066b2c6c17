// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_LATTICE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_LATTICE_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// Where the source's pixels stand among those of the result. With a spacing of 1 they are the same.
struct Lattice
{
    Point2d spacing;
    Point2d density; // its inverse
    Point2d first;   // the place of the source's pixel (0, 0)

    // As in cv::resize.
    Lattice(Size source, Size result)
        : spacing(1.0 * result.width / source.width, 1.0 * result.height / source.height),
          density(1 / spacing.x, 1 / spacing.y), first(spacing / 2 - Point2d(0.5, 0.5))
    {
    }

    // The same for places that count from `origin`.
    Lattice seenFrom(Point origin) const
    {
        Lattice moved = *this;
        moved.first -= Point2d(origin);
        return moved;
    }

    Point2d placeOf(Point pixel) const
    {
        return first + Point2d(pixel.x * spacing.x, pixel.y * spacing.y);
    }

    // The source's pixels that lie within `radius` of a box along each axis.
    Rect around(const Rect& box, double radius) const
    {
        const Point start(cvCeil((box.x - radius - first.x) * density.x),
                          cvCeil((box.y - radius - first.y) * density.y));
        const Point last(cvFloor((box.br().x - 1 + radius - first.x) * density.x),
                         cvFloor((box.br().y - 1 + radius - first.y) * density.y));
        return {start, last + Point(1, 1)};
    }
};

} // namespace cv::ximgproc::fbf

#endif
