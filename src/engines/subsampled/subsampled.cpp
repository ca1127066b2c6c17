// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/subsampled.hpp"

#include "engines/subsampled/algorithm.hpp"
#include "engines/subsampled/density.hpp"
#include "engines/taps/cost.hpp"

namespace cv::ximgproc::fbf {

namespace {

constexpr double kMaxHeldBytes = 20 << 20;
// For each plane: reading a pixel into a tile, and reading one sample of a pixel by itself.
constexpr double kHoldCost = 0.5;
constexpr double kGatherCost = 1.2;
// For each sample of a pixel: drawing all of the patterns.
constexpr double kPatternCost = 3e3;

// In a wider window, fewer samples are like their centre. Each doubling would cost half as much again at
// equal error, so the default gives up 3 dB of its margin by a sigmaSpace of 32, and no more after that.
double wideness(const Job& job)
{
    // A disc is no wider for having a wider Gaussian.
    const double sigma = std::sqrt(1 / (2 * CV_PI * job.centreShare() * job.pixels.totalWeight()));
    return std::max(sigma / 8, 1.0);
}

double defaultRmsError(const Job& job, const Budget& budget)
{
    // 50 dB once an 8-bit result is rounded. The span of an HDR image says little of what shows, so
    // the error is also small beside the changes that the filter makes.
    const double eased =
        std::min(std::pow(wideness(job), 0.24), 1.97 / std::pow(wideness(job), 0.25));
    const double error = std::min(budget.span / 382, budget.moment / 21) * eased;
    const bool eightBit = job.pixels.frames[0].source.parent.depth() == CV_8U;
    return std::max(error, eightBit ? 0.5 : budget.moment / 1000);
}

// What a busy picture needs everywhere.
double uniformCount(const Budget& budget, double rmsError)
{
    constexpr double kCount = 128;
    const double errorAtCount = 0.055 * std::min(budget.moment, budget.spread / 4);
    return std::max(16.0, kCount * std::pow(errorAtCount / rmsError, 2 / kConvergence));
}

// What a photograph takes on average. Its own contrast limits how far a wide kernel can pull.
double usualAdaptedCount(const Budget& budget, double rmsError, double uniform)
{
    return 4 +
           std::min(0.4 * uniform, 90 * std::pow(budget.span / 382 / rmsError, 2 / kConvergence));
}

double heldValues(const Job& job, Size tile, double radius)
{
    return (tile.width + 2 * radius) * (tile.height + 2 * radius) * job.pixels.planes() *
           job.pixels.frameCount();
}

// Large beside the margin, as far as memory allows. Short rows put a window on fewer pages.
Size heldTile(const Job& job, double radius, double mostValues)
{
    const Size size = job.pixels.size();
    // A small image still gives several threads a tile each.
    const int usual = std::clamp(std::max(size.width, size.height) / 3, kStretch, 256);
    for (int side = std::max(usual, cvCeil(5 * radius));; side = side * 3 / 4)
    {
        const Size tile(evenPart(size.width, std::min(side, std::max(256, side / 2)), kStretch),
                        evenPart(size.height, side));
        if (side <= kStretch || heldValues(job, tile, radius) <= mostValues)
            return tile;
    }
}

template <typename T>
void run(const Job& job, const SubsampledRecipe& recipe, Mat& dst, Workers& workers)
{
    SubsampledEngine<T> engine(job, recipe);
    const Tiling tiles{Rect(Point(), dst.size()), recipe.tile};
    workers.run(tiles.count(),
                [&](int i, Scratch& scratch) { engine.filter(tiles[i], dst, scratch); });
}

struct SamplingPlan
{
    SubsampledRecipe recipe;
    double costPerPixel = 0; // infinite if the error is out of reach

    SamplingPlan(const Job& job, const Settings& settings, const Budget& budget);
};

SamplingPlan::SamplingPlan(const Job& job, const Settings& settings, const Budget& budget)
{
    const Size size = job.pixels.size();
    const double area = static_cast<double>(size.width) * size.height;
    const double aim = settings.tolerance > 0 ? 0.85 * budget.error / std::pow(wideness(job), 0.2)
                                              : defaultRmsError(job, budget);
    // A few unlucky pixels decide the mean of a small image.
    recipe.rmsError = aim / std::sqrt(1 + 2048 / std::max(area, 512.0));
    const double fineness = budget.moment / recipe.rmsError;
    recipe.precision = fineness < 100   ? Precision::Rough
                       : fineness < 400 ? Precision::Fine
                                        : Precision::Full;
    recipe.patterns.sampling = settings.sampling;
    recipe.patterns.seed = settings.seed;

    // The weight that is cut off moves a typical pixel by a small part of the error.
    const double cutWeight = std::min(1 / (6 * fineness), 0.01);
    const double uncut = job.sigmaSpace * std::sqrt(-2 * std::log(cutWeight)) + 0.5;
    const double radius = job.discRadius > 0 ? std::min<double>(uncut, job.discRadius) : uncut;
    recipe.patterns.window = {job.sigmaSpace, radius, {}, job.pixels.centre};
    for (const Frame& frame : job.pixels.frames)
        recipe.patterns.window.frameWeights.push_back(frame.weight);

    // A few pixels give no estimate of the error to adapt to, least of all a joint source's.
    const bool adapts = settings.adaptiveSampling && settings.sampleCount == 0 &&
                        size.width >= kStretch / 4 &&
                        area >= (job.pixels.joint ? 64 : 8) * kStretch;
    const double wanted =
        settings.sampleCount > 0 ? settings.sampleCount : uniformCount(budget, recipe.rmsError);
    const double most = settings.tolerance > 0 ? wanted : kMaxSampleCount;
    const double count = std::min({recipe.patterns.window.pixelCount(), wanted, most});
    recipe.count = adapts ? 0 : count;
    // Adapting takes patterns of a dozen sizes. On a small image, drawing them would outweigh the gain.
    if (adapts)
        recipe.patterns.variety = static_cast<unsigned>(std::clamp(area / 1e5, 5.0, 16.0));

    const double mostValues = kMaxHeldBytes / (job.pixels.doubles ? 8 : 4);
    recipe.tile = heldTile(job, radius, mostValues);
    const double samples = adapts ? usualAdaptedCount(budget, recipe.rmsError, count) : count;
    const double held = heldValues(job, recipe.tile, radius);
    const double holding = kHoldCost * held / recipe.tile.width / recipe.tile.height;
    const double gathering = kGatherCost * samples * job.pixels.planes();
    recipe.gathers = held > mostValues || gathering < holding;
    if (recipe.gathers)
        recipe.tile = heldTile(job, 0, std::numeric_limits<double>::infinity());

    const double idleLanes = static_cast<double>(roundUp(size.width, kStretch)) / size.width;
    costPerPixel = count > kMaxSampleCount
                       ? std::numeric_limits<double>::infinity()
                       : idleLanes * (samples * tapCost(job, recipe.precision, job.pixels.doubles) +
                                      (recipe.gathers ? gathering : holding) + 3) +
                             kPatternCost * samples / area;
}

} // namespace

Offer subsampledOffer(const Job& job, const Settings& settings, const Budget& budget,
                      Workspace& workspace)
{
    const bool chosen = settings.method == FBF_METHOD_SUBSAMPLED;
    if (!chosen && (job.discRadius > 0 || job.pixels.guide.channels.size() == 1))
        return {};
    const SamplingPlan plan(job, settings, budget);
    if (chosen && std::isinf(plan.costPerPixel))
        CV_Error_(Error::StsBadArg,
                  ("the tolerance needs more than the %d samples that FBF_METHOD_SUBSAMPLED can "
                   "take; raise it, or use FBF_METHOD_AUTO",
                   kMaxSampleCount));
    return {"subsampled", plan.costPerPixel, [&job, &workspace, recipe = plan.recipe](Mat& dst) {
                (job.pixels.doubles ? run<double> : run<float>)(job, recipe, dst,
                                                                workspace.workers);
            }};
}

} // namespace cv::ximgproc::fbf
