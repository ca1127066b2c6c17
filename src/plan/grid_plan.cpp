// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "plan/grid_plan.hpp"

#include "plan/cost.hpp"
#include "plan/grid_layout.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Up to this order, reading each tile's values costs more than its own fit would save.
constexpr int kMaxWholeOrder = 24;
// These bound a tile's memory.
constexpr int kMaxTileOrder = 256;
constexpr int kMaxTerms = 4096;
// For each pixel: finding the values of its tile, and folding it twice.
constexpr double kFoldCost = 8;
constexpr double kSetUpCost = 60e3;

// The next of six steps to an octave, so that tiles share their fits.
double rangeStep(double range)
{
    return range > 0 ? std::exp2(std::ceil(6 * std::log2(range)) / 6) : 0;
}

// Terms come in whole vectors. Those that are left over buy a closer fit, and so less repair.
CosineFit fitFillingVectors(const Job& job, FitRequest request, FitCache& fits)
{
    CosineFit fit = fits.fit(request);
    const int spareTerms = -termLayout(job, fit.order()).count() & (kTermsPerVector - 1);
    if (spareTerms < 2 || !fit.meets(request))
        return fit;
    request.maxOrder = fit.order() + spareTerms / 2;
    request.tolerance /= 4;
    request.momentTolerance /= 4;
    CosineFit closer = fits.fit(request);
    return closer.kernelError <= fit.kernelError && closer.momentError <= fit.momentError ? closer
                                                                                          : fit;
}

template <typename T>
void runWhole(const Job& job, const GridRecipe& recipe, Mat& dst, Workers& workers)
{
    const GridEngine<T> engine(job, recipe);
    if (getenv("DBG"))
        printf("K %d cell %d R %d levels %d floor %g slope %g\n", recipe.fit.order(),
               recipe.shape.cell, recipe.shape.blurRadius, recipe.levels.count,
               recipe.trust.floor / job.centreShare(), recipe.trust.slope * 30 / job.centreShare());
    const int order = recipe.fit.order();
    const double cost = gridCost(job, recipe.shape, order, dst.size(), false);
    const int threads =
        std::clamp(getNumThreads(), 1, workersFor(cost * static_cast<double>(dst.total()) / 2));
    const Tiling tiles{Rect(Point(), dst.size()), gridTile(job, recipe.shape, order, threads)};
    workers.run(
        tiles.count(), [&](int i, Scratch& scratch) { engine.filter(tiles[i], dst, scratch); },
        threads);
}

} // namespace

GridPlan::GridPlan(const Job& job, const Budget& budget, double costLimit)
    : job_(job), budget_(budget), shape_(gridShape(job, budget)),
      inDouble_(budget.termsNeedDoubles(job)), request_(budget.fitRequest(job, inDouble_))
{
    const Size size = job.pixels.size();
    const int side = shape_.cell * std::max(48, 6 * shape_.marginCells());
    tile_ = Size(evenPart(size.width, side), evenPart(size.height, side));

    const Size tile(std::min(tile_.width, size.width), tile_.height);
    const double base = gridCost(job, shape_, 0, tile, inDouble_);
    const double perOrder = gridCost(job, shape_, 1, tile, inDouble_) - base;
    const int mostOrder = std::min(kMaxTileOrder, kMaxTerms / (2 * job.pixels.planes()));
    request_.maxOrder = cvFloor(std::clamp<double>((costLimit - base) / perOrder, 0, mostOrder));
    wholeOrder_ = estimatedOrder(request_);
}

double GridPlan::costPerPixel() const
{
    const Size size = job_.pixels.size();
    const double setUp = kSetUpCost / size.width / size.height;
    if (wholeOrder_ <= kMaxWholeOrder)
        return setUp + gridCost(job_, shape_, wholeOrder_, size, inDouble_);
    return setUp + kFoldCost * job_.pixels.frameCount() +
           gridCost(job_, shape_, kMaxWholeOrder, tile_, inDouble_);
}

Task GridPlan::task(Workspace& workspace) const
{
    if (wholeOrder_ <= kMaxWholeOrder)
    {
        FitRequest request = request_;
        request.maxOrder = std::min(2 * kMaxWholeOrder, kMaxTerms / (2 * job_.pixels.planes()));
        const CosineFit fit = fitFillingVectors(job_, request, workspace.fits);
        if (fit.meets(request))
            return planGrid(job_, budget_, fit,
                            budget_.trust(job_, fit.kernelError, fit.momentError, inDouble_),
                            inDouble_, workspace);
    }
    return [plan = *this, &workspace](Mat& dst) {
        if (plan.inDouble_)
            plan.runTiles<double>(dst, workspace);
        else
            plan.runTiles<float>(dst, workspace);
    };
}

template <typename T>
void GridPlan::runTiles(Mat& dst, Workspace& workspace) const
{
    const ExactPlan exact(job_, budget_);
    const ExactEngine<T> exactEngine(job_, exact.recipe);
    // Across a closed gap, values mix by this weight where they should mix by less.
    const double leak = request_.tolerance / 16;
    const double gap =
        request_.integer ? std::ceil(job_.kernel.support(leak)) : job_.kernel.support(leak);

    const Tiling tiles{Rect(Point(), dst.size()), tile_};
    workspace.workers.run(tiles.count(), [&](int index, Scratch& scratch) {
        const Rect tile = tiles[index];
        const ValueFold fold = ValueFold::of<T>(job_, shape_.areaRead(tile), gap, scratch);
        FitRequest request = request_;
        request.range = std::min(rangeStep(fold.span()), request_.range);
        if (request.integer)
            request.range = std::ceil(request.range);

        GridRecipe recipe{shape_,
                          {},
                          guideLevels(job_, budget_, 0, fold.span()),
                          {},
                          cvCeil(exact.recipe.radius),
                          exact.recipe.precision,
                          &fold};
        const bool affordable = estimatedOrder(request) <= request.maxOrder;
        if (affordable)
            recipe.fit = fitFillingVectors(job_, request, workspace.fits);
        if (!affordable || !recipe.fit.meets(request))
            return exactEngine.filter(tile, dst, scratch);
        recipe.trust = budget_.trust(job_, recipe.fit.kernelError + leak,
                                     recipe.fit.momentError + leak * gap, inDouble_);
        GridEngine<T>(job_, recipe).filter(tile, dst, scratch);
    });
}

Task planGrid(const Job& job, const Budget& budget, const CosineFit& fit, const Trust& trust,
              bool inDouble, Workspace& workspace)
{
    const Operand& guide = job.pixels.guide;
    const ExactRecipe exact = ExactPlan(job, budget).recipe;
    const GridRecipe recipe{gridShape(job, budget),
                            fit,
                            guideLevels(job, budget, guide.low, guide.span()),
                            trust,
                            cvCeil(exact.radius),
                            exact.precision};
    return [&job, &workspace, recipe, inDouble](Mat& dst) {
        (inDouble ? runWhole<double> : runWhole<float>)(job, recipe, dst, workspace.workers);
    };
}

} // namespace cv::ximgproc::fbf
