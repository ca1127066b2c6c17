// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_STEPS_SLICER_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_STEPS_SLICER_HPP

#include "engines/grid/steps/rows.hpp"
#include "engines/taps/pointwise.hpp"
#include "rows/writer.hpp"

namespace cv::ximgproc::fbf {

// Turns blurred nodes into rows of the result.
template <typename T>
class Slicer
{
public:
    Slicer(const Job& job, const GridRecipe& recipe, const TermTables<T>& tables,
           const TileLayout& layout, Mat& dst, Scratch& scratch)
        : pixels_(job.pixels), tables_(tables), layout_(layout), trust_(recipe.trust),
          splineNodes_(recipe.shape.splineNodes()),
          piece_(roundUp(kPieceLength, layout.cell * kRowAlignment)),
          stride_(rowStride(layout.cells * layout.cell + kRowAlignment)),
          input_(job.pixels, recipe, layout.cells * layout.cell, scratch),
          writer_(job.pixels, dst, layout.cells * layout.cell, scratch),
          repair_(job, recipe.repairFootprint, scratch, recipe.repairPrecision),
          spline_(scratch.take<T>(piece_ * kSplineNodes)), firstNodes_(scratch.take<int>(piece_)),
          entries_(scratch.take<int>(piece_ + kRowAlignment)), windows_(scratch.take<int>(piece_)),
          firstDifferences_(scratch.take<T>(piece_)), weights_(scratch.takeZeros<T>(piece_)),
          line_(scratch.takeZeros<T>((layout.cells + piece_ / layout.cell + kSplineNodes) *
                                     tables.width)),
          changes_(scratch.takeZeros<T>(stride_ * pixels_.source.channels.size()))
    {
        for (int position = 0; position < layout.cell; ++position)
        {
            const Vec<T, kSplineNodes> weights = recipe.shape.splineWeights(position);
            for (int x = position, node = 0; x < piece_; x += layout.cell, node += tables.width)
            {
                std::copy_n(weights.val, kSplineNodes, spline_ + x * kSplineNodes);
                firstNodes_[x] = node;
            }
        }
    }

    // The row lies at `position` within its cells, between the given rows of nodes. `needed` is
    // from Demand::atSlices.
    void write(Point start, int count, int position, T* const* nodeRows, const RowParts& needed)
    {
        CV_DbgAssert(count <= layout_.cells * layout_.cell && position < layout_.cell);
        input_.read(pixels_.centre, start, count);
        for (int first = 0; first < count; first += piece_)
        {
            const int length = std::min(piece_, count - first);
            if (slicePiece(first, length, position, nodeRows, needed))
                continue;
            for (int x = first; x < first + length; ++x)
                if (changes_[x] == kMissing<T>)
                    repair_.changeAt(start + Point(x, 0), changes_ + x, stride_);
        }
        writer_.write(start, count, changes_, stride_);
    }

private:
    // Short enough for all that a piece needs to stay in the first-level cache.
    static constexpr int kPieceLength = 256;

    // Returns whether all of its pixels can be trusted.
    bool slicePiece(int first, int count, int position, T* const* nodeRows, const RowParts& needed)
    {
        const int start = first / layout_.cell * tables_.width;
        const int length = firstNodes_[count - 1] + kSplineNodes * tables_.width;
        RowParts parts{1, length, 0};
        if (needed.starts != nullptr)
        {
            const int* end = needed.starts + needed.count;
            const int* from = std::lower_bound(needed.starts, end, start);
            parts = {static_cast<int>(std::lower_bound(from, end, start + length) - from),
                     needed.length, 0, from};
        }
        const SliceRow<T> row{count,    layout_.cell, spline_,          firstNodes_,
                              entries_, windows_,     firstDifferences_};
        const auto slice = [&](int set, T* weights, T* moments) {
            parts.offset = set * layout_.setSize + (parts.starts != nullptr ? 0 : start);
            // Listed parts count from the start of the row, and so does the line then.
            const ptrdiff_t inLine = parts.starts != nullptr ? start : 0;
            if (splineNodes_ > 1)
                kernels_.interpolate(nodeRows, spline_ + position * kSplineNodes, parts, line_);
            kernels_.slice(tables_, row,
                           splineNodes_ > 1 ? line_ + inLine
                                            : nodeRows[0] + set * layout_.setSize + start,
                           weights, moments);
        };
        const T* guide = input_.plane(0) + first;
        T* changes = changes_ + first;
        kernels_.locate(tables_, guide, row);
        slice(0, weights_, pixels_.joint ? nullptr : changes);
        if (!pixels_.joint)
            return kernels_.divide(tables_, trust_, guide, weights_, changes, nullptr, count,
                                   changes);

        // Here the weights alone decide, so all channels agree.
        bool trusted = true;
        for (int set = 1; set < layout_.sets; ++set, changes += stride_)
        {
            slice(set, changes, nullptr);
            trusted = kernels_.divide(tables_, trust_, guide, weights_, changes,
                                      input_.plane(set) + first, count, changes);
        }
        return trusted;
    }

    const Pixels& pixels_;
    const TermTables<T>& tables_;
    const TileLayout& layout_;
    const GridKernels<T> kernels_ = gridKernels<T>();
    const Trust trust_;
    const int splineNodes_;
    const int piece_;
    const ptrdiff_t stride_;
    GridInput<T> input_;
    const RowWriter<T> writer_;
    PointwiseFilter<T> repair_;
    T* const spline_;
    int* const firstNodes_;
    int* const entries_;
    int* const windows_;
    T* const firstDifferences_;
    T* const weights_;
    T* const line_; // of nodes, at the height of the row
    T* const changes_;
};

} // namespace cv::ximgproc::fbf

#endif
