// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_EFFORT_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_EFFORT_HPP

#include "engines/subsampled/sampler.hpp"
#include "support/tiling.hpp"

namespace cv::ximgproc::fbf {

// A block is one stretch wide and this many rows high.
constexpr int kBlockHeight = 8;

// How hard the pixels of one block are sampled.
struct Effort
{
    int level = 0;
    double hits = 0; // a total weight of this many grains leaves a pixel a small enough error
    double leastWeight = 0; // under this, a pixel is lone, and is sampled again
};

// Decides how many samples each block and each lone pixel takes.
class EffortRule
{
public:
    EffortRule(const Job& job, const SubsampledRecipe& recipe, const std::vector<Level>& levels);

    // One for each block of a tile, row by row.
    template <typename T>
    std::vector<Effort> effortsFor(TileSampler<T>& sampler, const Rect& tile,
                                   Scratch& scratch) const;

    // The level at which to try again a pixel that had this total weight at `level`.
    int nextLevel(const Effort& effort, int level, double weight) const;

    // The same for a whole stretch, from the least weight in it.
    int stretchLevel(const Effort& effort, double weight) const;

    // Whether combs of a level have settled a pixel to which they gave this total weight.
    bool settles(const Effort& effort, int level, double weight) const;

    // Which patterns a stretch takes. Successive attempts never get the same.
    Draw drawAt(Point start, unsigned attempt) const;

private:
    struct Pilot;

    template <typename T>
    Pilot runPilot(TileSampler<T>& sampler, const Rect& block, float* weights, T* results) const;
    double hitsFor(double spread) const;
    double leastWeight(int level, double hits) const;
    int cheapestLevel(const Effort& effort, const float* weights, int count) const;

    const Job& job_;
    const SubsampledRecipe& recipe_;
    const std::vector<Level>& levels_;
    const int lastLevel_;
    int lastPatternLevel_ = 0;
    double cutWeight_;        // a total weight beside which what the patterns leave out is small
    double roundingHits_ = 0; // the same as Effort::hits, for the coarse weights of bytes
};

} // namespace cv::ximgproc::fbf

#endif
