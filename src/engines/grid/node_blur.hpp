// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_NODE_BLUR_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_NODE_BLUR_HPP

#include "engines/grid/rows.hpp"

#include <array>

namespace cv::ximgproc::fbf {

// Blurs rows of nodes, holding only those that are still needed, so that they stay in the cache.
template <typename T>
class NodeBlur
{
public:
    NodeBlur(const GridShape& shape, const TileLayout& layout, Scratch& scratch)
        : layout_(layout), width_(layout.terms), spare_(shape.splineNodes() - 1),
          length_(2 * shape.blurRadius + kMixBatch), weights_(length_ * kMixBatch),
          across_(length_, layout.rowSize(), scratch),
          blurred_(spare_ + kMixBatch, layout.rowSize(), scratch), shifted_(length_)
    {
        // Each result of a batch starts one node later.
        const std::vector<double> weights = shape.blurWeights();
        for (size_t i = 0; i < weights.size(); ++i)
            for (size_t result = 0; result < kMixBatch; ++result)
                weights_[(i + result) * kMixBatch + result] = static_cast<T>(weights[i]);
    }

    // Blurs a row across. One past the end of the tile's margin is null, and reaches no result that is used.
    void push(const T* nodes)
    {
        T* row = across_.advance();
        for (ptrdiff_t set = 0; nodes != nullptr && set < layout_.rowSize(); set += layout_.setSize)
        {
            std::array<T*, kMixBatch> results{};
            for (int i = 0; i < kMixBatch; ++i)
                results[i] = row + set + i * width_;
            for (int i = 0; i < length_; ++i)
                shifted_[i] = nodes + set + (spare_ + i) * width_;
            const Stretches batches{(layout_.cells + spare_ - 1) / kMixBatch + 1, width_,
                                    kMixBatch * width_};
            kernels_.mix(shifted_.data(), weights_.data(), length_, batches, false, results.data());
        }
    }

    // Blurs down, and returns the rows of nodes around the next kMixBatch rows of cells.
    T* const* nextRows()
    {
        for (int i = 0; i < kMixBatch; ++i)
            blurred_.advance();
        const Stretches sets{layout_.sets, (layout_.cells + spare_) * width_, layout_.setSize};
        kernels_.mix(across_.rows(), weights_.data(), length_, sets, false,
                     blurred_.rows() + spare_);
        return blurred_.rows();
    }

private:
    const TileLayout& layout_;
    const GridKernels<T> kernels_ = gridKernels<T>();
    const ptrdiff_t width_;
    const int spare_; // the nodes that a line of cells has beyond one for each
    const int length_;
    std::vector<T> weights_;
    RowRing<T> across_;
    RowRing<T> blurred_;
    std::vector<const T*> shifted_;
};

} // namespace cv::ximgproc::fbf

#endif
