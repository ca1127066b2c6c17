// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/algorithm.hpp"

#include "engines/subsampled/density.hpp"
#include "rows/writer.hpp"

#include <numeric>

namespace cv::ximgproc::fbf {

namespace {

// No block takes fewer than this: its estimate says nothing of what a smaller pattern would miss.
constexpr double kPilotSamples = 16;
// No range kernel limits the pull of a joint source's speck, which the estimate can miss.
constexpr double kFewestJointSamples = 64;
// The error of a block, one stretch wide, is estimated from one of its rows.
constexpr int kBlockHeight = 8;
// Measured on photographs: the error that is reached, over the one that the estimate predicts.
constexpr double kPilotBias = 0.68;
// Under this share of the mean weight in its stretch, a pixel is sampled again by itself.
constexpr double kLonely = 0.1;

template <typename T>
T meanOf(const T* values, int count)
{
    // Apart, these sums fit the lanes of a vector.
    constexpr int kSums = 8;
    std::array<T, kSums> sums{};
    int done = 0;
    for (; done + kSums <= count; done += kSums)
        for (int lane = 0; lane < kSums; ++lane)
            sums[lane] += values[done + lane];
    return std::accumulate(values + done, values + count,
                           std::accumulate(sums.begin(), sums.end(), T(0))) /
           count;
}

} // namespace

template <typename T>
SubsampledEngine<T>::SubsampledEngine(const Job& job, const SubsampledRecipe& recipe)
    : job_(job), recipe_(recipe), channels_(job.pixels.source.channels.size()),
      weigher_(job, recipe.precision),
      layout_(job.pixels, recipe.tile, recipe.patterns.window.radius),
      library_(recipe.patterns, recipe.count > 0 ? recipe.count : kPilotSamples, weigher_,
               recipe.gathers ? nullptr : &layout_)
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
    HeldSampler<T> sampler(job_.pixels, weigher_, layout_, tile, scratch);
    filterWith(sampler, tile, dst, scratch);
}

// A level between two whole ones is dithered. Successive draws never pick the same pattern.
template <typename T>
void SubsampledEngine<T>::sampleStretch(Sampler<T>& sampler, Point start, double level, int draw,
                                        T* results)
{
    uint64 bits = hashed(hashed(hashed(0, recipe_.patterns.seed), start.y), start.x);
    std::array<const Pattern<T>*, kPhases> patterns{};
    for (int phase = 0; phase < kPhases; ++phase, bits >>= 16U)
    {
        const double dither = static_cast<double>(bits >> 8U & 255U) / 256;
        patterns[phase] = &library_.pattern(static_cast<int>(level + dither), phase,
                                            static_cast<unsigned>(bits & 255U) + draw);
    }
    sampler.sample(start, patterns.data(), results);
}

// A pixel with few like it gets little from the samples that serve its neighbours. A fiftieth of a
// photograph's pixels would make half of its error, as specks.
template <typename T>
template <typename SomeSampler>
void SubsampledEngine<T>::resampleLonely(SomeSampler& sampler, Point start, int count, double level,
                                         T* results)
{
    const T* weights = results + channels_ * kStretch;
    const T usual = meanOf(weights, count);
    const T lonely = T(kLonely) * usual;
    int lonelyCount = 0;
    for (int x = 0; x < count; ++x)
        lonelyCount += weights[x] < lonely ? 1 : 0;
    if (lonelyCount == 0)
        return;
    // The best count goes with the root of the variance, and that with the inverse of the weight.
    const auto levelFor = [&](T weight) {
        const double wanted = level + 2 + std::log2(usual / weight);
        return std::min(2 * cvRound(wanted / 2), PatternLibrary<T>::kLevels - 1);
    };
    // Gathering a sample for one pixel would cost as much as for its neighbours too.
    if constexpr (std::is_same_v<SomeSampler, GatheringSampler<T>>)
        sampleStretch(sampler, start, levelFor(*std::min_element(weights, weights + count)) - 2, 0,
                      results);
    else
        for (int x = 0; lonelyCount > 0; ++x)
        {
            if (weights[x] >= lonely)
                continue;
            sampler.resample(start + Point(x, 0),
                             library_.runPattern(levelFor(weights[x]), x + start.y), results + x);
            --lonelyCount;
        }
}

// The difference of two rough results measures the error itself, where the paper's gradients only
// hint at it: an edge that the range kernel keeps needs no more samples.
template <typename T>
Mat_<double> SubsampledEngine<T>::adaptedLevels(Sampler<T>& sampler, const Rect& tile,
                                                Scratch& scratch)
{
    T* first = scratch.take<T>(size_t{kStretch} * (channels_ + 1));
    T* second = scratch.take<T>(size_t{kStretch} * (channels_ + 1));
    T* weights = first + channels_ * kStretch;
    const double windowWeight =
        std::min(1 / job_.centreShare(), recipe_.patterns.window.pixelCount());
    const double perError = 1 / recipe_.rmsError;
    const Tiling blocks{tile, Size(kStretch, kBlockHeight)};
    Mat_<double> variances(blocks.count() / blocks.columns(), blocks.columns());
    for (int index = 0; index < blocks.count(); ++index)
    {
        const Rect block = blocks[index];
        // The row varies, so that no thin line is missed along its whole length.
        const Point start(block.x,
                          block.y + static_cast<int>(hashed(block.x, block.y) % block.height));
        sampleStretch(sampler, start, 0, 1, first);
        sampleStretch(sampler, start, 0, 2, second);
        for (int x = 0; x < kStretch; ++x)
            weights[x] += second[channels_ * kStretch + x];
        const T usual = meanOf(weights, block.width);

        double sum = 0;
        for (int x = 0; x < block.width; ++x)
        {
            double square = 0;
            for (int at = x; at < channels_ * kStretch; at += kStretch)
            {
                const double difference = (first[at] - second[at]) * perError;
                square += difference * difference;
            }
            sum += weights[x] < T(kLonely) * usual ? 0 : square;
        }
        // Until samples hit something like their centre, more of them do not lower the error.
        const double hits = kPilotSamples * usual / (2 * windowWeight);
        variances(index) = kPilotBias * (1 + 1 / hits) * sum / (2.0 * channels_ * block.width);
    }

    const double fewest = job_.pixels.joint ? kFewestJointSamples : kPilotSamples;
    Mat_<double> levels = sampleCounts(variances, kPilotSamples);
    for (double& level : levels)
        level = std::fmin(2 * std::log2(std::max(level, fewest) / kPilotSamples),
                          PatternLibrary<T>::kLevels - 1.0);
    return levels;
}

template <typename T>
template <typename SomeSampler>
void SubsampledEngine<T>::filterWith(SomeSampler& sampler, const Rect& tile, Mat& dst,
                                     Scratch& scratch)
{
    const Mat_<double> levels =
        recipe_.count > 0 ? Mat_<double>() : adaptedLevels(sampler, tile, scratch);
    const RowWriter<T> writer(job_.pixels, dst, kStretch, scratch);
    T* results = scratch.take<T>(size_t{kStretch} * (channels_ + 1));
    // Walking down a narrow strip keeps its windows in the cache.
    for (int x = 0; x < tile.width; x += kStretch)
    {
        const int count = std::min(kStretch, tile.width - x);
        for (int y = 0; y < tile.height; ++y)
        {
            const Point start = tile.tl() + Point(x, y);
            const double level = levels.empty() ? 0 : levels(y / kBlockHeight, x / kStretch);
            sampleStretch(sampler, start, level, 0, results);
            if (!levels.empty())
                resampleLonely(sampler, start, count, level, results);
            writer.write(start, count, results, kStretch);
        }
    }
}

template class SubsampledEngine<float>;
template class SubsampledEngine<double>;

} // namespace cv::ximgproc::fbf
