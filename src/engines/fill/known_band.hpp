// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_KNOWN_BAND_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_KNOWN_BAND_HPP

#include "engines/fill/fill_kernels.hpp"
#include "engines/fill/lattice.hpp"
#include "rows/column_bounds.hpp"
#include "rows/reader.hpp"

namespace cv::ximgproc::fbf {

// Some rows of the guide and of the source, less its middle to keep the precision of sums. A usual window
// fits whole. A wide one passes through band by band, so that it takes no more memory.
template <typename T>
class KnownBand
{
public:
    // All that is asked for must lie within `widest`.
    KnownBand(const Pixels& pixels, const Lattice& lattice, const Rect& widest, Scratch& scratch)
        : pixels_(pixels), lattice_(lattice), stride_(rowStride(widest.width)),
          height_(std::clamp(kMostValues / static_cast<int>(stride_) / pixels.planes(), 1,
                             widest.height)),
          reader_(pixels, widest.width, scratch),
          values_(scratch.take<T>(stride_ * pixels.planes() * height_))
    {
    }

    int channels() const { return pixels_.source.channels.size(); }
    const Lattice& lattice() const { return lattice_; }

    // The most rows that it holds.
    int height() const { return height_; }

    void hold(int frame, const Rect& area)
    {
        CV_DbgAssert(area.height <= height_ && area.width <= stride_);
        if (frame == frame_ && (area & area_) == area)
            return;
        frame_ = frame;
        area_ = area;
        const auto middle = static_cast<T>(pixels_.middle);
        for (int y = 0; y < area.height; ++y)
        {
            reader_.read(frame, area.tl() + Point(0, y), area.width, rowAt(y), stride_);
            for (int plane = pixels_.firstSourcePlane(); plane < pixels_.planes(); ++plane)
                for (T *value = rowAt(y) + plane * stride_, *end = value + area.width; value < end;
                     ++value)
                    *value -= middle;
        }
    }

    // The bounds of each column of a held area, for one channel of the source.
    ColumnBounds<T> boundsOf(const Rect& area, int channel) const
    {
        CV_DbgAssert((area & area_) == area);
        ColumnBounds<T> bounds(area.width);
        for (int y = area.y; y < area.br().y; ++y)
        {
            const T* guide = rowAt(y - area_.y) + (area.x - area_.x);
            bounds.include(guide, guide + (pixels_.firstSourcePlane() + channel) * stride_);
        }
        return bounds;
    }

    // A part of what is held.
    KnownPixels<T> part(const Rect& area, double frameDecay) const
    {
        CV_DbgAssert((area & area_) == area);
        const Point2d place = lattice_.placeOf(area.tl());
        return {rowAt(area.y - area_.y) + (area.x - area_.x),
                stride_,
                stride_ * pixels_.planes(),
                area.width,
                area.height,
                static_cast<T>(place.x),
                static_cast<T>(place.y),
                static_cast<T>(frameDecay)};
    }

private:
    static constexpr int kMostValues = 1 << 18;

    T* rowAt(int y) const { return values_ + y * stride_ * pixels_.planes(); }

    const Pixels& pixels_;
    const Lattice lattice_;
    const ptrdiff_t stride_;
    const int height_;
    const RowReader<T> reader_;
    T* const values_; // [row][plane][column]
    int frame_ = -1;
    Rect area_;
};

// The range of the known values in parts of a strip that a band holds.
template <typename T>
class NearRanges
{
public:
    NearRanges(const KnownBand<T>& band, const Rect& strip) : left_(strip.x)
    {
        for (int c = 0; c < band.channels(); ++c)
            bounds_.push_back(band.boundsOf(strip, c));
    }

    // In the columns of `area`, and in the channel where it is widest.
    double over(const Rect& area) const
    {
        double widest = 0;
        for (const ColumnBounds<T>& bounds : bounds_)
            widest = std::max(widest, bounds.over(Range(area.x, area.br().x) - left_).span());
        return widest;
    }

private:
    const int left_;
    std::vector<ColumnBounds<T>> bounds_;
};

} // namespace cv::ximgproc::fbf

#endif
