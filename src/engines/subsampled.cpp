// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled.hpp"

#include "rows/writer.hpp"
#include "sampling/density.hpp"

double tuned(const char* name, double value);

static long g_taps = 0;
namespace cv::ximgproc::fbf {

namespace {

constexpr int kPatternsPerPhase = 16;
// No block takes fewer than this: its estimate says nothing of what a smaller pattern would miss.
constexpr double kPilotSamples = 16;
// The error of a block, one run wide, is estimated from one of its rows.
constexpr int kBlockHeight = 8;

// Every bit of the result depends on every bit of the arguments.
uint64 hashed(uint64 state, int value)
{
    for (const uint64 odd : {0x9E3779B97F4A7C15U, 0xD6E8FEB86659FD93U})
    {
        state = (state + static_cast<uint32_t>(value) + 1) * odd;
        state ^= state >> 32U;
    }
    return state;
}

} // namespace

template <typename T>
SubsampledEngine<T>::SubsampledEngine(const Job& job, const SubsampledRecipe& recipe)
    : job_(job), recipe_(recipe), weigher_(job, recipe.precision),
      layout_(job.pixels, recipe.tile, recipe.window.radius),
      fewestSamples_(recipe.count > 0 ? recipe.count : kPilotSamples)
{
}

template <typename T>
void SubsampledEngine<T>::filter(const Rect& tile, Mat& dst, Scratch& scratch)
{
    if (recipe_.gathers)
    {
        GatheringSampler<T> sampler(job_.pixels, weigher_, scratch);
        return filterWith(sampler, tile, dst, scratch);
    }
    if (tile.br() == Point(dst.size()) && getenv("DBG"))
    {
        printf("[N %.0f] ", g_taps / ((double)dst.total() - tile.area()));
        fflush(stdout);
    }
    if (tile.tl() == Point())
        g_taps = 0;
    HeldSampler<T> sampler(job_.pixels, weigher_, layout_, tile, scratch);
    filterWith(sampler, tile, dst, scratch);
}

// Made on first use: most images need only a few levels.
template <typename T>
const std::vector<Pattern<T>>& SubsampledEngine<T>::patternsOf(int level)
{
    Level& entry = levels_[level];
    if (entry.made)
        return entry.patterns;
    const std::lock_guard<std::mutex> lock(entry.making);
    if (entry.made)
        return entry.patterns;

    const PatternMaker maker(recipe_.window, fewestSamples_ * std::exp2(level / 2.0));
    RNG rng(hashed(hashed(0, recipe_.seed), level));
    entry.patterns.assign(size_t{kPatternsPerPhase} * kPhases, {});
    for (int i = 0; i < kPatternsPerPhase * kPhases; ++i)
    {
        Pattern<T>& pattern = entry.patterns[i];
        pattern.samples = maker.make(recipe_.sampling, rng);
        for (size_t j = 0; !recipe_.gathers && j < pattern.samples.size(); ++j)
        {
            const Sample& sample = pattern.samples[j];
            pattern.taps.push_back(weigher_.tap(
                layout_.offset(i % kPhases, sample.frame - job_.pixels.centre, sample.offset),
                sample.decay));
        }
    }
    entry.made = true;
    return entry.patterns;
}

// A level between two whole ones is dithered. Successive draws never pick the same pattern.
template <typename T>
void SubsampledEngine<T>::sampleRun(Sampler<T>& sampler, Point start, double level, int draw,
                                    T* changes)
{
    uint64 bits = hashed(hashed(hashed(0, recipe_.seed), start.y), start.x);
    std::array<const Pattern<T>*, kPhases> patterns{};
    for (int phase = 0; phase < kPhases; ++phase, bits >>= 16U)
    {
        const double dither = static_cast<double>(bits >> 8U & 255U) / 256;
        const int choice = (static_cast<int>(bits & 255U) + draw) % kPatternsPerPhase;
        patterns[phase] = &patternsOf(static_cast<int>(level + dither))[choice * kPhases + phase];
    }
    for (auto* q : patterns)
        g_taps += q->samples.size() * 16;
    sampler.sample(start, patterns.data(), changes);
}

// The difference of two rough results measures the error itself, where the paper's gradients only
// hint at it: an edge that the range kernel keeps needs no more samples.
template <typename T>
Mat_<double> SubsampledEngine<T>::adaptedLevels(Sampler<T>& sampler, const Rect& tile,
                                                Scratch& scratch)
{
    const int channels = job_.pixels.source.channels.size();
    T* first = scratch.take<T>(size_t{kRunLength} * channels);
    T* second = scratch.take<T>(size_t{kRunLength} * channels);
    const Tiling blocks{tile, Size(kRunLength, kBlockHeight)};
    Mat_<double> variances(blocks.count() / blocks.columns(), blocks.columns());
    for (int index = 0; index < blocks.count(); ++index)
    {
        const Rect block = blocks[index];
        // The row varies, so that no thin line is missed along its whole length.
        const Point start(block.x,
                          block.y + static_cast<int>(hashed(block.x, block.y) % block.height));
        sampleRun(sampler, start, 0, 1, first);
        sampleRun(sampler, start, 0, 2, second);
        double sum = 0;
        for (int c = 0; c < channels; ++c)
        {
            for (int i = c * kRunLength; i < c * kRunLength + block.width; ++i)
            {
                const double difference = (first[i] - second[i]) / recipe_.rmsError;
                sum += difference * difference;
            }
        }
        const double kappa = tuned("KAPPA", 1.2);
        variances(index) = kappa * sum / (2.0 * channels * block.width);
    }

    Mat_<double> levels = sampleCounts(variances, kPilotSamples);
    for (double& level : levels)
        level = std::min(2 * std::log2(std::max(level / kPilotSamples, 1.0)), kLevels - 1.0);
    return levels;
}

template <typename T>
void SubsampledEngine<T>::filterWith(Sampler<T>& sampler, const Rect& tile, Mat& dst,
                                     Scratch& scratch)
{
    const Mat_<double> levels =
        recipe_.count > 0 ? Mat_<double>() : adaptedLevels(sampler, tile, scratch);
    const RowWriter<T> writer(job_.pixels, dst, kRunLength, scratch);
    T* changes = scratch.take<T>(size_t{kRunLength} * job_.pixels.source.channels.size());
    // Walking down a narrow strip keeps its windows in the cache.
    for (int x = 0; x < tile.width; x += kRunLength)
    {
        for (int y = 0; y < tile.height; ++y)
        {
            const Point start = tile.tl() + Point(x, y);
            const double level = levels.empty() ? 0 : levels(y / kBlockHeight, x / kRunLength);
            sampleRun(sampler, start, level, 0, changes);
            writer.write(start, std::min(kRunLength, tile.width - x), changes, kRunLength);
        }
    }
}

template class SubsampledEngine<float>;
template class SubsampledEngine<double>;

} // namespace cv::ximgproc::fbf
double tuned(const char* name, double value)
{
    const char* t = getenv(name);
    return t ? atof(t) : value;
}
