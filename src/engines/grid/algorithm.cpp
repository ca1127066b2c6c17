// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The range kernel is a short sum of products, kernel(b - a) = sum over k of f_k(a) g_k(b). The sums
// of the filter at a pixel p are then sums of f_k(guide(p)) times a Gaussian blur of the term g_k:
//
//     splat   add each pixel's terms to the nodes around it, by a cubic spline
//     blur    blur the nodes along time, across and down
//     slice   interpolate the terms at each pixel, weigh them by f_k, and divide
//
// The three steps move down a tile together, so only a few rows of nodes exist at a time.

#include "engines/grid/algorithm.hpp"

#include "engines/grid/node_blur.hpp"
#include "engines/grid/slicer.hpp"
#include "engines/grid/splatter.hpp"

#include <deque>

namespace cv::ximgproc::fbf {

namespace {

template <typename T, typename Nodes>
void blurAndSlice(Nodes&& nodes, const GridBatch& batch, const GridRecipe& recipe,
                  const TermTables<T>& tables, const TileLayout& layout, const Rect& tile,
                  Scratch& scratch, const TileQueue::Claim& claim)
{
    std::deque<NodeBlur<T>> blurs;
    std::deque<Slicer<T>> slicers;
    for (const GridBatch::Result& result : batch.results)
    {
        blurs.emplace_back(recipe.shape, layout, scratch);
        slicers.emplace_back(*result.job, recipe, tables, layout, *result.dst, scratch);
    }

    // Rows are counted in cells from the top of the tile, and are sliced kMixBatch at a time.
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
        {
            const BatchRows<T> rows = splatted < cellRows + margin
                                          ? nodes.next(tile.tl() + Point(-margin, splatted) * cell)
                                          : BatchRows<T>();
            for (int r = 0; r < batch.count(); ++r)
                blurs[r].push(rows[r]);
        }
        for (int r = 0; r < batch.count(); ++r)
        {
            T* const* blurred = blurs[r].nextRows();
            for (int y = std::max(first, 0) * cell;
                 y < std::min((first + kMixBatch) * cell, height); ++y)
                slicers[r].write(tile.tl() + Point(0, y), tile.width, y % cell,
                                 blurred + (y / cell - first));
        }
    }
}

} // namespace

template <typename T>
void filterOnGrid(const GridBatch& batch, const GridRecipe& recipe, const TermTables<T>& tables,
                  const Rect& tile, Scratch& scratch, const TileQueue::Claim& claim)
{
    CV_DbgAssert(tile.x % recipe.shape.cell == 0 && tile.y % recipe.shape.cell == 0);
    const TileLayout layout(batch.pixels, recipe.shape, tables.width, tile.width);
    if (batch.nodes.empty())
        blurAndSlice(Splatter<T>(batch, recipe, tables, layout, scratch), batch, recipe, tables,
                     layout, tile, scratch, claim);
    else
        blurAndSlice(KeptNodes<T>(batch, layout, scratch), batch, recipe, tables, layout, tile,
                     scratch, claim);
}

template void filterOnGrid(const GridBatch&, const GridRecipe&, const TermTables<float>&,
                           const Rect&, Scratch&, const TileQueue::Claim&);
template void filterOnGrid(const GridBatch&, const GridRecipe&, const TermTables<double>&,
                           const Rect&, Scratch&, const TileQueue::Claim&);

} // namespace cv::ximgproc::fbf
