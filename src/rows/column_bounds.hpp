// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_COLUMN_BOUNDS_HPP
#define OPENCV_FASTBILATERAL_ROWS_COLUMN_BOUNDS_HPP

#include "rows/survey.hpp"

namespace cv::ximgproc::fbf {

// The lowest and highest known value in each column of some rows, as RowReader gives them.
template <typename T>
class ColumnBounds
{
public:
    explicit ColumnBounds(int width) : lows_(width, kMissing<T>), highs_(width, -kMissing<T>) {}

    void include(const T* guide, const T* values)
    {
        T* lows = lows_.data();
        T* highs = highs_.data();
        // Written without branches, so that the compiler vectorises it.
        for (size_t x = 0, width = lows_.size(); x < width; ++x)
        {
            const T penalty = guide[x] == kMissing<T> ? 2 * kMissing<T> : 0;
            const T low = values[x] + penalty;
            const T high = values[x] - penalty;
            lows[x] = low < lows[x] ? low : lows[x];
            highs[x] = high > highs[x] ? high : highs[x];
        }
    }

    ValueRange over(Range columns) const
    {
        T low = kMissing<T>;
        T high = -kMissing<T>;
        for (int x = columns.start; x < columns.end; ++x)
        {
            low = std::min(low, lows_[x]);
            high = std::max(high, highs_[x]);
        }
        return {low, high};
    }

private:
    std::vector<T> lows_;
    std::vector<T> highs_;
};

} // namespace cv::ximgproc::fbf

#endif
