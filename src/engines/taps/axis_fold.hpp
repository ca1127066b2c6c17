// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TAPS_AXIS_FOLD_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TAPS_AXIS_FOLD_HPP

#include "rows/pixels.hpp"

#include <numeric>

namespace cv::ximgproc::fbf {

// Along one axis, a border only repeats pixels. These are the fewest consecutive coordinates that show
// every pair of a guide's pixel and a source's that occurs anywhere along it.
class AxisFold
{
public:
    AxisFold(const Frame& frame, bool vertical) : source_(frame.source), vertical_(vertical)
    {
        const Range source = parentOf(frame.source);
        const Range guide = parentOf(frame.guide);
        const int border = frame.source.border;
        alike_ = source == guide;
        if (border != BORDER_CONSTANT && border != BORDER_REPLICATE)
            period_ = std::lcm(period(source, border), period(guide, border));
        repeats_ = !alike_ && period_ > 0;
        // The coordinate just outside the parents stands for all of a constant border.
        first_ = std::min(source.start, guide.start) - 1;
        count_ =
            repeats_ ? period_ : int64{std::max(source.end, guide.end)} - first_ + (alike_ ? 0 : 1);
        const int length = vertical ? frame.source.roi.height : frame.source.roi.width;
        reach_ = period_ > 0
                     ? period_ / 2
                     : std::max<int64>(std::max(source.end, guide.end), int64{length} - first_);
    }

    // From every pixel of the image, an offset past this shows the same as a nearer one does.
    int reachWithin(int margin) const { return static_cast<int>(std::min<int64>(reach_, margin)); }

    int nearestLike(int offset) const
    {
        if (std::abs(offset) <= reach_)
            return offset;
        return static_cast<int>(period_ > 0
                                    ? ((offset + reach_) % period_ + period_) % period_ - reach_
                                : offset < 0 ? -reach_
                                             : reach_);
    }

    int first() const { return first_; }
    int64 count() const { return count_; }

    // The one that stands for this coordinate, counted from the first.
    int indexOf(int coordinate) const
    {
        if (alike_)
            return 1 +
                   (vertical_ ? source_.parentRow(coordinate) : source_.parentColumn(coordinate));
        const int64 offset = int64{coordinate} - first_;
        return static_cast<int>(repeats_ ? (offset % count_ + count_) % count_
                                         : std::clamp<int64>(offset, 0, count_ - 1));
    }

private:
    // In the image's own coordinates.
    Range parentOf(const Image& image) const
    {
        const int start = vertical_ ? -image.roi.y : -image.roi.x;
        return {start, start + (vertical_ ? image.parent.rows : image.parent.cols)};
    }

    static int64 period(Range parent, int border)
    {
        const int64 length = parent.size();
        return border == BORDER_WRAP      ? length
               : border == BORDER_REFLECT ? 2 * length
                                          : std::max<int64>(2 * length - 2, 1);
    }

    const Image& source_;
    bool vertical_;
    bool alike_ = false;
    bool repeats_ = false;
    int first_ = 0;
    int64 count_ = 0;
    int64 period_ = 0; // if the border has one
    int64 reach_ = 0;
};

} // namespace cv::ximgproc::fbf

#endif
