// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_SAMPLER_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_SAMPLER_HPP

#include "engines/subsampled/combs.hpp"
#include "engines/subsampled/pattern.hpp"
#include "engines/subsampled/sample_cache.hpp"
#include "support/scratch.hpp"

namespace cv::ximgproc::fbf {

// Which of a density's patterns each phase takes, from 0 to the recipe's variety.
using Draw = std::array<unsigned, kPhases>;

// Takes the samples of one tile. Results are planes as long as the recipe's segment: each channel's
// changes, and then the sums of the weights, in which the centre counts 1. A missing pixel has no
// change, and the whole window's weight, so that it never seems to need more samples.
template <typename T>
class TileSampler
{
public:
    TileSampler() = default;
    TileSampler(const TileSampler&) = delete;
    TileSampler& operator=(const TileSampler&) = delete;
    virtual ~TileSampler() = default;

    // Filters the segment that starts at a pixel of the image.
    virtual void sample(Point start, int density, const Draw& draw, T* results) = 0;

    // Replaces the results of one pixel, from a set of combs. Storage::None cannot.
    virtual void resample(Point pixel, int density, unsigned set, T* results) = 0;
};

// What the tiles of one call share: the patterns and combs, in the form that one kind of Storage needs.
template <typename T>
class Sampler
{
public:
    Sampler(const Job& job, const SubsampledRecipe& recipe, const std::vector<Density>& densities)
        : job_(job), recipe_(recipe), densities_(densities)
    {
    }

    Sampler(const Sampler&) = delete;
    Sampler& operator=(const Sampler&) = delete;
    virtual ~Sampler() = default;

    // Workers may call this at once. The tile must be one of the recipe's tiling of the image.
    virtual std::unique_ptr<TileSampler<T>> open(const Rect& tile, Scratch& scratch) = 0;

protected:
    std::vector<Pattern> patternsOf(int density) const
    {
        return drawPatterns(job_, recipe_, densities_[density],
                            hashed(hashed(0, recipe_.seed), density));
    }

    std::vector<CombSet> combsOf(int density, CombShape shape) const
    {
        return drawCombs({job_, recipe_.loneRadius}, shape, densities_[density],
                         hashed(hashed(1, recipe_.seed), density));
    }

    const Job& job_;
    const SubsampledRecipe& recipe_;
    const std::vector<Density>& densities_;
};

// One for each kind of Storage. The arguments must outlive it.
std::unique_ptr<Sampler<float>> byteSampler(const Job& job, const SubsampledRecipe& recipe,
                                            const std::vector<Density>& densities);
template <typename T>
std::unique_ptr<Sampler<T>> floatSampler(const Job& job, const SubsampledRecipe& recipe,
                                         const std::vector<Density>& densities);
template <typename T>
std::unique_ptr<Sampler<T>> gatheringSampler(const Job& job, const SubsampledRecipe& recipe,
                                             const std::vector<Density>& densities);

// Gives the results of missing pixels, whose first plane is `guide`, the window's weight.
template <typename T>
void weighMissing(const Job& job, const T* guide, int count, T* weights)
{
    const T windowWeight = static_cast<T>(1 / job.centreShare());
    if (job.pixels.hasMissing)
        for (int x = 0; x < count; ++x)
            weights[x] = guide[x] == kMissing<T> ? windowWeight : weights[x];
}

} // namespace cv::ximgproc::fbf

#endif
