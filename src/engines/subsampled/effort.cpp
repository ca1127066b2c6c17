// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The result at a pixel is a weighted mean of samples. If they have the standard deviation s, and their
// effective number is n = W / Density::variance, it has the standard deviation s / sqrt(n). Two limits
// follow. The image's mean squared error sets the density of each block, from a pilot's measure of
// the variance there. The error at each pixel sets the least n, and so the least total weight W: a pixel
// under that is lone, and is sampled again.

#include "engines/subsampled/effort.hpp"

#include "engines/subsampled/block_ranges.hpp"
#include "engines/subsampled/byte_tables.hpp"
#include "rows/missing.hpp"

namespace cv::ximgproc::fbf {

namespace {

constexpr double kMostPatternSamples = 12000;
// A pixel with less than this share of its block's usual weight is always lone.
constexpr double kLoneShare = 0.03;

// These were chosen by trial, on the photographs and graphics of doc/tools/fit_sampling.py, which prints
// the errors and the times that they give.
//
// The variance of a block's result, over what the pilot and kConvergence predict.
constexpr double kPilotBias = 0.68;
// The standard deviation of the values that a lone pixel averages, over the recipe's moment.
constexpr double kLoneDeviation = 0.5;
// The same over their range. At worst that is a half, but evenly spread samples of a step vary less than
// independent ones would.
constexpr double kRangeDeviation = 1 / 3.0;
// The variance that a comb gives, over a pattern's: its samples lie in a row, so they are more alike.
constexpr double kCombVariance = 1.6;
// The same where they are adjacent.
constexpr double kSolidCombVariance = 3;
// The time of a comb's sample, and of starting a pixel, in samples of a pattern.
constexpr double kCombSampleCost = 4.5;
constexpr double kCombStartCost = 270;

// Evens out the noise of the estimates, and leaves no step between flat and busy regions.
Mat_<double> smoothed(const Mat_<double>& values)
{
    // Blocks are much wider than tall.
    constexpr double kAcross = 0.05;
    constexpr double kDown = 0.25;
    Mat_<double> result(values.size());
    for (int y = 0; y < values.rows; ++y)
    {
        for (int x = 0; x < values.cols; ++x)
        {
            const double across =
                values(y, std::max(x - 1, 0)) + values(y, std::min(x + 1, values.cols - 1));
            const double down =
                values(std::max(y - 1, 0), x) + values(std::min(y + 1, values.rows - 1), x);
            result(y, x) =
                kAcross * across + kDown * down + (1 - 2 * kAcross - 2 * kDown) * values(y, x);
        }
    }
    return result;
}

// The density for each block, over the pilot's, that reaches a mean squared error with the least work.
// `variances` are the pilot's, as multiples of the squared error that is accepted.
Mat_<double> densityFactors(const Mat_<double>& variances)
{
    // A block of variance v at the density d has the squared error v / d^kConvergence. For a given total of
    // those, the total of the d is least if each goes with this power of its v.
    Mat_<double> shares = smoothed(variances);
    double meanShare = 0;
    for (double& share : shares)
    {
        share = std::pow(share, 1 / (1 + kConvergence));
        meanShare += share / static_cast<double>(shares.total());
    }
    // A calm tile is sampled as finely as its blocks would be in a busy one. Spending all of the
    // accepted error there would save little, and leave noise where it shows most.
    constexpr double kBusyShare = 2.5;
    return shares * std::pow(std::max(meanShare, kBusyShare), 1 / kConvergence);
}

} // namespace

// What two rough results for one row say of its block.
struct EffortRule::Pilot
{
    double variance;    // of a channel at density 0, over the squared error that is accepted
    double usualWeight; // of a pixel
    Point start;        // of the row
};

EffortRule::EffortRule(const Job& job, const SubsampledRecipe& recipe,
                       const std::vector<Density>& densities)
    : job_(job), recipe_(recipe), densities_(densities),
      lastDensity_(static_cast<int>(densities.size()) - 1)
{
    while (lastPatternDensity_ < lastDensity_ &&
           densities[lastPatternDensity_].count < kMostPatternSamples)
        ++lastPatternDensity_;

    const bool solid = recipe.storage == Storage::Bytes && byteCombShape(job).spacing == 1;
    combVariance_ = solid ? kSolidCombVariance : kCombVariance;

    // Beyond the patterns' radius, an edge can fill about a third of the ring with like pixels.
    const double sigmas = recipe.radius / job.sigmaSpace;
    double moment = recipe.radius < recipe.loneRadius
                        ? recipe.moment * std::exp(-0.5 * sigmas * sigmas) / 3
                        : 0;
    if (recipe.storage == Storage::Bytes)
    {
        // Or the whole window can lie just past the end of the tables.
        const ByteSteps steps = ByteSteps::ofPatterns(job.kernel.width);
        if (steps.reach() < 255.0 * job.pixels.source.channels.size())
            moment = std::max(moment, job.kernel(steps.reach()) * std::min(steps.reach(), 255.0));
        // Rounding a distance to a table's step errs in weight * difference with a standard deviation
        // of about a fifth of the step.
        roundingSamples_ = std::pow(0.2 * steps.levelsPerStep() / recipe.pixelError, 2);
    }
    // What is left out is a bias, of at most (window's weight) * moment / W. It does not vary from draw to
    // draw, so it needs no margin of confidence, and simply has its share of the error.
    cutWeight_ = SampledWindow{job, recipe.radius}.weight() * moment / recipe.biasError;
}

// The range limits the standard deviation of the values. Without a joint source, so does the range kernel.
double EffortRule::samplesFor(double range) const
{
    return std::pow(
        std::min(kRangeDeviation * range, kLoneDeviation * recipe_.moment) / recipe_.pixelError, 2);
}

double EffortRule::leastWeight(int density, double samples) const
{
    const double variance = densities_[density].variance;
    return std::max({samples * variance, roundingSamples_ * (variance + 1), cutWeight_});
}

int EffortRule::nextDensity(const Effort& effort, int density, double weight) const
{
    // Samples that found nothing may only just have missed something.
    const double expected = weight + densities_[density].variance / 2;
    density = std::min(density + 1, lastDensity_);
    // Aiming a little high spares most pixels a further try.
    while (!settles(effort, density, 0.85 * expected))
        ++density;
    return density;
}

int EffortRule::segmentDensity(const Effort& effort, double weight) const
{
    // The best density goes with the root of the variance, and that with the inverse of the weight.
    const double more =
        std::clamp(std::log2(effort.leastWeight / (kLoneShare * weight)), 0.0, 1.0 * kMaxDensities);
    return std::min(effort.density + 2 * cvRound(more / 2), lastPatternDensity_);
}

bool EffortRule::settles(const Effort& effort, int density, double weight) const
{
    return density == lastDensity_ ||
           weight >= combVariance_ * effort.samples * densities_[density].variance;
}

Draw EffortRule::drawAt(Point start, unsigned attempt) const
{
    uint64 bits = hashed(hashed(hashed(0, recipe_.seed), start.y), start.x);
    Draw draw{};
    for (unsigned& number : draw)
    {
        number = (static_cast<unsigned>(bits & 0xFFFFU) + attempt) % recipe_.variety;
        bits >>= 16U;
    }
    return draw;
}

// The difference of two rough results measures the error itself, where the paper's gradients only
// hint at it: an edge that the range kernel keeps needs no more samples.
template <typename T>
EffortRule::Pilot EffortRule::runPilot(TileSampler<T>& sampler, const Rect& block, float* weights,
                                       T* results) const
{
    const int channels = job_.pixels.source.channels.size();
    const int segment = recipe_.segment();
    const T* first = results;
    T* second = results + (channels + 1) * segment;
    // The row varies, so that no thin line is missed along its whole length.
    const Point start(block.x, block.y + static_cast<int>(hashed(block.x, block.y) % block.height));
    sampler.sample(start, 0, drawAt(start, 1), results);
    sampler.sample(start, 0, drawAt(start, 2), second);

    // Loops of a constant length are vectorised, so they go on past the block's last pixel.
    std::array<float, kByteSegment> squares{};
    const T perError = static_cast<T>(std::min(1 / recipe_.rmsError, 0x1p120));
    for (ptrdiff_t part = 0; part < block.width; part += kFloatSegment)
    {
        for (ptrdiff_t at = part; at < channels * segment; at += segment)
        {
            for (ptrdiff_t i = 0; i < kFloatSegment; ++i)
            {
                const auto change = static_cast<float>((first[at + i] - second[at + i]) * perError);
                squares[part + i] += change * change;
            }
        }
    }
    float usual = 0;
    for (int x = 0, at = channels * segment; x < block.width; ++x)
    {
        weights[x] = static_cast<float>(first[at + x] + second[at + x]) / 2;
        usual += weights[x];
    }
    usual /= static_cast<float>(block.width);
    float sum = 0;
    for (int x = 0; x < block.width; ++x)
        sum += weights[x] < static_cast<float>(kLoneShare) * usual ? 0 : squares[x];

    // Until samples find something like their centre, more of them do not lower the error.
    const double alike = kPilotSamples * usual / SampledWindow{job_, recipe_.radius}.weight();
    return {kPilotBias * (1 + 1 / alike) * sum / (2.0 * channels * block.width), usual, start};
}

// Denser patterns cost every pixel of a block a little, and spare its lone ones a lot.
int EffortRule::cheapestDensity(const Effort& effort, const float* weights, int count) const
{
    const int least = effort.density;
    const auto loneAt = [&](int density) {
        const auto weight =
            static_cast<float>(leastWeight(density, effort.samples) - densities_[0].variance / 4);
        int lone = 0;
        for (ptrdiff_t part = 0; part < count; part += kFloatSegment)
            for (ptrdiff_t i = 0; i < kFloatSegment; ++i)
                lone += weights[part + i] < weight ? 1 : 0;
        return lone;
    };
    // In floats, a pattern's sample takes longer.
    const double share = recipe_.storage == Storage::Bytes ? 1 : 0.6;
    int best = least;
    double bestGain = 0;
    double spared = 0;
    for (int density = least + 1, lone = loneAt(least); lone > 0 && density <= lastPatternDensity_;
         ++density)
    {
        const int left = loneAt(density);
        spared +=
            (lone - left) * share * (kCombSampleCost * densities_[density].count + kCombStartCost);
        lone = left;
        const double gain =
            spared - recipe_.segment() * (densities_[density].count - densities_[least].count);
        if (gain > bestGain)
            std::tie(best, bestGain) = std::pair(density, gain);
        // The next density adds 0.4 times the samples, which so few pixels cannot repay.
        if (lone * share * kCombSampleCost < recipe_.segment() / 4.0)
            break;
    }
    return best;
}

template <typename T>
std::vector<Effort> EffortRule::effortsFor(TileSampler<T>& sampler, const Rect& tile,
                                           Scratch& scratch) const
{
    const int segment = recipe_.segment();
    const Tiling blocks{tile, Size(segment, kBlockHeight)};
    // A missing pixel has this weight, and must never be lone.
    const double windowWeight = 1 / job_.centreShare();

    // To find the ranges takes a pass, which pays only if the range kernel leaves them much to limit.
    const double span = job_.pixels.source.span();
    const bool measures =
        recipe_.resamples && recipe_.storage != Storage::None && recipe_.moment > span / 5;
    const std::vector<double> ranges =
        measures ? blockRanges<T>(job_.pixels, blocks, job_.footprint(recipe_.loneRadius).margin,
                                  scratch)
                 : std::vector<double>(blocks.count(), span);
    std::vector<Effort> efforts;
    for (const double range : ranges)
    {
        const double samples = samplesFor(range);
        efforts.push_back(
            {0, samples, recipe_.resamples ? std::min(leastWeight(0, samples), windowWeight) : 0});
    }
    if (recipe_.count > 0)
        return efforts;

    T* results =
        scratch.takeZeros<T>(size_t{2} * segment * (job_.pixels.source.channels.size() + 1));
    float* weights = scratch.take<float>(efforts.size() * segment);
    std::fill_n(weights, efforts.size() * segment, std::numeric_limits<float>::max());
    std::vector<Pilot> pilots;
    Mat_<double> variances(blocks.count() / blocks.columns(), blocks.columns());
    const MissingReader missing(job_.pixels, segment, scratch);
    for (int i = 0; i < blocks.count(); ++i)
    {
        pilots.push_back(runPilot(sampler, blocks[i], weights + i * segment, results));
        variances(i) = pilots[i].variance;
        if (!job_.pixels.hasMissing)
            continue;
        // The mean squared error is that of the known pixels alone.
        const int width = blocks[i].width;
        const uchar* flags = missing.read(job_.pixels.centre, pilots[i].start, width);
        variances(i) *=
            width / std::max(static_cast<double>(std::count(flags, flags + width, 0)), 1.0);
    }

    const Mat_<double> factors = densityFactors(variances);
    for (int i = 0; i < blocks.count(); ++i)
    {
        // Written so that no estimate, not even a NaN, can leave the densities.
        Effort& effort = efforts[i];

        const double peak = densities_[0].peak * factors(i) / std::pow(2, 0.25);
        while (effort.density < lastPatternDensity_ && densities_[effort.density].peak < peak)
            ++effort.density;

        effort.leastWeight = kLoneShare * pilots[i].usualWeight;
        if (recipe_.storage == Storage::None)
            continue;
        effort.density = cheapestDensity(effort, weights + i * segment, blocks[i].width);
        effort.leastWeight =
            std::min(std::max(effort.leastWeight, leastWeight(effort.density, effort.samples)),
                     windowWeight);
    }
    return efforts;
}

template std::vector<Effort> EffortRule::effortsFor(TileSampler<float>&, const Rect&,
                                                    Scratch&) const;
template std::vector<Effort> EffortRule::effortsFor(TileSampler<double>&, const Rect&,
                                                    Scratch&) const;

} // namespace cv::ximgproc::fbf
