// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/grid.hpp"

#include "engines/exact/recipe.hpp"
#include "engines/grid/algorithm.hpp"
#include "engines/grid/basis.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Up to this many terms, reading each tile's values costs more than its own terms would save.
constexpr int kMaxWholeTerms = 96;
// For each pixel: finding the values of its tile, and folding it twice.
constexpr double kFoldCost = 8;

// For each pixel: making the tables.
double setUpCost(const Job& job)
{
    const Size size = job.pixels.size();
    return (job.pixels.guide.hasFewLevels() ? 50e3 : 220e3) / size.width / size.height;
}

GridRecipe recipeFor(const GridShape& shape, const Trust& trust, const ExactRecipe& repair)
{
    return {shape, trust, cvCeil(repair.radius), repair.precision};
}

template <typename T>
void runWhole(const Job& job, const GridRecipe& recipe, const TermTables<T>& tables, Mat& dst,
              Workers& workers)
{
    const GridLoad load{recipe.shape, static_cast<double>(tables.width), tables.hasBells};
    const double cost = gridCost(job, load, dst.size()) * static_cast<double>(dst.total());
    const int threads = std::clamp(getNumThreads(), 1, workersFor(cost / 2));
    const Tiling tiles{Rect(Point(), dst.size()), gridTile(job, load, threads)};
    // A row of the margin costs about half as much as one of the tile.
    TileQueue queue(tiles, load.shape.cell, load.shape.marginCells() * load.shape.cell + 8);
    workers.run(std::min(threads, tiles.count()), [&](int, Scratch& scratch) {
        queue.drain([&](const Rect& tile, const TileQueue::Claim& claim) {
            const Scratch::Scope scope(scratch);
            filterOnGrid(job, recipe, tables, tile, dst, scratch, claim);
        });
    });
}

// The grid engine within a budget. Where the guide's range would take many terms, each tile gets terms
// for its own values.
class GridPlan
{
public:
    GridPlan(const Job& job, const Budget& budget, bool mayUseBells, Fallback fallback);

    // With terms for each tile, it is the least that they may cost: no more is known before they are read.
    double costPerPixel() const;

    void filter(Mat& dst, Workspace& workspace) const;

private:
    bool servesWhole() const;

    template <typename T>
    void run(Mat& dst, Workspace& workspace) const;

    const Job& job_;
    Budget budget_;
    GridBasis basis_;
    GridLoad whole_;
    Fallback fallback_;
    Size tile_; // when each has its own terms
};

GridPlan::GridPlan(const Job& job, const Budget& budget, bool mayUseBells, Fallback fallback)
    : job_(job), budget_(budget), basis_(job, budget, mayUseBells),
      whole_(basis_.load(job.pixels.guide.span())), fallback_(std::move(fallback))
{
    const Size size = job.pixels.size();
    const int side = whole_.shape.cell * std::max(48, 6 * whole_.shape.marginCells());
    tile_ = Size(evenPart(size.width, side), evenPart(size.height, side));
}

bool GridPlan::servesWhole() const
{
    return whole_.terms <= std::min(kMaxWholeTerms, kMaxGridTerms / job_.pixels.planes());
}

double GridPlan::costPerPixel() const
{
    const double setUp = setUpCost(job_);
    if (servesWhole())
        return setUp + gridCost(job_, whole_, job_.pixels.size());
    GridLoad least = whole_;
    least.terms = kMaxWholeTerms / 3.0;
    return setUp + kFoldCost * job_.pixels.frameCount() + gridCost(job_, least, tile_);
}

void GridPlan::filter(Mat& dst, Workspace& workspace) const
{
    if (whole_.inDouble)
        run<double>(dst, workspace);
    else
        run<float>(dst, workspace);
}

template <typename T>
void GridPlan::run(Mat& dst, Workspace& workspace) const
{
    const Operand& guide = job_.pixels.guide;
    const ExactRecipe exact = ExactPlan(job_, budget_).recipe;
    if (servesWhole())
        if (const auto basis = basis_.make<T>(guide.low, guide.span(), false, workspace.fits))
            return runWhole(job_, recipeFor(whole_.shape, basis->trust, exact), basis->owned.tables,
                            dst, workspace.workers);

    const int mostTerms = std::min(kMaxTileTerms, kMaxGridTerms / job_.pixels.planes());
    const Tiling tiles{Rect(Point(), dst.size()), tile_};
    std::vector<Rect> declined(tiles.count());
    workspace.workers.run(tiles.count(), [&](int index, Scratch& scratch) {
        const Rect tile = tiles[index];
        const ValueFold fold =
            ValueFold::of<T>(job_, whole_.shape.areaRead(tile), basis_.gap(), scratch);
        const GridLoad load = basis_.load(fold.span());
        const auto basis =
            load.terms <= mostTerms && gridCost(job_, load, tile.size()) <= fallback_.costPerPixel
                ? basis_.make<T>(0, fold.span(), true, workspace.fits)
                : std::nullopt;
        if (!basis)
            return void(declined[index] = tile);
        GridRecipe recipe = recipeFor(whole_.shape, basis->trust, exact);
        recipe.fold = &fold;
        filterOnGrid(job_, recipe, basis->owned.tables, tile, dst, scratch);
    });
    declined.erase(std::remove(declined.begin(), declined.end(), Rect()), declined.end());
    if (!declined.empty())
        fallback_.filter(declined, dst);
}

} // namespace

Offer gridOffer(const Job& job, const Budget& budget, bool mayUseBells, const Fallback& fallback,
                Workspace& workspace)
{
    // No grid is cheaper than this, and to plan one takes time too.
    constexpr double kLeastCost = 10;
    if (job.discRadius > 0 || job.pixels.guide.channels.size() > 1 ||
        kLeastCost + setUpCost(job) >= fallback.costPerPixel)
        return {};
    const GridPlan plan(job, budget, mayUseBells, fallback);
    return {"grid", plan.costPerPixel(),
            [plan, &workspace](Mat& dst) { plan.filter(dst, workspace); }};
}

Filtering planGrid(const Job& job, const Budget& budget, const CosineFit& fit, const Trust& trust,
                   bool inDouble, Workspace& workspace)
{
    const Operand& guide = job.pixels.guide;
    const GuideLevels levels = guideLevels(job, budget, guide.low, guide.span());
    const GridRecipe recipe = recipeFor(GridSizing(job, budget, Budget::kFitShare).shape, trust,
                                        ExactPlan(job, budget).recipe);
    return [&job, &workspace, recipe, fit, levels, inDouble](Mat& dst) {
        if (inDouble)
            runWhole(job, recipe, tablesOfFit<double>(job, fit, levels).tables, dst,
                     workspace.workers);
        else
            runWhole(job, recipe, tablesOfFit<float>(job, fit, levels).tables, dst,
                     workspace.workers);
    };
}

} // namespace cv::ximgproc::fbf
