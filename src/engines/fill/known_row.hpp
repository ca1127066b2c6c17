// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_KNOWN_ROW_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_KNOWN_ROW_HPP

#include "engines/fill/fill_kernels.hpp"
#include "rows/reader.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {

// One row at a time, with a list of its known pixels, so that the missing ones cost nothing.
// Coordinates count from `origin`.
template <typename T>
class KnownRow
{
public:
    // `middle` is taken from the source's values.
    KnownRow(const Pixels& pixels, Point origin, Range columns, T middle, Scratch& scratch)
        : pixels_(pixels), origin_(origin), columns_(columns), middle_(middle),
          stride_(rowStride(columns.size())), missing_(pixels, columns.size(), scratch),
          reader_(pixels, columns.size(), scratch),
          xs_(scratch.take<T>(stride_ * (1 + pixels.planes()))),
          indices_(scratch.take<int>(columns.size())),
          knownBefore_(scratch.take<int>(columns.size() + 1))
    {
        for (int i = 0; i < columns.size(); ++i)
            xs_[i] = static_cast<T>(columns.start + i);
    }

    // Returns whether the row has a known pixel.
    bool read(int frame, int y, T frameDecay)
    {
        const Point start = origin_ + Point(columns_.start, y);
        const int width = columns_.size();
        const uchar* flags = missing_.read(frame, start, width);
        if (std::memchr(flags, 0, width) == nullptr)
            return false;
        y_ = static_cast<T>(y);
        frameDecay_ = frameDecay;
        int count = 0;
        for (int i = 0; i < width; ++i)
        {
            knownBefore_[i] = count;
            indices_[count] = i;
            count += flags[i] == 0 ? 1 : 0;
        }
        knownBefore_[width] = count;

        T* planes = xs_ + stride_;
        reader_.read(frame, start, width, planes, stride_);
        const T middle = middle_;
        for (int plane = pixels_.firstSourcePlane(); plane < pixels_.planes(); ++plane)
            for (T* value = planes + plane * stride_; value < planes + plane * stride_ + width;
                 ++value)
                *value -= middle;
        return true;
    }

    KnownPixels<T> within(int left, int end) const
    {
        CV_DbgAssert(columns_.start <= left && left <= end && end <= columns_.end);
        const int first = knownBefore_[left - columns_.start];
        const int count = knownBefore_[end - columns_.start] - first;
        return {xs_, stride_, indices_ + first, count, y_, frameDecay_};
    }

private:
    const Pixels& pixels_;
    const Point origin_;
    const Range columns_;
    const T middle_;
    const ptrdiff_t stride_;
    const MissingReader missing_;
    const RowReader<T> reader_;
    T* const xs_;
    int* const indices_;
    int* const knownBefore_;
    T y_ = 0;
    T frameDecay_ = 0;
};

} // namespace cv::ximgproc::fbf

#endif
