// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_DISC_DISC_ROWS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_DISC_DISC_ROWS_HPP

#include "engines/disc/disc_kernels.hpp"
#include "engines/disc/window.hpp"
#include "support/interruption.hpp"
#include "support/scratch.hpp"
#include "support/tiling.hpp"

namespace cv::ximgproc::fbf {

// A short stands for a fraction of 15 bits, which is repeated in both halves of its factor.
template <typename T>
Factor<T> asFactor(double value)
{
    if constexpr (std::is_same_v<T, short>)
        return static_cast<int>(static_cast<ushort>(cvRound(0x1p15 * value)) * 0x10001U);
    else
        return static_cast<T>(value);
}

// Blurs rows of terms under a window, going down a tile.
template <typename T>
class DiscRows
{
public:
    // A row is `held` cosines and as many sines. In 16 bits the kernels may read a block past its
    // end, which reaches only columns past the tile.
    DiscRows(const DiscWindow& window, const std::vector<double>& down,
             const std::vector<double>& across, int held, Scratch& scratch)
        : stride_(rowStride(held * sizeof(T) / 2) * 4 / sizeof(T)),
          rowOfHeight_(window.margin() + 1, -1)
    {
        int rows = 0;
        for (int i = 0; i <= window.margin(); ++i)
        {
            down_.push_back(asFactor<T>(down[i]));
            across_.push_back(asFactor<T>(across[i]));
            int& row = rowOfHeight_[window.heights[i]];
            row = row < 0 ? static_cast<int>(stride_) * rows++ : row;
            rowOfColumn_.push_back(row);
        }
        columns_ = scratch.take<T>(stride_ * (rows + 1));
        T* ring = scratch.take<T>(stride_ * (2 * window.margin() + 2));
        for (int row = 0; row <= 2 * window.margin(); ++row)
            ring_.push_back(ring + row * stride_);
    }

    // Drops the top row of the window, and returns its place as the bottom one.
    T* advance()
    {
        checkInterruption();
        std::rotate(ring_.begin(), ring_.begin() + 1, ring_.end());
        return ring_.back();
    }

    const T* middle() const { return ring_[ring_.size() / 2]; }

    template <typename Kernels>
    void addBlurred(const Kernels& kernels, int held, int count, const HarmonicSums<T>& sums) const
    {
        const DiscShape<T> shape{static_cast<int>(down_.size()) - 1, down_.data(), across_.data(),
                                 rowOfHeight_.data(), rowOfColumn_.data()};
        kernels.sumColumns(shape, ring_.data(), 2 * held, columns_);
        kernels.sumAcross(shape, columns_, held, count, sums);
    }

private:
    const ptrdiff_t stride_; // an odd number of cache lines
    std::vector<Factor<T>> down_;
    std::vector<Factor<T>> across_;
    std::vector<int> rowOfHeight_;
    std::vector<int> rowOfColumn_;
    T* columns_;
    std::vector<T*> ring_; // from the top of the window
};

} // namespace cv::ximgproc::fbf

#endif
