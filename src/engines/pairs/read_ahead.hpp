// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_READ_AHEAD_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_READ_AHEAD_HPP

#include "rows/pixels.hpp"
#include "support/tiling.hpp"

namespace cv::ximgproc::fbf {

// Brings a tile's coming rows into the cache, a part before each pass. The processor has only about ten
// lines under way at once, so asking for whole rows would stall it for as long as a small window takes.
class ReadAhead
{
public:
    ReadAhead(const Pixels& pixels, const Mat& dst, const Rect& tile, int margin, int passes)
        : passes_(std::max(passes, 1))
    {
        const Frame& frame = pixels.frames[0];
        const Rect read(tile.x - margin, tile.y - margin, tile.width + 2 * margin,
                        tile.height + 2 * margin);
        add(frame.guide.parent, read, frame.guide.roi.tl(), margin + 2);
        if (pixels.joint)
            add(frame.source.parent, read, frame.source.roi.tl(), margin + 2);
        add(dst, tile, Point(), 1);
    }

    // While row y is the upper one.
    void beforePass(int y, int pass) const
    {
        for (int i = 0; i < count_; ++i)
        {
            const Area& area = areas_[i];
            const int first = pass * area.part;
            if (first < area.rowBytes && y >= area.rows.start && y < area.rows.end)
                prefetch(area.corner + (y - area.rows.start) * area.step + first,
                         std::min(area.part, area.rowBytes - first));
        }
    }

private:
    static constexpr int kLineBytes = 64;

    struct Area
    {
        const uchar* corner;
        size_t step;
        Range rows; // that are the upper one while this area's are fetched
        int rowBytes;
        int part; // bytes for each pass
    };

    void add(const Mat& parent, const Rect& wanted, Point origin, int lead)
    {
        const Rect inside = (wanted + origin) & Rect(Point(), parent.size());
        const int top = inside.y - origin.y - lead;
        const int rowBytes = inside.width * static_cast<int>(parent.elemSize());
        areas_[count_++] = {parent.ptr(inside.y, inside.x), parent.step[0],
                            Range(top, top + inside.height), rowBytes,
                            roundUp(rowBytes / passes_ + 1, kLineBytes)};
    }

    const int passes_;
    Area areas_[3] = {};
    int count_ = 0;
};

} // namespace cv::ximgproc::fbf

#endif
