// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/effort.hpp"

#include "engines/subsampled/byte_tables.hpp"

#include <numeric>

namespace cv::ximgproc::fbf {

namespace {

// No range kernel limits how far a joint source's speck moves its neighbours, and the pilot can miss it.
constexpr double kFewestJointSamples = 64;
constexpr double kMostPatternSamples = 12000;
// A pixel with less than this share of its block's usual weight is always lone.
constexpr double kLoneShare = 0.03;

// doc/tools/fit_sampling.py measures how far the first of these is off, and the errors and the times by
// which the others are chosen.
//
// The variance of a block's result, over what the pilot and kConvergence predict.
constexpr double kPilotBias = 0.68;
// The standard deviation of the values that a lone pixel averages, over the recipe's moment.
constexpr double kLoneSpread = 0.5;
// The spread of a block's worst pixels, over what the pilot finds in one of its rows.
constexpr double kPilotSpreadBias = 1.2;
// The teeth of a comb lie in a row, so they are more alike than a pattern's samples.
constexpr double kCombNoise = 1.6;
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
Mat_<double> densitiesFor(const Mat_<double>& variances)
{
    // Where one more sample gains the same everywhere, densities and errors both go with this power of
    // the variance.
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
    double variance;    // of a channel at level 0, over the squared error that is accepted
    double usualWeight; // of a pixel
    double spread;      // of the values that a pixel averages, where that is largest
};

EffortRule::EffortRule(const Job& job, const SubsampledRecipe& recipe,
                       const std::vector<Level>& levels)
    : job_(job), recipe_(recipe), levels_(levels), lastLevel_(static_cast<int>(levels.size()) - 1)
{
    while (lastPatternLevel_ < lastLevel_ && levels[lastPatternLevel_].count < kMostPatternSamples)
        ++lastPatternLevel_;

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
        // A step puts a neighbour's weight * difference off by about a fifth of its length.
        roundingHits_ = std::pow(0.2 * steps.levelsPerStep() / recipe.pixelError, 2);
    }
    // This error has no chance in it, so it may be all of the four deviations that chance reaches.
    cutWeight_ = SampledWindow{job, recipe.radius}.weight() * moment / (4 * recipe.pixelError);
}

double EffortRule::hitsFor(double spread) const
{
    spread =
        std::max(kLoneSpread * recipe_.usualMoment, std::min(kLoneSpread * recipe_.moment, spread));
    return std::pow(spread / recipe_.pixelError, 2);
}

double EffortRule::leastWeight(int level, double hits) const
{
    const double grain = levels_[level].grain;
    return std::max({hits * grain, roundingHits_ * (grain + 1), cutWeight_});
}

int EffortRule::nextLevel(const Effort& effort, int level, double weight) const
{
    // Samples that found nothing may only just have missed something.
    const double expected = weight + levels_[level].grain / 2;
    level = std::min(level + 1, lastLevel_);
    // Aiming a little high spares most pixels a further try.
    while (!settles(effort, level, 0.85 * expected))
        ++level;
    return level;
}

int EffortRule::stretchLevel(const Effort& effort, double weight) const
{
    // The best density goes with the root of the variance, and that with the inverse of the weight.
    const double more =
        std::clamp(std::log2(effort.leastWeight / (kLoneShare * weight)), 0.0, 1.0 * kMaxLevels);
    return std::min(effort.level + 2 * cvRound(more / 2), lastPatternLevel_);
}

bool EffortRule::settles(const Effort& effort, int level, double weight) const
{
    return level == lastLevel_ || weight >= kCombNoise * effort.hits * levels_[level].grain;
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
    const int stretch = recipe_.stretch();
    const T* first = results;
    T* second = results + (channels + 1) * stretch;
    // The row varies, so that no thin line is missed along its whole length.
    const Point start(block.x, block.y + static_cast<int>(hashed(block.x, block.y) % block.height));
    sampler.sample(start, 0, drawAt(start, 1), results);
    sampler.sample(start, 0, drawAt(start, 2), second);

    // Loops of a fixed length are vectorised, so they go on past the block's last pixel.
    std::array<float, kByteStretch> squares{};
    const T perError = static_cast<T>(std::min(1 / recipe_.rmsError, 0x1p120));
    for (ptrdiff_t part = 0; part < block.width; part += kFloatStretch)
    {
        for (ptrdiff_t at = part; at < channels * stretch; at += stretch)
        {
            for (ptrdiff_t i = 0; i < kFloatStretch; ++i)
            {
                const auto change = static_cast<float>((first[at + i] - second[at + i]) * perError);
                squares[part + i] += change * change;
            }
        }
    }
    float usual = 0;
    for (int x = 0, at = channels * stretch; x < block.width; ++x)
    {
        weights[x] = static_cast<float>(first[at + x] + second[at + x]) / 2;
        usual += weights[x];
    }
    usual /= static_cast<float>(block.width);
    float sum = 0;
    for (int x = 0; x < block.width; ++x)
        sum += weights[x] < static_cast<float>(kLoneShare) * usual ? 0 : squares[x];
    // A pixel's variance is spread^2 * grain / weight. The mean of a few steadies it.
    constexpr int kFew = 16;
    float peak = 0;
    for (int from = 0; from + kFew <= block.width && recipe_.usualMoment < recipe_.moment;
         from += kFew)
        peak = std::max(
            peak, std::inner_product(weights + from, weights + from + kFew, &squares[from], 0.0F));
    const double spread = kPilotSpreadBias * recipe_.rmsError *
                          std::sqrt(peak / (2 * kFew * (levels_[0].grain + 1e-3)));
    // Until samples hit something like their centre, more of them do not lower the error.
    const double hits = kPilotSamples * usual / SampledWindow{job_, recipe_.radius}.weight();
    return {kPilotBias * (1 + 1 / hits) * sum / (2.0 * channels * block.width), usual, spread};
}

// Denser patterns cost every pixel of a block a little, and spare its lone ones a lot.
int EffortRule::cheapestLevel(const Effort& effort, const float* weights, int count) const
{
    const int least = effort.level;
    const auto loneAt = [&](int level) {
        const auto weight =
            static_cast<float>(leastWeight(level, effort.hits) - levels_[0].grain / 4);
        int lone = 0;
        for (ptrdiff_t part = 0; part < count; part += kFloatStretch)
            for (ptrdiff_t i = 0; i < kFloatStretch; ++i)
                lone += weights[part + i] < weight ? 1 : 0;
        return lone;
    };
    // In floats, a pattern's sample takes longer.
    const double share = recipe_.storage == Storage::Bytes ? 1 : 0.6;
    int best = least;
    double bestGain = 0;
    double spared = 0;
    for (int level = least + 1, lone = loneAt(least); lone > 0 && level <= lastPatternLevel_;
         ++level)
    {
        const int left = loneAt(level);
        spared += (lone - left) * share * (kCombSampleCost * levels_[level].count + kCombStartCost);
        lone = left;
        const double gain =
            spared - recipe_.stretch() * (levels_[level].count - levels_[least].count);
        if (gain > bestGain)
            std::tie(best, bestGain) = std::pair(level, gain);
        // The next level adds 0.4 times the samples, which so few pixels cannot repay.
        if (lone * share * kCombSampleCost < recipe_.stretch() / 4.0)
            break;
    }
    return best;
}

template <typename T>
std::vector<Effort> EffortRule::effortsFor(TileSampler<T>& sampler, const Rect& tile,
                                           Scratch& scratch) const
{
    const int stretch = recipe_.stretch();
    const Tiling blocks{tile, Size(stretch, kBlockHeight)};
    // A missing pixel has this weight, and must never be lone.
    const double windowWeight = 1 / job_.centreShare();
    const double least = std::min(leastWeight(0, hitsFor(0)), windowWeight);
    std::vector<Effort> efforts(blocks.count(), {0, hitsFor(0), recipe_.resamples ? least : 0});
    if (recipe_.count > 0)
        return efforts;

    T* results =
        scratch.takeZeros<T>(size_t{2} * stretch * (job_.pixels.source.channels.size() + 1));
    float* weights = scratch.take<float>(efforts.size() * stretch);
    std::fill_n(weights, efforts.size() * stretch, std::numeric_limits<float>::max());
    std::vector<Pilot> pilots;
    Mat_<double> variances(blocks.count() / blocks.columns(), blocks.columns());
    for (int i = 0; i < blocks.count(); ++i)
    {
        pilots.push_back(runPilot(sampler, blocks[i], weights + i * stretch, results));
        variances(i) = pilots[i].variance;
    }

    const Mat_<double> densities = densitiesFor(variances);
    for (int i = 0; i < blocks.count(); ++i)
    {
        // Written so that no estimate, not even a NaN, can leave the levels.
        Effort& effort = efforts[i];
        const double fewest = job_.pixels.joint ? kFewestJointSamples : 0;
        const double peak = levels_[0].peak * densities(i) / std::pow(2, 0.25);
        while (effort.level < lastPatternLevel_ &&
               (levels_[effort.level].peak < peak || levels_[effort.level].count < 0.99 * fewest))
            ++effort.level;
        effort.hits = hitsFor(pilots[i].spread);
        effort.leastWeight = kLoneShare * pilots[i].usualWeight;
        if (recipe_.storage == Storage::None)
            continue;
        effort.level = cheapestLevel(effort, weights + i * stretch, blocks[i].width);
        effort.leastWeight = std::min(
            std::max(effort.leastWeight, leastWeight(effort.level, effort.hits)), windowWeight);
    }
    return efforts;
}

template std::vector<Effort> EffortRule::effortsFor(TileSampler<float>&, const Rect&,
                                                    Scratch&) const;
template std::vector<Effort> EffortRule::effortsFor(TileSampler<double>&, const Rect&,
                                                    Scratch&) const;

} // namespace cv::ximgproc::fbf
