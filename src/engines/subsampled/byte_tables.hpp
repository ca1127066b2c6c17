// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_BYTE_TABLES_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_BYTE_TABLES_HPP

#include "engines/subsampled/byte_kernels.hpp"
#include "engines/subsampled/pattern.hpp"

#include <array>

namespace cv::ximgproc::fbf {

// How a table of kTableSize bytes covers the Gaussian range kernel.
struct ByteSteps
{
    static constexpr double kPatternReach = 3.6; // in sigmas

    bool quartered;
    int step; // of the distance, or of its quarter, from one entry to the next

    // The finest that reach a distance, or the coarsest.
    explicit ByteSteps(double leastReach);

    // A pattern's table goes on to where the weight is 1/650. A lone pixel can be moved by many fainter
    // neighbours.
    static ByteSteps ofPatterns(double sigma) { return ByteSteps(kPatternReach * sigma); }
    static ByteSteps ofCombs(double sigma) { return ByteSteps(FixedGaussian::kReach * sigma); }

    // Whether the byte kernels can filter a job.
    static bool serve(const Job& job);

    int levelsPerStep() const { return quartered ? 4 * step : step; }

    // The distance at which the last entry, which is zero, takes over on average.
    double reach() const { return (kTableSize - 1.5) * levelsPerStep(); }
};

// A comb spans about four sigmas. A shorter one takes more samples of one place, and a longer one wastes
// its outer samples.
inline CombShape byteCombShape(const Job& job)
{
    const double spacing = 4 * effectiveSigma(job) / kByteCombLength;
    return {kByteCombLength, spacing < std::sqrt(2) ? 1 : spacing < std::sqrt(8) ? 2 : kPhases};
}

// Gives each sample a table of its weight by distance.
//
// Sixteen entries of seven bits are coarse, so both are dithered: from one sample to the next, the
// steps start at another distance and the weights are rounded at another threshold. What would be
// a bias is then noise, far under that of the sampling.
class ByteTables
{
public:
    ByteTables(double sigma, ByteSteps steps);

    const ByteSteps& steps() const { return steps_; }
    ByteWeighing weighing(ptrdiff_t planeStride, ptrdiff_t phaseStride) const
    {
        return {planeStride, phaseStride, 0x10000 / steps_.step, batch_};
    }

    // Fills a tap for each sample, but for its offsets, and pads them to kTapMultiple. The result points
    // into `taps`.
    BytePattern encode(const Pattern& pattern, std::vector<ByteTap>& taps) const;

    // Fills the groups of a set of coarse combs. The result points into them, and has no planeStride.
    ByteCombs encode(const CombSet& set, std::vector<CoarseGroup>& groups) const;

private:
    // Fills the table of a sample with a spatial weight of up to 1, and returns its bias. The two
    // phases, taken modulo 1, pick where the steps start and where the weights round up.
    uchar fillTable(float weight, double stepPhase, double roundingPhase, uchar* table) const;
    double largestScale(int batch) const;

    ByteSteps steps_;
    // For each distance at which the steps can start, the range kernel.
    std::vector<std::array<float, kTableSize>> kernels_;
    int batch_ = 0;
    double scale_ = 0; // from the kernel to the table of the heaviest sample
};

// Fills the peaks of a set of fine combs. The result points into them, and has no planeStride.
ByteCombs encodeFinely(const CombSet& set, double sigma, std::vector<short>& peaks);

} // namespace cv::ximgproc::fbf

#endif
