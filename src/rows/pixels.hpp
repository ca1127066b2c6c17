// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_PIXELS_HPP
#define OPENCV_FASTBILATERAL_ROWS_PIXELS_HPP

#include "rows/image.hpp"

namespace cv::ximgproc::fbf {

struct Frame
{
    Image guide;
    Image source;
    double weight = 1; // of the distance in time
    Image mask = {};   // zero where the source is missing; without a parent if there is none
};

// How an engine sees the guide or the source. Its values are in working units, (value - offset) *
// scale. The scale is a power of two, which is exact, and keeps differences and sums from overflowing.
struct Operand
{
    Range channels;       // all of them, or one
    bool integer = false; // if so, the scale is 1
    double scale = 1;
    double offset = 0; // only for doubles that are read as float
    // Bounds on every finite value that a window can reach, a constant border's zero included.
    double low = 0;
    double high = 0;

    double span() const { return high - low; }
    double working(double value) const { return (value - offset) * scale; }

    // As in an 8-bit image.
    bool hasFewLevels() const { return integer && span() <= 255; }
};

// What one run of an engine reads: the frame to filter and, in a sequence, its neighbours.
struct Pixels
{
    std::vector<Frame> frames;
    int centre = 0;
    bool joint = false;
    bool hasMissing = false; // whether any pixel in reach may be missing
    // What marks a missing pixel, as the source's type holds it; NaN if nothing does.
    double missingValue = std::numeric_limits<double>::quiet_NaN();
    bool doubles = false; // whether float cannot hold the working values
    bool rounded = false; // whether reading doubles as float rounds them
    Operand guide;
    Operand source;

    // The range of the source's own known pixels, over all frames, in working units. Unlike the
    // operand's, it leaves out parents and borders.
    double span = 0;
    double middle = 0;

    Size size() const { return frames[centre].source.roi.size(); }
    int frameCount() const { return static_cast<int>(frames.size()); }

    double totalWeight() const
    {
        double sum = 0;
        for (const Frame& frame : frames)
            sum += frame.weight;
        return sum;
    }

    // A row is read as the guide's planes, then the source's unless it is its own guide.
    int firstSourcePlane() const { return joint ? guide.channels.size() : 0; }
    int planes() const { return firstSourcePlane() + source.channels.size(); }
};

// A missing pixel is read with this guide value, and a joint source of zero. It lies so far
// from all working values that every range kernel gives it no weight.
template <typename T>
constexpr T kMissing = std::numeric_limits<T>::max() / 4;

} // namespace cv::ximgproc::fbf

#endif
