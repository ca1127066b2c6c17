// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_STEPS_SPLATTER_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_STEPS_SPLATTER_HPP

#include "engines/grid/steps/demand.hpp"

namespace cv::ximgproc::fbf {

// Spreads a row of pixels along a row of nodes. In a sequence, it blurs their terms along time first.
template <typename T>
class RowSplatter
{
public:
    RowSplatter(const GridBatch& batch, const GridRecipe& recipe, const TermTables<T>& tables,
                const TileLayout& layout, Scratch& scratch)
        : batch_(batch), tables_(tables), layout_(layout), frames_(batch.pixels.frameCount()),
          count_(layout.allCells() * layout.cell), frameWeights_(batch.frameWeights<T>()),
          input_(batch.pixels, recipe, count_, scratch, batch.pixels.joint ? frames_ : 1),
          entries_(scratch.take<int>(frames_ * input_.slotStride() + kRowAlignment))
    {
        const auto ofPair = [&](int position) {
            const Vec4d w = recipe.shape.splineWeights(position) / 2;
            return Vec4d(w[0] + w[3], w[1] + w[2], w[0] - w[3], w[1] - w[2]);
        };
        for (int position = 0; 2 * position < layout.cell; ++position)
            for (int part = 0; part < 4; ++part)
                pairWeights_.push_back(
                    static_cast<T>(ofPair(position)[part] / (position > 0 ? ofPair(0)[part] : 1)));
        if (frames_ > 1)
            prepareSums(scratch);
    }

    // `needed` is as in FrameRows.
    void splat(Point start, const std::vector<TermRun>& runs, const Range* needed,
               const BatchRows<T>& nodes)
    {
        for (int frame = 0; frame < frames_; ++frame)
        {
            const int slot = batch_.pixels.joint ? frame : 0;
            input_.read(frame, start, count_, slot);
            kernels_.findEntries(tables_, input_.plane(0, slot), count_ + kFrameGroup,
                                 entries_ + frame * input_.slotStride());
        }
        for (int set = 0; set < layout_.sets; ++set)
        {
            const T* source = set == 0 ? nullptr : input_.plane(set);
            if (frames_ == 1)
                spread(tables_, runs, entries_, source, nodes[0] + set * layout_.setSize);
            else
                sumAndSpread(source, runs, needed, nodes, set * layout_.setSize);
        }
    }

private:
    // The kernel makes one result or kMixBatch.
    int sumCount() const { return batch_.count() == 1 ? 1 : kMixBatch; }

    void prepareSums(Scratch& scratch)
    {
        for (int r = 0; r < sumCount(); ++r)
            sums_[r] =
                scratch.takeZeros<T>(static_cast<size_t>(count_ + kFrameGroup) * layout_.terms);
        sumEntries_ = scratch.take<int>(count_);
        for (int x = 0; x < count_; ++x)
            sumEntries_[x] = x * layout_.terms;
    }

    void spread(const TermTables<T>& tables, const std::vector<TermRun>& runs, const int* entries,
                const T* source, T* nodes) const
    {
        for (const TermRun& run : runs)
        {
            const ptrdiff_t first = run.cells.start;
            const ptrdiff_t x = first * layout_.cell;
            kernels_.splat(tables,
                           {entries + x, source != nullptr ? source + x : nullptr, run.cells.size(),
                            layout_.cell, run.terms, pairWeights_.data()},
                           nodes + first * layout_.terms);
        }
    }

    void sumAndSpread(const T* sources, const std::vector<TermRun>& runs, const Range* needed,
                      const BatchRows<T>& nodes, ptrdiff_t offset) const
    {
        // In cells of one pixel, the sums are the nodes.
        BatchRows<T> sums = sums_;
        for (int r = 0; layout_.cell == 1 && r < batch_.count(); ++r)
            sums[r] = nodes[r] + offset;
        kernels_.sumFrames(
            tables_,
            {entries_, sources, input_.slotStride(), frames_, count_, frameWeights_.data(), needed},
            sumCount(), sums.data());
        for (int r = 0; layout_.cell > 1 && r < batch_.count(); ++r)
        {
            // The sums serve as a table with a row for each pixel.
            TermTables<T> table;
            table.terms = sums[r];
            table.width = layout_.terms;
            spread(table, runs, sumEntries_, nullptr, nodes[r] + offset);
        }
    }

    const GridBatch& batch_;
    const TermTables<T>& tables_;
    const TileLayout& layout_;
    const GridKernels<T> kernels_ = gridKernels<T>();
    const int frames_;
    const int count_;
    const std::vector<T> frameWeights_;
    GridInput<T> input_;
    int* const entries_;
    std::vector<T> pairWeights_;
    BatchRows<T> sums_ = {};
    int* sumEntries_ = nullptr;
};

// Turns rows of cells into rows of nodes.
template <typename T>
class Splatter
{
public:
    Splatter(const GridBatch& batch, const GridRecipe& recipe, Demand<T>& demand, const Rect& tile,
             Scratch& scratch)
        : demand_(demand), layout_(demand.layout()), origin_(tile.tl()), results_(batch.count()),
          hasFrames_(batch.pixels.frameCount() > 1),
          across_(batch, recipe, demand.tables(), layout_, scratch)
    {
        for (int r = 0; r < results_; ++r)
        {
            pixelRows_.emplace_back(std::min(layout_.cell, kRowsAtOnce), layout_.rowSize(),
                                    scratch);
            if (layout_.cell > 1)
                nodeRows_.emplace_back(kSplineNodes, layout_.rowSize(), scratch);
        }
        for (int position = 0; position < layout_.cell; ++position)
            for (const double weight : recipe.shape.splineWeights(position).val)
                downWeights_.push_back(static_cast<T>(weight));
    }

    // Takes a row of cells with its margin, and returns the row of nodes that it completes. The first
    // kSplineNodes - 1 rows lack the cells above.
    BatchRows<T> splat(int row)
    {
        const Point corner = origin_ + Point(-layout_.margin, row) * layout_.cell;
        const std::vector<TermRun>& runs = demand_.inCells(row);
        const Range* needed = hasFrames_ ? demand_.atPixels(row) : nullptr;
        if (layout_.cell == 1)
        {
            across_.splat(corner, runs, needed, rowOfEach(pixelRows_, 0));
            return rowOfEach(pixelRows_, 0);
        }
        for (RowRing<T>& ring : nodeRows_)
            std::fill_n(ring.advance(), layout_.rowSize(), T(0));
        for (int first = 0; first < layout_.cell; first += kRowsAtOnce)
        {
            const int count = std::min(layout_.cell - first, kRowsAtOnce);
            for (int i = 0; i < count; ++i)
                across_.splat(corner + Point(0, first + i), runs, needed, rowOfEach(pixelRows_, i));
            for (int r = 0; r < results_; ++r)
                for (ptrdiff_t set = 0; set < layout_.rowSize(); set += layout_.setSize)
                    for (const TermRun& run : runs)
                        kernels_.mix(pixelRows_[r].rows(), &downWeights_[first * kSplineNodes],
                                     count, partsOf(run, set), true, nodeRows_[r].rows());
        }
        return rowOfEach(nodeRows_, 0);
    }

private:
    static_assert(kMixBatch == kSplineNodes);
    static constexpr int kRowsAtOnce = 8;

    RowParts partsOf(const TermRun& run, ptrdiff_t set) const
    {
        const ptrdiff_t terms = layout_.terms;
        const ptrdiff_t offset = set + run.cells.start * terms + run.terms.start;
        if (run.terms.size() == terms)
            return {1, run.cells.size() * terms, 0, nullptr, offset};
        return {run.cells.size(), run.terms.size(), terms, nullptr, offset};
    }

    BatchRows<T> rowOfEach(const std::vector<RowRing<T>>& rings, int index) const
    {
        BatchRows<T> rows = {};
        for (int r = 0; r < results_; ++r)
            rows[r] = rings[r].rows()[index];
        return rows;
    }

    Demand<T>& demand_;
    const TileLayout& layout_;
    const Point origin_;
    const int results_;
    const bool hasFrames_;
    const GridKernels<T> kernels_ = gridKernels<T>();
    RowSplatter<T> across_;
    std::vector<RowRing<T>> pixelRows_;
    std::vector<RowRing<T>> nodeRows_;
    std::vector<T> downWeights_;
};

} // namespace cv::ximgproc::fbf

#endif
