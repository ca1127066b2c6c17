// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_ROWS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_ROWS_HPP

#include "engines/grid/algorithm.hpp"
#include "rows/reader.hpp"

namespace cv::ximgproc::fbf {

// The last few rows of a sequence, oldest first.
template <typename T>
class RowRing
{
public:
    RowRing(size_t rows, size_t rowSize, Scratch& scratch)
    {
        T* memory = scratch.takeZeros<T>(rows * rowSize);
        for (size_t i = 0; i < rows; ++i)
            rows_.push_back(memory + i * rowSize);
    }

    T* const* rows() const { return rows_.data(); }

    // Drops the oldest row, and returns its memory as the newest.
    T* advance()
    {
        std::rotate(rows_.begin(), rows_.begin() + 1, rows_.end());
        return rows_.back();
    }

private:
    std::vector<T*> rows_;
};

// Reads rows of pixels as the grid takes them: the guide folded, and a joint source less the middle of
// its range, so that values far from zero keep their precision.
template <typename T>
class GridInput
{
public:
    GridInput(const Pixels& pixels, const ValueFold* fold, int maxCount, Scratch& scratch)
        : pixels_(pixels), fold_(fold), stride_(rowStride(maxCount + kRowAlignment)),
          reader_(pixels, maxCount, scratch),
          planes_(scratch.takeZeros<T>(stride_ * pixels.planes()))
    {
    }

    void read(int frame, Point start, int count)
    {
        reader_.read(frame, start, count, planes_, stride_);
        if (fold_ != nullptr)
            fold_->apply(planes_, count);
        // Vectors run past the end of the row, and must find a level there.
        std::fill_n(planes_ + count, kRowAlignment, kMissing<T>);
        const T middle = static_cast<T>(pixels_.source.low + pixels_.source.span() / 2);
        for (int plane = 1; plane < pixels_.planes(); ++plane)
            kernels_.subtract(planes_ + plane * stride_, count, middle);
    }

    // The guide's is the first.
    const T* plane(int index) const { return planes_ + index * stride_; }

private:
    const Pixels& pixels_;
    const ValueFold* const fold_;
    const GridKernels<T> kernels_ = gridKernels<T>();
    const ptrdiff_t stride_;
    const RowReader<T> reader_;
    T* const planes_;
};

} // namespace cv::ximgproc::fbf

#endif
