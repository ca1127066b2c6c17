// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_HELD_ROWS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_HELD_ROWS_HPP

#include "engines/pairs/schedule.hpp"
#include "support/scratch.hpp"
#include "support/tiling.hpp"

#include <utility>

namespace cv::ximgproc::fbf {

// The rows of a tile from the upper one to the lowest that it is paired with, each with its sums.
template <typename T>
class HeldRows
{
public:
    HeldRows(const Pixels& pixels, const Rect& tile, int margin, Scratch& scratch)
        : left_(tile.x - margin), width_(tile.width + 2 * margin),
          count_(roundUp(width_, kPairBlock / 2)), planes_(pixels.planes()),
          sumPlanes_(pixels.source.channels.size() + 1), rows_(margin + 1)
    {
        CV_DbgAssert(width_ <= kMaxHeldWidth);
        const ptrdiff_t rowPlanes = planes_ + sumPlanes_;
        const ptrdiff_t allPlanes = (margin + 1) * rowPlanes + sumPlanes_;
        T* memory = scratch.take<T>(kMaxPairRadius + allPlanes * kPairPlane) + kMaxPairRadius;
        // A shifted row runs off both ends. What lies there reaches the margins alone.
        for (ptrdiff_t plane = 0; plane < allPlanes; ++plane)
            std::fill_n(memory + plane * kPairPlane - margin,
                        roundUp(width_, kPairBlock) + 2 * margin, T(0));
        for (T*& row : rows_)
            row = std::exchange(memory, memory + rowPlanes * kPairPlane);
        upperSums_ = memory;
    }

    // The columns with the margins: the first, their number, and that in whole vectors.
    int left() const { return left_; }
    int width() const { return width_; }
    int count() const { return count_; }

    T* values(int dy) const { return rows_[dy]; }
    T* lowerSums(int dy) const { return rows_[dy] + planes_ * kPairPlane; }
    T* upperSums() const { return upperSums_; }

    // Drops the upper row, and returns its planes as the lowest. Its sums must be zero again.
    T* advance()
    {
        std::rotate(rows_.begin(), rows_.begin() + 1, rows_.end());
        return rows_.back();
    }

    void clearUpperRow() const
    {
        clear(lowerSums(0));
        clear(upperSums_);
    }

    template <typename Sum>
    void clear(Sum* sums) const
    {
        for (int plane = 0; plane < sumPlanes_; ++plane)
            std::fill_n(sums + plane * kPairPlane, roundUp(count_, kPairBlock), Sum(0));
    }

    PairPass<T> operandsOf(const PairSchedule::Pass& pass, const T* spatial) const
    {
        PairPass<T> operands{rows_[0] - pass.dx, upperSums_ - pass.dx, {}, spatial};
        for (int row = 0; row < pass.rows; ++row)
            operands.lower[row] = rows_[pass.dy + row];
        return operands;
    }

private:
    const int left_;
    const int width_;
    const int count_;
    const int planes_;
    const int sumPlanes_;
    std::vector<T*> rows_;
    T* upperSums_;
};

} // namespace cv::ximgproc::fbf

#endif
