// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/grid.hpp"

#include "engines/grid/algorithm.hpp"
#include "engines/grid/tables/basis.hpp"
#include "engines/grid/schedule/schedule.hpp"
#include "engines/grid/sequence/sequence.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Nanoseconds for each pixel of each frame: ValueFold visits it three times, in scalar code.
constexpr double kFoldCost = 8;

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
    void filterAs(Mat& dst, Workspace& workspace) const;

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
    // The margins then add at most a third to each side.
    const int side = whole_.shape.cell * std::max(48, 6 * whole_.shape.marginCells());
    tile_ = Size(evenPart(size.width, side, whole_.shape.cell),
                 evenPart(size.height, side, whole_.shape.cell));
}

bool GridPlan::servesWhole() const
{
    // Bells that no pixel nearby reads are skipped, so more of them do no harm, as long as an image that
    // needs them all everywhere is still served best here.
    const bool skips =
        whole_.bells && gridCost(job_.pixels, whole_, job_.pixels.size()) <= fallback_.costPerPixel;
    return whole_.terms <=
           std::min(skips ? kMaxWholeBells : kMaxWholeTerms, kMaxGridTerms / job_.pixels.planes());
}

double GridPlan::costPerPixel() const
{
    const double setUp = tableCost(job_.pixels);
    if (servesWhole() && whole_.terms <= kMaxWholeTerms)
        return setUp + gridCost(job_.pixels, whole_, job_.pixels.size());
    GridLoad least = whole_;
    least.terms = kMaxWholeTerms / 3.0;
    return setUp + kFoldCost * job_.pixels.frameCount() + gridCost(job_.pixels, least, tile_);
}

void GridPlan::filter(Mat& dst, Workspace& workspace) const
{
    if (whole_.inDouble)
        filterAs<double>(dst, workspace);
    else
        filterAs<float>(dst, workspace);
}

template <typename T>
void GridPlan::filterAs(Mat& dst, Workspace& workspace) const
{
    const Operand& guide = job_.pixels.guide;
    const ExactRecipe exact = ExactPlan(job_, budget_).recipe;
    if (servesWhole())
        if (const auto basis = basis_.make<T>(guide.low, guide.span(), false, workspace.fits))
            return filterWhole(GridBatch(job_, dst),
                               GridRecipe(job_, whole_.shape, basis->trust, exact),
                               basis->owned.tables, workspace.workers);

    const int mostTerms = std::min(kMaxTileTerms, kMaxGridTerms / job_.pixels.planes());
    const Tiling tiles{Rect(Point(), dst.size()), tile_};
    std::vector<Rect> declined(tiles.count());
    workspace.workers.run(tiles.count(), [&](int index, Scratch& scratch) {
        const Rect tile = tiles[index];
        const std::optional<ValueFold> fold =
            ValueFold::of<T>(job_, whole_.shape.areaRead(tile), basis_.gap(), scratch);
        const auto isWorthIt = [&](const GridLoad& load) {
            return load.terms <= mostTerms &&
                   gridCost(job_.pixels, load, tile.size()) <= fallback_.costPerPixel;
        };
        const auto basis = fold && isWorthIt(basis_.load(fold->span()))
                               ? basis_.make<T>(0, fold->span(), true, workspace.fits)
                               : std::nullopt;
        if (!fold || !basis)
            return void(declined[index] = tile);
        GridRecipe recipe(job_, whole_.shape, basis->trust, exact);
        recipe.fold = &*fold;
        filterOnGrid(GridBatch(job_, dst), recipe, basis->owned.tables, tile, scratch);
    });
    declined.erase(std::remove(declined.begin(), declined.end(), Rect()), declined.end());
    if (!declined.empty())
        fallback_.filter(declined, dst);
}

} // namespace

Offer gridOffer(const Job& job, const Budget& budget, bool mayUseBells, const Fallback& fallback,
                Workspace& workspace)
{
    // No grid is cheaper than this, and to plan one takes time too. Frames share their tables.
    constexpr double kLeastCost = 10;
    if (job.windowRadius > 0 || !budget.allowsTerms(job) || job.pixels.guide.channels.size() > 1 ||
        kLeastCost + tableCost(job.pixels) / job.pixels.frameCount() >= fallback.costPerPixel)
        return {};
    if (workspace.sequence != nullptr && job.pixels.frameCount() > 1)
        if (Offer shared = workspace.sequence->offer(job, budget, mayUseBells,
                                                     fallback.costPerPixel, workspace);
            shared.filter)
            return shared;
    const GridPlan plan(job, budget, mayUseBells, fallback);
    return {"grid", plan.costPerPixel(),
            [plan, &workspace](Mat& dst) { plan.filter(dst, workspace); }};
}

Filtering planGrid(const Job& job, const Budget& budget, const CosineFit& fit, const Trust& trust,
                   bool inDouble, Workspace& workspace)
{
    const Operand& guide = job.pixels.guide;
    const GuideLevels levels = guideLevels(job, budget, guide.low, guide.span());
    const GridRecipe recipe(job, GridSizing(job, budget, Budget::kFitShare).shape, trust,
                            ExactPlan(job, budget).recipe);
    return [&job, &workspace, recipe, fit, levels, inDouble](Mat& dst) {
        const GridBatch batch(job, dst);
        if (inDouble)
            filterWhole(batch, recipe, tablesOfFit<double>(job, fit, levels).tables,
                        workspace.workers);
        else
            filterWhole(batch, recipe, tablesOfFit<float>(job, fit, levels).tables,
                        workspace.workers);
    };
}

} // namespace cv::ximgproc::fbf
