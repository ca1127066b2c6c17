// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_EFFORT_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_EFFORT_HPP

#include "engines/subsampled/sampler.hpp"
#include "support/tiling.hpp"

namespace cv::ximgproc::fbf {

// A block is one segment wide and this many rows high.
constexpr int kBlockHeight = 8;

// How hard the pixels of one block are sampled.
struct Effort
{
    int density = 0;
    double samples = 0;     // the effective number that keeps a pixel within its error
    double leastWeight = 0; // under this, a pixel is lone, and is sampled again
};

// Decides how many samples each block and each lone pixel takes.
class EffortRule
{
public:
    EffortRule(const Job& job, const SubsampledRecipe& recipe,
               const std::vector<Density>& densities);

    // One for each block of a tile, row by row.
    template <typename T>
    std::vector<Effort> effortsFor(TileSampler<T>& sampler, const Rect& tile,
                                   Scratch& scratch) const;

    // The density at which to try again a pixel that had this total weight at `density`.
    int nextDensity(const Effort& effort, int density, double weight) const;

    // The same for a whole segment, from the least weight in it.
    int segmentDensity(const Effort& effort, double weight) const;

    // Whether combs of a density have settled a pixel to which they gave this total weight.
    bool settles(const Effort& effort, int density, double weight) const;

    // Which patterns a segment takes. Successive attempts never get the same.
    Draw drawAt(Point start, unsigned attempt) const;

private:
    struct Pilot;

    template <typename T>
    Pilot runPilot(TileSampler<T>& sampler, const Rect& block, float* weights, T* results) const;
    double samplesFor(double range) const;
    double leastWeight(int density, double samples) const;
    int cheapestDensity(const Effort& effort, const float* weights, int count) const;

    const Job& job_;
    const SubsampledRecipe& recipe_;
    const std::vector<Density>& densities_;
    const int lastDensity_;
    int lastPatternDensity_ = 0;
    double cutWeight_; // under this total weight, what the patterns leave out could matter
    double combVariance_;
    double roundingSamples_ = 0; // as Effort::samples, for the rounded weights of bytes
};

} // namespace cv::ximgproc::fbf

#endif
