// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_RUNS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_RUNS_HPP

#include "engines/subsampled/pattern.hpp"

#include <array>

namespace cv::ximgproc::fbf {

// Samples along a row, kRunStep apart, so that one vector can take them all for a single pixel.
constexpr int kRunSamples = 8;
constexpr int kRunStep = 4;
constexpr int kRunSpan = kRunSamples * kRunStep;

struct SampleRun
{
    int frame;
    Point first;
    std::array<float, kRunSamples> decays; // as in Sample
};

// Draws sets of runs with about `count` samples in all, the centre among them. No sample lies further to
// the side than `reach`, which must be at least the window's radius and half of kRunSpan.
class RunMaker
{
public:
    RunMaker(const SampledWindow& window, int reach, double count);

    std::vector<SampleRun> make(RNG& rng) const;

private:
    // kRunSpan pixels of a row, which kRunStep runs cover.
    struct Block
    {
        int frame;
        Point first;
        double chance; // of each run
    };

    SampleRun runOf(const Block& block, int shift) const;

    const SampledWindow& window_;
    int reach_;
    std::vector<Block> blocks_;
};

} // namespace cv::ximgproc::fbf

#endif
