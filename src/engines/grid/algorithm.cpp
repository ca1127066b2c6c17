// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/algorithm.hpp"

#include "engines/grid/rows.hpp"
#include "engines/taps/pointwise.hpp"
#include "rows/writer.hpp"

#include <array>

namespace cv::ximgproc::fbf {

namespace {

// A row of nodes has one set of terms for the guide and, in a joint job, one for each channel of the
// source.
struct TileLayout
{
    int cell;
    int margin; // in cells
    int cells;  // across, without the margin
    int sets;
    ptrdiff_t setSize;

    TileLayout(const Job& job, const GridShape& shape, int width, const Rect& tile)
        : cell(shape.cell), margin(shape.marginCells()), cells((tile.width - 1) / cell + 1),
          sets(job.pixels.planes()), setSize(rowStride((allCells() + kRowAlignment) * width))
    {
    }

    int allCells() const { return cells + 2 * margin; }
    ptrdiff_t rowSize() const { return sets * setSize; }
};

// Turns rows of cells into rows of nodes.
template <typename T>
class Splatter
{
public:
    Splatter(const Job& job, const GridRecipe& recipe, const TermTables<T>& tables,
             const TileLayout& layout, Scratch& scratch)
        : pixels_(job.pixels), tables_(tables), layout_(layout),
          input_(job.pixels, recipe.fold, layout.allCells() * layout.cell, scratch),
          entries_(scratch.take<int>(layout.allCells() * layout.cell + 2 * kRowAlignment)),
          pixelRows_(std::min(layout.cell, kRowsAtOnce), layout.rowSize(), scratch),
          nodeRows_(kSplineNodes, layout.rowSize(), scratch)
    {
        const auto ofPair = [&](int position) {
            const Vec4d w = recipe.shape.splineWeights(position) / 2;
            return Vec4d(w[0] + w[3], w[1] + w[2], w[0] - w[3], w[1] - w[2]);
        };
        for (int position = 0; 2 * position < layout.cell; ++position)
            for (int part = 0; part < 4; ++part)
                pairWeights_.push_back(
                    static_cast<T>(ofPair(position)[part] / (position > 0 ? ofPair(0)[part] : 1)));
        for (const Frame& frame : pixels_.frames)
            for (int position = 0; position < layout.cell; ++position)
                for (const double weight : recipe.shape.splineWeights(position).val)
                    downWeights_.push_back(
                        static_cast<T>(weight * frame.weight / pixels_.totalWeight()));
    }

    // Takes the next row of cells, and returns the row of nodes that it completes.
    const T* next(Point corner)
    {
        const int cell = layout_.cell;
        if (cell == 1 && pixels_.frameCount() == 1)
            return splatAcross(0, corner, pixelRows_.rows()[0]);

        std::fill_n(nodeRows_.advance(), layout_.rowSize(), T(0));
        const Runs sets{layout_.sets, ptrdiff_t{layout_.allCells()} * tables_.width,
                        layout_.setSize};
        for (int frame = 0; frame < pixels_.frameCount(); ++frame)
        {
            for (int first = 0; first < cell; first += kRowsAtOnce)
            {
                const int count = std::min(cell - first, kRowsAtOnce);
                for (int i = 0; i < count; ++i)
                    splatAcross(frame, corner + Point(0, first + i), pixelRows_.rows()[i]);
                kernels_.mix(pixelRows_.rows(),
                             &downWeights_[(frame * cell + first) * kSplineNodes], count, sets,
                             true, nodeRows_.rows());
            }
        }
        return nodeRows_.rows()[0];
    }

private:
    static_assert(kMixBatch == kSplineNodes);
    static constexpr int kRowsAtOnce = 8;

    const T* splatAcross(int frame, Point start, T* nodes)
    {
        const int count = layout_.allCells() * layout_.cell;
        input_.read(frame, start, count);
        kernels_.findEntries(tables_, input_.plane(0), count, entries_);
        for (int set = 0; set < layout_.sets; ++set)
            kernels_.splat(tables_,
                           {entries_, set == 0 ? nullptr : input_.plane(set), layout_.allCells(),
                            layout_.cell, pairWeights_.data()},
                           nodes + set * layout_.setSize);
        return nodes;
    }

    const Pixels& pixels_;
    const TermTables<T>& tables_;
    const TileLayout& layout_;
    const GridKernels<T> kernels_ = gridKernels<T>();
    GridInput<T> input_;
    int* const entries_;
    RowRing<T> pixelRows_;
    RowRing<T> nodeRows_;
    std::vector<T> pairWeights_;
    std::vector<T> downWeights_;
};

// Blurs rows of nodes, holding only those that are still needed, so that they stay in the cache.
template <typename T>
class NodeBlur
{
public:
    NodeBlur(const GridShape& shape, int width, const TileLayout& layout, Scratch& scratch)
        : layout_(layout), width_(width), spare_(shape.splineNodes() - 1),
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

    // A row past the end of the tile's margin is null, and reaches no result that is used.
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
            const Runs batches{(layout_.cells + spare_ - 1) / kMixBatch + 1, width_,
                               kMixBatch * width_};
            kernels_.mix(shifted_.data(), weights_.data(), length_, batches, false, results.data());
        }
    }

    // Returns the rows of nodes around the next kMixBatch rows of cells.
    T* const* nextBatch()
    {
        for (int i = 0; i < kMixBatch; ++i)
            blurred_.advance();
        const Runs sets{layout_.sets, (layout_.cells + spare_) * width_, layout_.setSize};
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

// Turns blurred nodes into rows of the result.
template <typename T>
class Slicer
{
public:
    Slicer(const Job& job, const GridRecipe& recipe, const TermTables<T>& tables,
           const TileLayout& layout, Mat& dst, Scratch& scratch)
        : pixels_(job.pixels), tables_(tables),
          layout_(layout), trust_{static_cast<T>(recipe.trust.floor),
                                  static_cast<T>(recipe.trust.slope)},
          splineNodes_(recipe.shape.splineNodes()),
          piece_(roundUp(kPieceLength, layout.cell * kRowAlignment)),
          stride_(rowStride(layout.cells * layout.cell + kRowAlignment)),
          input_(job.pixels, recipe.fold, layout.cells * layout.cell, scratch),
          writer_(job.pixels, dst, layout.cells * layout.cell, scratch),
          repair_(job, recipe.repairRadius, scratch, recipe.repairPrecision),
          spline_(scratch.take<T>(piece_ * kSplineNodes)), firstNodes_(scratch.take<int>(piece_)),
          entries_(scratch.take<int>(piece_ + kRowAlignment)), windows_(scratch.take<int>(piece_)),
          leads_(scratch.take<T>(piece_)), weights_(scratch.takeZeros<T>(piece_)),
          line_(scratch.takeZeros<T>((piece_ / layout.cell + kSplineNodes) * tables.width)),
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

    // The row lies at `position` within its cells, between the given rows of nodes.
    void write(Point start, int count, int position, T* const* nodeRows)
    {
        input_.read(pixels_.centre, start, count);
        for (int first = 0; first < count; first += piece_)
        {
            const int length = std::min(piece_, count - first);
            if (slicePiece(first, length, position, nodeRows))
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
    bool slicePiece(int first, int count, int position, T* const* nodeRows)
    {
        const SliceRow<T> row{count,    layout_.cell, spline_, firstNodes_,
                              entries_, windows_,     leads_};
        const auto slice = [&](int set, T* weights, T* moments) {
            const ptrdiff_t offset = set * layout_.setSize + first / layout_.cell * tables_.width;
            if (splineNodes_ > 1)
                kernels_.interpolate(nodeRows, offset, spline_ + position * kSplineNodes,
                                     firstNodes_[count - 1] + kSplineNodes * tables_.width, line_);
            kernels_.slice(tables_, row, splineNodes_ > 1 ? line_ : nodeRows[0] + offset, weights,
                           moments);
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
    const GridTrust<T> trust_;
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
    T* const leads_;
    T* const weights_;
    T* const line_; // of nodes, at the height of the row
    T* const changes_;
};

} // namespace

template <typename T>
void filterOnGrid(const Job& job, const GridRecipe& recipe, const TermTables<T>& tables,
                  const Rect& tile, Mat& dst, Scratch& scratch, const TileQueue::Claim& claim)
{
    const TileLayout layout(job, recipe.shape, tables.width, tile);
    Splatter<T> splatter(job, recipe, tables, layout, scratch);
    NodeBlur<T> blur(recipe.shape, tables.width, layout, scratch);
    Slicer<T> slicer(job, recipe, tables, layout, dst, scratch);

    const int cell = layout.cell;
    const int margin = layout.margin;
    int height = tile.height;
    int splatted = -margin;
    for (int first = 1 - recipe.shape.splineNodes(); first * cell < height; first += kMixBatch)
    {
        if (claim)
            height = claim((first + kMixBatch) * cell);
        const int cellRows = (height - 1) / cell + 1;
        for (; splatted < first + kMixBatch + margin; ++splatted)
            blur.push(splatted < cellRows + margin
                          ? splatter.next(tile.tl() + Point(-margin, splatted) * cell)
                          : nullptr);
        T* const* nodeRows = blur.nextBatch();
        const int end = std::min((first + kMixBatch) * cell, height);
        for (int y = std::max(first, 0) * cell; y < end; ++y)
            slicer.write(tile.tl() + Point(0, y), tile.width, y % cell,
                         nodeRows + (y / cell - first));
    }
}

template void filterOnGrid(const Job&, const GridRecipe&, const TermTables<float>&, const Rect&,
                           Mat&, Scratch&, const TileQueue::Claim&);
template void filterOnGrid(const Job&, const GridRecipe&, const TermTables<double>&, const Rect&,
                           Mat&, Scratch&, const TileQueue::Claim&);

} // namespace cv::ximgproc::fbf
