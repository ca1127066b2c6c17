// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/schedule.hpp"

#include "engines/grid/algorithm.hpp"
#include "engines/grid/cost.hpp"
#include "engines/grid/splatter.hpp"
#include "range/fits/bells.hpp"

namespace cv::ximgproc::fbf {

namespace {

// What the rows of nodes may take of the second-level cache.
constexpr double kCacheValues = 96 << 10;

// A tile on one side of an edge reads about this many bells, however many the image needs.
constexpr int kUsualBells = 2 * kBellWindow;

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

// The tables, cut down to the bells that the tile's own pixels read. Each bell is blurred by itself,
// so this changes no result.
template <typename T>
TermTables<T> narrowedTo(const Rect& tile, const GridBatch& batch, const GridRecipe& recipe,
                         TermTables<T> tables, Scratch& scratch)
{
    const GridKernels<T> kernels = gridKernels<T>();
    Range bells(tables.bells.lastStart, kBellWindow);
    for (const GridBatch::Result& result : batch.results)
    {
        const Scratch::Scope scope(scratch);
        GridInput<T> input(result.job->pixels, recipe, tile.width, scratch);
        for (int y = tile.y; y < tile.br().y; ++y)
        {
            input.read(result.job->pixels.centre, Point(tile.x, y), tile.width);
            kernels.includeWindows(tables, input.plane(0), tile.width, bells);
        }
    }
    // A tile whose pixels are all missing reads none.
    const int width = roundUp(std::max(bells.size(), kBellWindow), kernels.lanes);
    const int first = std::min(bells.start, tables.width - width);
    tables.terms += first;
    tables.width = width;
    tables.bells.firstHeld = first;
    tables.bells.lastStart = std::min(tables.bells.lastStart, first + width - kBellWindow);
    return tables;
}

int threadsFor(const GridBatch& batch, const GridLoad& load)
{
    const Size size = batch.pixels.size();
    const double cost = gridCost(batch.pixels, load, size) * size.width * size.height;
    return std::clamp(getNumThreads(), 1, workersFor(cost / 2));
}

} // namespace

template <typename T>
void filterWhole(const GridBatch& batch, const GridRecipe& recipe, const TermTables<T>& tables,
                 Workers& workers)
{
    const GridShape& shape = recipe.shape;
    GridLoad load{shape, static_cast<double>(tables.width), tables.hasBells, false,
                  !batch.nodes.empty()};
    // Where each term is looked up in many frames, it pays to read a tile first.
    const bool narrows = tables.hasBells && tables.width > kUsualBells &&
                         batch.pixels.frameCount() > 1 && !load.keepsNodes;
    const int threads = threadsFor(batch, load);
    Tiling tiles{Rect(Point(), batch.pixels.size()), chooseTile(batch, load, threads)};
    if (narrows)
        tiles.tile.height =
            evenPart(tiles.tile.height, 16 * shape.marginCells() * shape.cell, shape.cell);

    // A row of the margin costs about half as much as one of the tile.
    TileQueue queue(tiles, shape.cell, shape.marginCells() * shape.cell + 8);
    workers.run(std::min(threads, tiles.count()), [&](int, Scratch& scratch) {
        queue.drain([&](const Rect& tile, const TileQueue::Claim& claim) {
            const Scratch::Scope scope(scratch);
            filterOnGrid(batch, recipe,
                         narrows ? narrowedTo(tile, batch, recipe, tables, scratch) : tables, tile,
                         scratch, claim);
        });
    });
}

template <typename T>
void splatFrame(const Pixels& pixels, int frame, const GridRecipe& recipe,
                const TermTables<T>& tables, Mat& nodes, Workers& workers)
{
    Job alone;
    alone.pixels = pixels;
    alone.pixels.frames = {pixels.frames[frame]};
    alone.pixels.centre = 0;
    const GridBatch batch(alone, nodes);
    const Size size = pixels.size();
    const TileLayout layout(alone.pixels, recipe.shape, tables.width, size.width);
    nodes.create((size.height - 1) / layout.cell + 1 + 2 * layout.margin,
                 static_cast<int>(layout.rowSize()), traits::Type<T>::value);

    const int threads = threadsFor(batch, {recipe.shape, static_cast<double>(tables.width)});
    const int bandRows = (nodes.rows - 1) / threads + 1;
    workers.run((nodes.rows - 1) / bandRows + 1, [&](int band, Scratch& scratch) {
        Splatter<T> splatter(batch, recipe, tables, layout, scratch);
        // A row of nodes takes from the rows of cells before it too.
        const int first = band * bandRows;
        for (int y = std::max(first + 1 - kSplineNodes, 0);
             y < std::min(first + bandRows, nodes.rows); ++y)
        {
            const T* row = splatter.next(Point(-layout.margin, y - layout.margin) * layout.cell)[0];
            if (y >= first)
                std::copy_n(row, nodes.cols, nodes.ptr<T>(y));
        }
    });
}

template void filterWhole(const GridBatch&, const GridRecipe&, const TermTables<float>&, Workers&);
template void filterWhole(const GridBatch&, const GridRecipe&, const TermTables<double>&, Workers&);
template void splatFrame(const Pixels&, int, const GridRecipe&, const TermTables<float>&, Mat&,
                         Workers&);
template void splatFrame(const Pixels&, int, const GridRecipe&, const TermTables<double>&, Mat&,
                         Workers&);

} // namespace cv::ximgproc::fbf
