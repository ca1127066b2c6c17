// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// For each tile:
//
// 1. A pilot samples one row of each block twice, roughly, which sets the block's Effort.
// 2. Each segment of a row is filtered with patterns of that density, many pixels to a vector.
// 3. A pixel whose samples weigh little has few like it, and a large error. It is filtered again by
//    itself with combs, many samples to a vector, ever more densely until they weigh enough.
//
// An EffortRule decides how many samples to take, and a Sampler takes them.

#include "engines/subsampled/algorithm.hpp"

#include "engines/subsampled/effort.hpp"
#include "rows/writer.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {

namespace {

template <typename T>
void resampleLonePixels(TileSampler<T>& sampler, const EffortRule& rule, const Effort& effort,
                        Point start, int count, T* results, const T* weights)
{
    const T least = static_cast<T>(effort.leastWeight);
    // Few are lone. A loop of a constant length is vectorised, and so is memchr.
    uchar lone[kByteSegment];
    for (ptrdiff_t first = 0; first < count; first += kFloatSegment)
        for (ptrdiff_t i = 0; i < kFloatSegment; ++i)
            lone[first + i] = weights[first + i] < least ? 1 : 0;
    for (int x = 0; const void* found = std::memchr(lone + x, 1, count - x); ++x)
    {
        x = static_cast<int>(static_cast<const uchar*>(found) - lone);
        int density = effort.density;
        do
        {
            density = rule.nextDensity(effort, density, weights[x]);
            sampler.resample(start + Point(x, 0), density, x + 2 * start.y + density, results + x);
        } while (!rule.settles(effort, density, weights[x]));
    }
}

// Where samples are gathered, one for a single pixel would cost as much as for its neighbours too.
template <typename T>
void resampleSegment(TileSampler<T>& sampler, const EffortRule& rule, const Effort& effort,
                     Point start, int count, T* results, const T* weights)
{
    const double weight = *std::min_element(weights, weights + count);
    if (weight < effort.leastWeight)
        sampler.sample(start, rule.segmentDensity(effort, weight), rule.drawAt(start, 0), results);
}

template <typename T>
void filterTile(const Job& job, const SubsampledRecipe& recipe, const EffortRule& rule,
                TileSampler<T>& sampler, const Rect& tile, Mat& dst, Scratch& scratch)
{
    const std::vector<Effort> efforts = rule.effortsFor(sampler, tile, scratch);
    const int segment = recipe.segment();
    const int channels = job.pixels.source.channels.size();
    const RowWriter<T> writer(job.pixels, dst, segment, scratch);
    T* results = scratch.take<T>(static_cast<size_t>(segment) * (channels + 1));
    const auto resample =
        recipe.storage == Storage::None ? resampleSegment<T> : resampleLonePixels<T>;

    // Walking down a narrow strip keeps its windows in the cache.
    const int strips = (tile.width - 1) / segment + 1;
    for (int strip = 0; strip < strips; ++strip)
    {
        const int count = std::min(segment, tile.width - strip * segment);
        for (int y = 0; y < tile.height; ++y)
        {
            const Point start = tile.tl() + Point(strip * segment, y);
            const Effort& effort = efforts[y / kBlockHeight * strips + strip];
            sampler.sample(start, effort.density, rule.drawAt(start, 0), results);
            resample(sampler, rule, effort, start, count, results, results + channels * segment);
            writer.write(start, count, results, segment);
        }
    }
}

template <typename T>
std::unique_ptr<Sampler<T>> samplerFor(const Job& job, const SubsampledRecipe& recipe,
                                       const std::vector<Density>& densities)
{
    if constexpr (std::is_same_v<T, float>)
        if (recipe.storage == Storage::Bytes)
            return byteSampler(job, recipe, densities);
    return (recipe.storage == Storage::None ? gatheringSampler<T> : floatSampler<T>)(job, recipe,
                                                                                     densities);
}

template <typename T>
void filterAs(const Job& job, const SubsampledRecipe& recipe, Mat& dst, Workers& workers)
{
    const std::vector<Density> densities =
        densitiesFrom({job, recipe.radius}, recipe.count > 0 ? recipe.count : kPilotSamples,
                      recipe.resamples ? kMaxDensities : 1);
    const EffortRule rule(job, recipe, densities);
    const std::unique_ptr<Sampler<T>> sampler = samplerFor<T>(job, recipe, densities);
    const Tiling tiles{Rect(Point(), dst.size()), recipe.tile};
    workers.run(tiles.count(), [&](int i, Scratch& scratch) {
        filterTile(job, recipe, rule, *sampler->open(tiles[i], scratch), tiles[i], dst, scratch);
    });
}

} // namespace

void filterSubsampled(const Job& job, const SubsampledRecipe& recipe, Mat& dst, Workers& workers)
{
    (job.pixels.doubles ? filterAs<double> : filterAs<float>)(job, recipe, dst, workers);
}

} // namespace cv::ximgproc::fbf
