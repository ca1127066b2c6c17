// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/steps/demand.hpp"

#include "range/fits/bells.hpp"

namespace cv::ximgproc::fbf {

namespace {

constexpr int kPastAllBells = 1 << 20;

Range noBells()
{
    return {kPastAllBells, 0};
}

void include(Range& range, const Range& other)
{
    range.start = std::min(range.start, other.start);
    range.end = std::max(range.end, other.end);
}

// The blocks, of so many, that hold the cells from first to last.
Range blocksOf(int first, int last, int count)
{
    return {std::max(first, 0) / kMixBatch, std::min((last + kMixBatch) / kMixBatch, count)};
}

} // namespace

template <typename T>
Demand<T>::Demand(const GridBatch& batch, const GridRecipe& recipe, const TermTables<T>& tables,
                  const Rect& tile, bool maySkip, Scratch& scratch)
    : tables_(tables), layout_(batch.pixels, recipe.shape, tables.width, tile.width),
      spare_(recipe.shape.splineNodes() - 1)
{
    // A blur along time makes each term cost more.
    if (!maySkip || !tables.hasBells ||
        tables.width <= (batch.pixels.frameCount() > 1 ? kUsualBells : kManyBells))
        return;
    survey(batch, recipe, tile, scratch);
    // Only nodes that are summed from several pixels start at zero.
    if (batch.pixels.frameCount() == 1 && layout_.cell > 1)
        knownCells_ = Size(tile.width / layout_.cell, tile.height / layout_.cell);
    // Kept nodes have every bell.
    if (batch.nodes.empty())
        narrowTables();
    layout_ = TileLayout(batch.pixels, recipe.shape, tables_.width, tile.width);
}

template <typename T>
void Demand<T>::survey(const GridBatch& batch, const GridRecipe& recipe, const Rect& tile,
                       Scratch& scratch)
{
    const int side = kMixBatch * layout_.cell;
    blocks_ = Size((tile.width - 1) / side + 1, (tile.height - 1) / side + 1);
    bells_.assign(blocks_.area(), noBells());

    const GridKernels<T> kernels = gridKernels<T>();
    const Scratch::Scope scope(scratch);
    GridInput<T> input(batch.pixels, recipe, tile.width, scratch);
    const int padded = roundUp(tile.width, kRowAlignment);
    T* starts = scratch.take<T>(padded);
    T* ends = scratch.take<T>(padded);
    for (int top = 0; top < tile.height; top += side)
    {
        std::fill_n(starts, padded, T(kPastAllBells));
        std::fill_n(ends, padded, T(0));
        for (const GridBatch::Result& result : batch.results)
        {
            for (int y = top; y < std::min(top + side, tile.height); ++y)
            {
                input.read(result.firstFrame + result.job->pixels.centre, tile.tl() + Point(0, y),
                           tile.width);
                kernels.includeWindows(tables_, input.plane(0), tile.width, starts, ends);
            }
        }
        Range* block = &bells_[top / side * blocks_.width];
        for (int left = 0; left < tile.width; left += side, ++block)
            for (int x = left; x < std::min(left + side, tile.width); ++x)
                include(*block, {static_cast<int>(starts[x]), static_cast<int>(ends[x])});
    }
}

template <typename T>
void Demand<T>::narrowTables()
{
    Range all = noBells();
    for (const Range& block : bells_)
        include(all, block);
    // A tile whose pixels are all missing reads none.
    const int width = roundUp(std::max(all.size(), kBellWindow), lanes_);
    const int first = std::min(all.start, tables_.width - width);
    tables_.terms += first;
    tables_.width = width;
    tables_.bells.firstHeld = first;
    tables_.bells.lastStart = std::min(tables_.bells.lastStart, first + width - kBellWindow);
}

template <typename T>
void Demand<T>::chooseRows(int first, int last)
{
    columns_.assign(blocks_.width, noBells());
    const Range rows = blocksOf(first, last, blocks_.height);
    for (int y = rows.start; y < rows.end; ++y)
        for (int x = 0; x < blocks_.width; ++x)
            include(columns_[x], bells_[y * blocks_.width + x]);
}

template <typename T>
inline Range Demand<T>::neededBy(int first, int last) const
{
    Range bells = noBells();
    const Range blocks = blocksOf(first, last, blocks_.width);
    for (int x = blocks.start; x < blocks.end; ++x)
        include(bells, columns_[x]);
    const int held = tables_.bells.firstHeld;
    CV_DbgAssert(bells.start >= held && bells.end <= held + tables_.width);
    // The lanes are a power of two. Without any bell, the start stays past the end.
    return {(bells.start - held) & -lanes_, (bells.end - held + lanes_ - 1) & -lanes_};
}

template <typename T>
inline Range Demand<T>::suppliedBy(int row, int first, int last) const
{
    if (row < 0 || row >= knownCells_.height || first < 0 || last >= knownCells_.width)
        return {0, layout_.terms};
    Range windows = noBells();
    for (int x = first / kMixBatch; x <= last / kMixBatch; ++x)
        include(windows, bells_[row / kMixBatch * blocks_.width + x]);
    const int beyond = tables_.bells.reach - (kBellWindow / 2 - 1);
    return Range(windows.start - beyond, windows.end + beyond) - tables_.bells.firstHeld;
}

template <typename T>
const Range* Demand<T>::atPixels(int row)
{
    if (blocks_.empty())
        return nullptr;
    const int margin = layout_.margin;
    chooseRows(row - margin, row + margin);
    needed_.clear();
    for (int x = 0; x < layout_.allCells() * layout_.cell; x += kFrameGroup)
        needed_.push_back(
            neededBy(x / layout_.cell - 2 * margin, (x + kFrameGroup - 1) / layout_.cell));
    return needed_.data();
}

template <typename T>
const std::vector<TermRun>& Demand<T>::inCells(int row)
{
    const int cells = layout_.allCells();
    runs_.clear();
    if (blocks_.empty())
    {
        runs_.push_back({Range(0, cells), Range(0, layout_.terms)});
        return runs_;
    }
    const int margin = layout_.margin;
    chooseRows(row - margin, row + margin);
    groups_.clear();
    for (int first = 0; first < cells; first += kMixBatch)
    {
        const int last = first + kMixBatch - 1;
        // A cell adds to the nodes that the next few complete.
        groups_.push_back(neededBy(first - 2 * margin, last) &
                          suppliedBy(row, first - margin - spare_, last - margin));
    }

    // The splat takes two vectors at a time.
    for (int term = 0; term < layout_.terms; term += 2 * lanes_)
    {
        const Range terms(term, std::min(term + 2 * lanes_, layout_.terms));
        const auto needs = [&](const Range& group) {
            return std::max(group.start, terms.start) < std::min(group.end, terms.end);
        };
        const auto cellAt = [&](auto group) {
            return std::min(static_cast<int>(group - groups_.begin()) * kMixBatch, cells);
        };
        for (auto end = groups_.begin(); end != groups_.end();)
        {
            const auto first = std::find_if(end, groups_.end(), needs);
            end = std::find_if_not(first, groups_.end(), needs);
            if (first != end)
                runs_.push_back({Range(cellAt(first), cellAt(end)), terms});
        }
    }
    return runs_;
}

template <typename T>
RowParts Demand<T>::listed(int nodeStep)
{
    starts_.clear();
    const int nodes = layout_.cells + spare_;
    for (int first = 0; first < nodes; first += kMixBatch)
    {
        const Range terms = neededBy(first - spare_, first + kMixBatch - 1);
        for (int node = first; node < std::min(first + kMixBatch, nodes); node += nodeStep)
            for (int term = terms.start; term < terms.end; term += lanes_)
                starts_.push_back(node * layout_.terms + term);
    }
    return {static_cast<int>(starts_.size()), lanes_, 0, starts_.data()};
}

template <typename T>
RowParts Demand<T>::inBatches(int row)
{
    const ptrdiff_t terms = layout_.terms;
    if (blocks_.empty())
        return {(layout_.cells + spare_ - 1) / kMixBatch + 1, terms, kMixBatch * terms};
    chooseRows(row - layout_.margin, row + layout_.margin);
    return listed(kMixBatch);
}

template <typename T>
RowParts Demand<T>::atNodes(int row)
{
    if (blocks_.empty())
        return {1, ptrdiff_t{layout_.cells + spare_} * layout_.terms, 0};
    chooseRows(row, row + kMixBatch - 1 + spare_);
    return listed(1);
}

template <typename T>
RowParts Demand<T>::atSlices(int row)
{
    if (blocks_.empty())
        return {};
    chooseRows(row, row + kMixBatch - 1);
    return listed(1);
}

template class Demand<float>;
template class Demand<double>;

} // namespace cv::ximgproc::fbf
