// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/subsampled.hpp"

#include "engines/subsampled/algorithm.hpp"
#include "engines/subsampled/byte_tables.hpp"
#include "engines/taps/cost.hpp"

namespace cv::ximgproc::fbf {

namespace {

constexpr double kMaxHeldBytes = 20 << 20;
// A disc of a smaller radius keeps its error at every pixel, as sampling it would save little.
constexpr int kLeastSampledDisc = 7;

// In nanoseconds. For each plane: reading a pixel into a tile, and reading one sample of a pixel by itself.
constexpr double kHoldCost = 0.5;
constexpr double kByteHoldCost = 0.1;
constexpr double kGatherCost = 1.2;
// For each channel of a sample in bytes: 8 operations serve 32 pixels.
constexpr double kByteSampleCost = 8 * kOperationCost / 32;
// For each sample of a pixel: drawing all of the patterns.
constexpr double kPatternCost = 3e3;

// The default keeps its errors up to this sigmaSpace. In a wider window, fewer samples are like their
// centre, and each doubling would cost half as much again. So it lets the errors grow instead.
constexpr double kWidestAtFullAccuracy = 16;

// The promise counts in levels of an 8-bit image. The span of an HDR image says little of what shows, so
// a level is also at most this part of the most that a neighbour can move a pixel: sigmaColor / 23.
constexpr double kLevelsInMoment = 14;
constexpr double kWorstLevels = 10;

// 50 dB is a mean squared error of 255^2 / 10^5 = 0.65 levels squared, of which rounding the result and the
// reference takes 1/6. That leaves a root mean square of 0.695. The margin under it is for the pilot's
// own error, and was chosen by trial: doc/tools/fit_sampling.py prints the PSNR that it gives.
constexpr double kRmsLevels = 0.655;

// What the error may grow by from kWidestAtFullAccuracy to twice that: 3.5 dB of the 5 that are allowed.
constexpr double kMostEasing = 1.5;

double defaultRmsError(const Job& job, const Budget& budget)
{
    const double span = job.pixels.span;
    const double level =
        span > 0 ? std::min(span / 255, budget.moment / kLevelsInMoment) : budget.error;
    const double doublings =
        std::clamp(std::log2(effectiveSigma(job) / kWidestAtFullAccuracy), 0.0, 1.0);
    // A whole level is not worth keeping much closer than its own rounding does.
    const bool eightBit = job.pixels.frames[0].source.parent.depth() == CV_8U;
    return std::pow(kMostEasing, doublings) * std::max(kRmsLevels * level, eightBit ? 0.5 : 0);
}

// How many standard deviations the worst pixel is off. The largest of N normal errors grows with
// sqrt(2 ln N). On 256x256 photographs it was found to be 4.4.
double worstDeviations(double pixelCount)
{
    return std::sqrt(std::pow(4.4, 2) + 2 * std::log(std::max(pixelCount / (256 * 256), 1.0)));
}

// What a busy picture needs everywhere. doc/tools/fit_sampling.py measures the error.
double uniformCount(const Budget& budget, double rmsError)
{
    constexpr double kCount = 128;
    const double errorAtCount = 0.055 * std::min(budget.moment, budget.spread / 4);
    return std::max(16.0, kCount * std::pow(errorAtCount / rmsError, 2 / kConvergence));
}

// The uniform count that takes as long as adapting does on a photograph, with its pilots and lone
// pixels. The formula was chosen by trial, to follow the counts that doc/tools/fit_sampling.py prints.
// It affects only the choice of engine.
double usualAdaptedCount(const Job& job, const SubsampledRecipe& recipe)
{
    const double width = std::min(effectiveSigma(job), 1.5 * kWidestAtFullAccuracy);
    const double usualMoment =
        job.pixels.joint ? recipe.moment : std::min(recipe.moment, job.pixels.source.span() / 5);
    const double count = 4.2 * width * std::pow(usualMoment / recipe.rmsError, 0.6);
    return std::clamp(count, kPilotSamples,
                      std::max(kPilotSamples, SampledWindow{job, recipe.radius}.pixelCount())) +
           4;
}

void chooseErrors(const Job& job, const SamplingRequest& request, const Budget& budget,
                  SubsampledRecipe& recipe)
{
    const double aim = request.hasTolerance ? 0.85 * budget.error : defaultRmsError(job, budget);
    // A few unlucky pixels decide the mean of a small image.
    const double area = static_cast<double>(job.pixels.size().width) * job.pixels.size().height;
    recipe.rmsError = aim / std::sqrt(1 + 2048 / std::max(area, 512.0));
    // kLoneDeviation is for three channels that share a distance. Where fewer do, each has more of it.
    const int sharing = job.pixels.joint ? 3 : std::min(job.pixels.source.channels.size(), 3);
    const double worstError = aim * kWorstLevels / kRmsLevels;
    recipe.biasError = 0.7 * worstError;
    recipe.pixelError = worstError / worstDeviations(area) * std::sqrt(sharing / 3.0);
    recipe.moment = budget.moment;

    // The error of Precision::Fine is a bias, which must stay well under the aim.
    const double fineness = budget.moment / recipe.rmsError;
    recipe.precision = fineness < 500 ? Precision::Fine : Precision::Full;

    // The weight that is cut off moves a typical pixel by a small part of the error.
    const double cutWeight = std::min(1 / (6 * fineness), 0.01);
    const double uncut = job.sigmaSpace * std::sqrt(-2 * std::log(cutWeight)) + 0.5;
    recipe.radius = job.footprint(uncut).radius;
    // A lone pixel may weigh no more than its centre. Its like neighbours fill a part of the ring at most.
    const double loneRadius = job.radiusLeaving(recipe.biasError / recipe.moment);
    recipe.loneRadius = recipe.resamples ? std::max(recipe.radius, loneRadius) : recipe.radius;
}

// What the tables of bytes add to a photograph's error. That of their steps evens out over the window,
// and is taken as twice what doc/tools/fit_sampling.py measures.
double byteError(const Job& job)
{
    const double step = ByteSteps::ofPatterns(job.kernel.width).levelsPerStep();
    return std::max(0.2, 0.03 * step * std::sqrt(job.centreShare()));
}

double heldBytes(const Job& job, const SubsampledRecipe& recipe)
{
    // Bytes are held twice, or have a plane for what is missing.
    const double valueBytes = recipe.storage == Storage::Bytes ? 2 : job.pixels.doubles ? 8 : 4;
    return (recipe.tile.width + 2 * recipe.loneRadius) *
           (recipe.tile.height + 2 * recipe.loneRadius) * job.pixels.planes() *
           job.pixels.frameCount() * valueBytes;
}

// Large beside the margin, as far as memory allows. Short rows put a window on fewer pages.
void chooseTile(const Job& job, SubsampledRecipe& recipe)
{
    const Size size = job.pixels.size();
    const int segment = recipe.segment();
    const bool holds = recipe.storage != Storage::None;
    // A small image still gives several threads a tile each.
    const int usual = std::clamp(std::max(size.width, size.height) / 3, kFloatSegment, 256);
    for (int side = holds ? std::max(usual, cvCeil(4 * recipe.loneRadius)) : usual;;
         side = side * 3 / 4)
    {
        const int width = roundUp(std::min(side, std::max(256, side / 2)), segment);
        recipe.tile = Size(evenPart(size.width, width, segment), evenPart(size.height, side));
        if (!holds || side <= kFloatSegment || heldBytes(job, recipe) <= kMaxHeldBytes)
            return;
    }
}

// Nanoseconds for each pixel; infinite if the tile does not fit.
double costOf(const Job& job, const SubsampledRecipe& recipe, double samples)
{
    const Size size = job.pixels.size();
    const int planes = job.pixels.planes();
    const bool bytes = recipe.storage == Storage::Bytes;
    double cost = samples * (bytes ? kByteSampleCost * planes
                                   : tapCost(job, recipe.precision, job.pixels.doubles));
    if (recipe.storage == Storage::None)
        cost += samples * kGatherCost * planes;
    else if (heldBytes(job, recipe) > kMaxHeldBytes)
        return std::numeric_limits<double>::infinity();
    else
        cost += (bytes ? kByteHoldCost : kHoldCost) * planes * job.pixels.frameCount() *
                (1 + 2 * recipe.loneRadius / recipe.tile.width) *
                (1 + 2 * recipe.loneRadius / recipe.tile.height);
    const double idleLanes =
        static_cast<double>(roundUp(size.width, recipe.segment())) / size.width;
    return idleLanes * (cost + 3) + kPatternCost * samples / size.width / size.height;
}

struct SamplingPlan
{
    SubsampledRecipe recipe;
    double costPerPixel = std::numeric_limits<double>::infinity(); // if the error is out of reach

    SamplingPlan(const Job& job, const SamplingRequest& request, const Budget& budget);
};

SamplingPlan::SamplingPlan(const Job& job, const SamplingRequest& request, const Budget& budget)
{
    recipe.sampling = request.sampling;
    recipe.seed = request.seed;
    recipe.resamples = request.adaptiveSampling && request.sampleCount == 0;
    chooseErrors(job, request, budget, recipe);

    // A few pixels give no estimate of the error to adapt to, least of all a joint source's.
    const Size size = job.pixels.size();
    const double area = static_cast<double>(size.width) * size.height;
    const bool adapts =
        recipe.resamples && size.width >= 16 && area >= (job.pixels.joint ? 4096 : 512);
    const double wanted =
        request.sampleCount > 0 ? request.sampleCount : uniformCount(budget, recipe.rmsError);
    const double most = request.hasTolerance ? wanted : kMaxSampleCount;
    const double count = std::min({SampledWindow{job, recipe.radius}.pixelCount(), wanted, most});
    if (count > kMaxSampleCount)
        return;
    recipe.count = adapts ? 0 : count;
    // Adapting takes patterns of a dozen sizes. On a small image, drawing them would outweigh the gain.
    if (adapts)
        recipe.variety = static_cast<unsigned>(std::clamp(area / 1e5, 5.0, 16.0));

    const double samples = adapts ? usualAdaptedCount(job, recipe) : count;
    const bool fitsBytes = ByteSteps::serve(job) && byteError(job) <= recipe.rmsError;
    SubsampledRecipe other = recipe;
    for (const Storage storage : {Storage::Bytes, Storage::Floats, Storage::None})
    {
        other.storage = storage;
        chooseTile(job, other);
        const double cost = costOf(job, other, samples);
        if ((fitsBytes || storage != Storage::Bytes) && cost < costPerPixel)
            std::tie(recipe, costPerPixel) = std::tie(other, cost);
    }
}

} // namespace

Offer subsampledOffer(const Job& job, const SamplingRequest& request, const Budget& budget,
                      Workspace& workspace)
{
    // Without a tolerance, a disc is promised its error at every pixel, as a one-channel guide always is.
    const bool mayAverage =
        job.pixels.guide.channels.size() > 1 &&
        (job.windowRadius == 0 || (request.hasTolerance && job.windowRadius >= kLeastSampledDisc));
    if (!request.byName && (!mayAverage || budget.needsDoubles()))
        return {};
    const SamplingPlan plan(job, request, budget);
    if (request.byName && std::isinf(plan.costPerPixel))
        CV_Error_(Error::StsBadArg,
                  ("the tolerance needs more than the %d samples that FBF_METHOD_SUBSAMPLED can "
                   "take; raise it, or use FBF_METHOD_AUTO",
                   kMaxSampleCount));
    return {"subsampled", plan.costPerPixel, [&job, &workspace, recipe = plan.recipe](Mat& dst) {
                filterSubsampled(job, recipe, dst, workspace.workers);
            }};
}

} // namespace cv::ximgproc::fbf
