// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_COMBS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_COMBS_HPP

#include "engines/subsampled/density.hpp"
#include "engines/subsampled/recipe.hpp"

namespace cv::ximgproc::fbf {

// A comb is a row of evenly spaced samples, its samples, which one vector takes for a single pixel.
struct CombShape
{
    int length;
    int spacing;

    int span() const { return length * spacing; }

    // How far to either side the combs of a window of this reach extend.
    int overhang(int reach) const { return (reach + span() / 2) / span() * span() + span() / 2; }
};

// The samples of one pixel. The centre is left out.
struct CombSet
{
    struct Comb
    {
        int frame;
        Point first;
    };

    std::vector<Comb> combs; // a multiple of kCombMultiple
    // Each sample stands for the spatial weight 2^-decay. Those outside the window have kNoWeight.
    std::vector<float> decays;
    double phase = 0; // drawn from 0 to 1

    // Of the heaviest sample, or of the centre.
    float leastDecay() const
    {
        float least = 0;
        for (const float decay : decays)
            least = std::min(least, decay);
        return least;
    }
};

constexpr int kCombMultiple = 4;

// One to four sets with about as many samples as a Density asks for. They are drawn alike for any one seed.
std::vector<CombSet> drawCombs(const SampledWindow& window, CombShape shape, const Density& density,
                               uint64 seed);

} // namespace cv::ximgproc::fbf

#endif
