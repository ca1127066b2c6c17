// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_STEPS_ROWS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_STEPS_ROWS_HPP

#include "engines/grid/recipe.hpp"
#include "rows/reader.hpp"

namespace cv::ximgproc::fbf {

// A tile's rows of nodes. Each is [set][node][term], with one set of terms for the guide and, in a joint
// job, one for each channel of the source.
struct TileLayout
{
    int cell;
    int margin; // in cells
    int cells;  // across, without the margin
    int sets;
    int terms;
    ptrdiff_t setSize;

    TileLayout(const Pixels& pixels, const GridShape& shape, int tableWidth, int tileWidth)
        : cell(shape.cell), margin(shape.marginCells()), cells((tileWidth - 1) / cell + 1),
          sets(pixels.planes()), terms(tableWidth),
          setSize(rowStride((allCells() + kRowAlignment) * terms))
    {
    }

    int allCells() const { return cells + 2 * margin; }
    ptrdiff_t rowSize() const { return sets * setSize; }
};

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

// Reads rows of pixels as the grid takes them: the guide folded, and a joint source less its middle.
template <typename T>
class GridInput
{
public:
    // It holds one row in each slot.
    GridInput(const Pixels& pixels, const GridRecipe& recipe, int maxCount, Scratch& scratch,
              int slots = 1)
        : pixels_(pixels), recipe_(recipe), slotStride_(rowStride(maxCount + 2 * kRowAlignment)),
          planeStride_(slotStride_ * slots), reader_(pixels, maxCount, scratch),
          planes_(scratch.takeZeros<T>(planeStride_ * pixels.planes()))
    {
    }

    void read(int frame, Point start, int count, int slot = 0)
    {
        CV_DbgAssert(count + 2 * kRowAlignment <= slotStride_ && slot * slotStride_ < planeStride_);
        T* guide = planes_ + slot * slotStride_;
        reader_.read(frame, start, count, guide, planeStride_);
        // Vectors go past the end of the row, and must find a level there.
        std::fill_n(guide + count, 2 * kRowAlignment, kMissing<T>);
        if (recipe_.fold != nullptr)
            recipe_.fold->apply(guide, count);
        for (int plane = 1; plane < pixels_.planes(); ++plane)
            kernels_.subtract(guide + plane * planeStride_, count,
                              static_cast<T>(recipe_.sourceMiddle));
    }

    // The guide's is the first.
    const T* plane(int index, int slot = 0) const
    {
        return planes_ + index * planeStride_ + slot * slotStride_;
    }

    ptrdiff_t slotStride() const { return slotStride_; }

private:
    const Pixels& pixels_;
    const GridRecipe& recipe_;
    const GridKernels<T> kernels_ = gridKernels<T>();
    const ptrdiff_t slotStride_;
    const ptrdiff_t planeStride_;
    const RowReader<T> reader_;
    T* const planes_;
};

} // namespace cv::ximgproc::fbf

#endif
