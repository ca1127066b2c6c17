// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The range kernel is a short sum of products, kernel(b - a) = sum over k of f_k(a) g_k(b). The sums
// of the filter at a pixel p are then sums of f_k(guide(p)) times a Gaussian blur of the term g_k:
//
//     splat   add each pixel's terms to the nodes around it, by a cubic spline
//     blur    blur the nodes across and down
//     slice   interpolate the terms at each pixel, weigh them by f_k, and divide
//
// A sequence is blurred along time too: before the splat or, if it keeps its nodes, before the slice.
// The steps move down a tile together, so only a few rows of nodes exist at a time.

#include "engines/grid/algorithm.hpp"

#include "engines/grid/sequence/kept_nodes.hpp"
#include "engines/grid/steps/slicer.hpp"
#include "engines/grid/steps/splatter.hpp"

#include <deque>

namespace cv::ximgproc::fbf {

namespace {

// Rows are counted in cells from the top of the tile, and are finished kMixBatch at a time. The first
// lie above the tile, and only bring the nodes that it starts with.
template <typename Finish, typename Use>
void goDown(const GridShape& shape, const Rect& tile, const TileQueue::Claim& claim,
            const Finish& finish, const Use& use)
{
    int height = tile.height;
    for (int first = 1 - shape.splineNodes(); first * shape.cell < height; first += kMixBatch)
    {
        if (claim)
            height = claim((first + kMixBatch) * shape.cell);
        const int cellRows = (height - 1) / shape.cell + 1;
        use(finish(first, cellRows), first, std::min((first + kMixBatch) * shape.cell, height));
    }
}

template <typename T, typename Use>
void splatAndBlur(const GridBatch& batch, const GridRecipe& recipe, Demand<T>& demand,
                  const Rect& tile, Scratch& scratch, const TileQueue::Claim& claim, const Use& use)
{
    Splatter<T> splatter(batch, recipe, demand, tile, scratch);
    NodeBlur<T> blur(batch.count(), recipe.shape, demand, scratch);
    const int margin = recipe.shape.marginCells();
    int row = -margin;
    const auto finish = [&](int first, int cellRows) -> const FinishedRows<T>& {
        for (; row < first + kMixBatch + margin; ++row)
            blur.blurAcross(row, row < cellRows + margin ? splatter.splat(row) : BatchRows<T>());
        return blur.blurDown(first);
    };
    goDown(recipe.shape, tile, claim, finish, use);
}

} // namespace

template <typename T>
void filterOnGrid(const GridBatch& batch, const GridRecipe& recipe, const TermTables<T>& tables,
                  const Rect& tile, Scratch& scratch, const TileQueue::Claim& claim)
{
    const int cell = recipe.shape.cell;
    CV_DbgAssert(tile.x % cell == 0 && tile.y % cell == 0);
    Demand<T> demand(batch, recipe, tables, tile, true, scratch);
    std::deque<Slicer<T>> slicers;
    for (const GridBatch::Result& result : batch.results)
        slicers.emplace_back(*result.job, recipe, demand.tables(), demand.layout(), *result.dst,
                             scratch);
    const auto slice = [&](const FinishedRows<T>& nodes, int first, int bottom) {
        const RowParts needed = demand.atSlices(first);
        for (int r = 0; r < batch.count(); ++r)
            for (int y = std::max(first, 0) * cell; y < bottom; ++y)
                slicers[r].write(tile.tl() + Point(0, y), tile.width, y % cell,
                                 nodes.of(r) + (y / cell - first), needed);
    };

    if (batch.nodes.empty())
        return splatAndBlur(batch, recipe, demand, tile, scratch, claim, slice);
    TimeBlur<T> time(batch, recipe.shape, demand, tile, scratch);
    const auto finish = [&](int first, int) -> const FinishedRows<T>& { return time.blur(first); };
    goDown(recipe.shape, tile, claim, finish, slice);
}

template <typename T>
void keepOnGrid(const GridBatch& frame, const GridRecipe& recipe, const TermTables<T>& tables,
                const Rect& tile, Scratch& scratch, const TileQueue::Claim& claim)
{
    const int cell = recipe.shape.cell;
    Demand<T> demand(frame, recipe, tables, tile, false, scratch);
    const auto keep = [&](const FinishedRows<T>& nodes, int first, int bottom) {
        // The rows above are another tile's, if there is one.
        for (int row = tile.y > 0 ? std::max(first, 0) : first; row * cell < bottom; ++row)
            keepRow(nodes.of(0) + (row - first), recipe.shape, demand.layout(),
                    tile.tl() + Point(0, row * cell), *frame.results[0].dst);
    };
    splatAndBlur(frame, recipe, demand, tile, scratch, claim, keep);
}

template void filterOnGrid(const GridBatch&, const GridRecipe&, const TermTables<float>&,
                           const Rect&, Scratch&, const TileQueue::Claim&);
template void filterOnGrid(const GridBatch&, const GridRecipe&, const TermTables<double>&,
                           const Rect&, Scratch&, const TileQueue::Claim&);
template void keepOnGrid(const GridBatch&, const GridRecipe&, const TermTables<float>&, const Rect&,
                         Scratch&, const TileQueue::Claim&);
template void keepOnGrid(const GridBatch&, const GridRecipe&, const TermTables<double>&,
                         const Rect&, Scratch&, const TileQueue::Claim&);

} // namespace cv::ximgproc::fbf
