// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_STEPS_NODE_BLUR_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_STEPS_NODE_BLUR_HPP

#include "engines/grid/steps/demand.hpp"

namespace cv::ximgproc::fbf {

// For each result, the finished rows of nodes around kMixBatch rows of cells.
template <typename T>
class FinishedRows
{
public:
    FinishedRows(int results, const GridShape& shape, const TileLayout& layout, Scratch& scratch)
        : spare_(shape.splineNodes() - 1)
    {
        for (int r = 0; r < results; ++r)
            rings_.emplace_back(spare_ + kMixBatch, layout.rowSize(), scratch);
    }

    T* const* of(int result) const { return rings_[result].rows(); }

    // Moves down by kMixBatch rows. That many are then new, and must be written.
    void advance()
    {
        for (RowRing<T>& ring : rings_)
            for (int i = 0; i < kMixBatch; ++i)
                ring.advance();
    }

    T* newRow(int result, int index) const { return of(result)[spare_ + index]; }

private:
    const int spare_; // the nodes that a line of cells has beyond one for each
    std::vector<RowRing<T>> rings_;
};

// Blurs rows of nodes, holding only those that are still needed, so that they stay in the cache.
template <typename T>
class NodeBlur
{
public:
    NodeBlur(int results, const GridShape& shape, Demand<T>& demand, Scratch& scratch)
        : demand_(demand), layout_(demand.layout()), spare_(shape.splineNodes() - 1),
          length_(2 * shape.blurRadius + kMixBatch), weights_(length_ * kMixBatch),
          finished_(results, shape, layout_, scratch), inputs_(length_)
    {
        for (int r = 0; r < results; ++r)
            across_.emplace_back(length_, layout_.rowSize(), scratch);
        // Each output of a mix starts one node later.
        const std::vector<double> weights = shape.blurWeights();
        for (size_t i = 0; i < weights.size(); ++i)
            for (size_t output = 0; output < kMixBatch; ++output)
                weights_[(i + output) * kMixBatch + output] = static_cast<T>(weights[i]);
    }

    // Rows past the end of the tile's margin are null, and reach no result that is used.
    void blurAcross(int row, const BatchRows<T>& nodes)
    {
        const RowParts batches = demand_.inBatches(row);
        const ptrdiff_t terms = layout_.terms;
        for (size_t r = 0; r < across_.size(); ++r)
        {
            T* blurred = across_[r].advance();
            for (ptrdiff_t set = 0; nodes[r] && set < layout_.rowSize(); set += layout_.setSize)
                mix(
                    batches, [&](int i) { return nodes[r] + set + (spare_ + i) * terms; },
                    [&](int i) { return blurred + set + i * terms; });
        }
    }

    // For the kMixBatch rows of cells from this one.
    const FinishedRows<T>& blurDown(int row)
    {
        const RowParts nodes = demand_.atNodes(row);
        finished_.advance();
        for (int r = 0; r < static_cast<int>(across_.size()); ++r)
            for (ptrdiff_t set = 0; set < layout_.rowSize(); set += layout_.setSize)
                mix(
                    nodes, [&](int i) { return across_[r].rows()[i] + set; },
                    [&](int i) { return finished_.newRow(r, i) + set; });
        return finished_;
    }

private:
    template <typename Input, typename Output>
    void mix(const RowParts& parts, const Input& input, const Output& output)
    {
        BatchRows<T> outputs = {};
        for (int i = 0; i < kMixBatch; ++i)
            outputs[i] = output(i);
        for (int i = 0; i < length_; ++i)
            inputs_[i] = input(i);
        kernels_.mix(inputs_.data(), weights_.data(), length_, parts, false, outputs.data());
    }

    Demand<T>& demand_;
    const TileLayout& layout_;
    const GridKernels<T> kernels_ = gridKernels<T>();
    const int spare_;
    const int length_;
    std::vector<T> weights_;
    std::vector<RowRing<T>> across_;
    FinishedRows<T> finished_;
    std::vector<const T*> inputs_;
};

} // namespace cv::ximgproc::fbf

#endif
