// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_SEQUENCE_KEPT_NODES_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_SEQUENCE_KEPT_NODES_HPP

#include "engines/grid/steps/node_blur.hpp"

namespace cv::ximgproc::fbf {

// The nodes of a whole frame, blurred across and down. They are a Mat with a row for each set of each
// row of nodes, which is [node][term].
inline Size keptNodesSize(const Pixels& pixels, const GridShape& shape, int terms)
{
    const auto nodes = [&](int length) { return (length - 1) / shape.cell + shape.splineNodes(); };
    return {nodes(pixels.size().width) * terms, nodes(pixels.size().height) * pixels.planes()};
}

// Stores the last of the rows of nodes around the row of cells that starts at `corner`. A tile leaves
// the first nodes of its rows to the tile on its left, if there is one.
template <typename T>
void keepRow(T* const* rows, const GridShape& shape, const TileLayout& layout, Point corner,
             Mat& kept)
{
    const int spare = shape.splineNodes() - 1;
    const Point node = corner / layout.cell + Point(0, spare);
    const int skipped = node.x > 0 ? spare : 0;
    CV_DbgAssert(node.y >= 0 && (node.x + layout.cells + spare) * layout.terms <= kept.cols);
    for (int set = 0; set < layout.sets; ++set)
        std::copy_n(rows[spare] + set * layout.setSize + skipped * layout.terms,
                    (layout.cells + spare - skipped) * layout.terms,
                    kept.ptr<T>(node.y * layout.sets + set, (node.x + skipped) * layout.terms));
}

// Blurs the kept nodes of a batch's frames along time.
template <typename T>
class TimeBlur
{
public:
    TimeBlur(const GridBatch& batch, const GridShape& shape, Demand<T>& demand, const Rect& tile,
             Scratch& scratch)
        : frames_(batch.nodes), demand_(demand), layout_(demand.layout()),
          firstNew_(tile.tl() / shape.cell + Point(0, shape.splineNodes() - 1)),
          frameWeights_(batch.frameWeights<T>()), finished_(kMixBatch, shape, layout_, scratch),
          inputs_(frames_.size())
    {
        CV_DbgAssert(frames_.size() == batch.pixels.frames.size());
    }

    // For the kMixBatch rows of cells from this one.
    const FinishedRows<T>& blur(int row)
    {
        const RowParts nodes = demand_.atNodes(row);
        finished_.advance();
        const int first = (firstNew_.y + row) * layout_.sets;
        for (int i = 0; i < std::min(kMixBatch * layout_.sets, frames_[0].rows - first); ++i)
        {
            for (size_t frame = 0; frame < frames_.size(); ++frame)
                inputs_[frame] =
                    frames_[frame].template ptr<T>(first + i, firstNew_.x * layout_.terms);
            BatchRows<T> outputs = {};
            for (int r = 0; r < kMixBatch; ++r)
                outputs[r] =
                    finished_.newRow(r, i / layout_.sets) + i % layout_.sets * layout_.setSize;
            kernels_.mix(inputs_.data(), frameWeights_.data(), static_cast<int>(inputs_.size()),
                         nodes, false, outputs.data());
        }
        return finished_;
    }

private:
    const std::vector<Mat>& frames_;
    Demand<T>& demand_;
    const TileLayout& layout_;
    const Point firstNew_; // the last node on the left of the tile's first cell
    const GridKernels<T> kernels_ = gridKernels<T>();
    const std::vector<T> frameWeights_;
    FinishedRows<T> finished_;
    std::vector<const T*> inputs_;
};

} // namespace cv::ximgproc::fbf

#endif
