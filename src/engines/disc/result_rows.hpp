// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_DISC_RESULT_ROWS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_DISC_RESULT_ROWS_HPP

#include "engines/taps/row_repair.hpp"

namespace cv::ximgproc::fbf {

// Writes the rows of a tile from the top, and then repairs their doubtful pixels.
template <typename T>
class ResultRows
{
public:
    ResultRows(const Job& job, const Footprint& footprint, Precision precision, const Rect& tile,
               Mat& dst, Scratch& scratch)
        : job_(job), footprint_(footprint), precision_(precision), tile_(tile), dst_(dst),
          scratch_(scratch), writer_(job.pixels, dst, tile.width, scratch)
    {
    }

    // Doubtful columns rise, and may go on past the tile.
    void write(int row, const T* changes, ptrdiff_t stride, const int* doubtful, int doubts)
    {
        writer_.write(tile_.tl() + Point(0, row), tile_.width, changes, stride);
        const int* end = std::lower_bound(doubtful, doubtful + doubts, tile_.width);
        if (end == doubtful)
            return;
        if (!repair_)
            repair_.emplace(job_, footprint_, precision_, tile_, dst_, scratch_);
        repair_->repair(tile_.y + row, doubtful, static_cast<int>(end - doubtful));
    }

private:
    const Job& job_;
    const Footprint footprint_;
    const Precision precision_;
    const Rect tile_;
    Mat& dst_;
    Scratch& scratch_;
    const RowWriter<T> writer_;
    std::optional<RowRepair<T>> repair_; // many tiles never need it
};

} // namespace cv::ximgproc::fbf

#endif
