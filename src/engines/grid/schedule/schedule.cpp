// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/schedule/schedule.hpp"

#include "engines/grid/algorithm.hpp"
#include "engines/grid/schedule/cost.hpp"
#include "engines/grid/sequence/kept_nodes.hpp"

namespace cv::ximgproc::fbf {

namespace {

// What the rows of nodes may take of the second-level cache.
constexpr double kCacheValues = 96 << 10;

// The tiles that the given threads finish soonest. They start at corners of cells.
Size chooseTile(const GridBatch& batch, const GridLoad& load, int threads)
{
    // Narrow enough for the rows of nodes to stay in the cache, if the margin allows.
    const GridShape& shape = load.shape;
    const double valuesPerCell =
        (2 * shape.blurRadius + 20) * batch.pixels.planes() * load.terms * batch.count();
    const int widest =
        std::max({cvFloor(kCacheValues / valuesPerCell), 8 * shape.marginCells(), 64});

    const Size size = batch.pixels.size();
    const int fewestColumns = (size.width - 1) / (widest * shape.cell) + 1;
    Size best;
    double soonest = std::numeric_limits<double>::infinity();
    for (int columns = fewestColumns; columns < fewestColumns + threads; ++columns)
    {
        for (int rows = 1; rows <= threads; ++rows)
        {
            const Size tile(roundUp((size.width - 1) / columns + 1, shape.cell),
                            roundUp((size.height - 1) / rows + 1, shape.cell));
            const int rounds = (Tiling{Rect(Point(), size), tile}.count() - 1) / threads + 1;
            const double time =
                gridCost(batch.pixels, load, tile) * tile.width * tile.height * rounds;
            if (time < soonest)
            {
                soonest = time;
                best = tile;
            }
        }
    }
    return best;
}

int threadsFor(const GridBatch& batch, const GridLoad& load)
{
    const Size size = batch.pixels.size();
    const double cost = gridCost(batch.pixels, load, size) * size.width * size.height;
    return std::clamp(getNumThreads(), 1, workersFor(cost / 2));
}

template <typename T, typename Work>
void forEachTile(const GridBatch& batch, const GridRecipe& recipe, const TermTables<T>& tables,
                 Workers& workers, const Work& work)
{
    const GridShape& shape = recipe.shape;
    // The bells that there is no demand for are skipped.
    const int usual = batch.pixels.frameCount() > 1 ? kUsualBells : kManyBells;
    const double terms = tables.hasBells ? std::min(tables.width, usual) : tables.width;
    const GridLoad load{shape, terms, tables.hasBells, false, !batch.nodes.empty()};
    const int threads = threadsFor(batch, load);
    const Tiling tiles{Rect(Point(), batch.pixels.size()), chooseTile(batch, load, threads)};

    // A row of the margin costs about half as much as one of the tile.
    TileQueue queue(tiles, shape.cell, shape.marginCells() * shape.cell + 8);
    workers.run(std::min(threads, tiles.count()), [&](int, Scratch& scratch) {
        queue.drain([&](const Rect& tile, const TileQueue::Claim& claim) {
            const Scratch::Scope scope(scratch);
            work(batch, recipe, tables, tile, scratch, claim);
        });
    });
}

} // namespace

template <typename T>
void filterWhole(const GridBatch& batch, const GridRecipe& recipe, const TermTables<T>& tables,
                 Workers& workers)
{
    forEachTile(batch, recipe, tables, workers, filterOnGrid<T>);
}

template <typename T>
void keepFrame(const Pixels& pixels, int frame, const GridRecipe& recipe,
               const TermTables<T>& tables, Mat& nodes, Workers& workers)
{
    Job alone;
    alone.pixels = pixels;
    alone.pixels.frames = {pixels.frames[frame]};
    alone.pixels.centre = 0;
    nodes.create(keptNodesSize(alone.pixels, recipe.shape, tables.width), traits::Type<T>::value);
    forEachTile(GridBatch(alone, nodes), recipe, tables, workers, keepOnGrid<T>);
}

template void filterWhole(const GridBatch&, const GridRecipe&, const TermTables<float>&, Workers&);
template void filterWhole(const GridBatch&, const GridRecipe&, const TermTables<double>&, Workers&);
template void keepFrame(const Pixels&, int, const GridRecipe&, const TermTables<float>&, Mat&,
                        Workers&);
template void keepFrame(const Pixels&, int, const GridRecipe&, const TermTables<double>&, Mat&,
                        Workers&);

} // namespace cv::ximgproc::fbf
