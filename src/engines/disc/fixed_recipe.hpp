// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_DISC_FIXED_RECIPE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_DISC_FIXED_RECIPE_HPP

#include "engines/disc/fixed_kernels.hpp"
#include "engines/disc/window.hpp"
#include "engines/budget.hpp"

namespace cv::ximgproc::fbf {

// Past this, the rounding of a column's sum could overflow it.
constexpr int kMaxFixedDiscRadius = 64;

// The algorithm in 16-bit lanes, for one frame that is its own guide.
struct FixedDiscRecipe
{
    DiscWindow window;
    double period;
    // Whole fractions of 15 bits: the window's weights, and the factors of each harmonic.
    std::vector<double> down;
    std::vector<double> across;
    std::vector<double> kernelFactors;
    std::vector<double> momentFactors;
    short constant; // what the constant term adds to a kernel sum, if no pixel is missing
    Trust trust;
    FixedDivision division;
    Footprint repairFootprint;

    // The footprint leaves out at most `tail` of the window's weight. The fit must have the moment.
    FixedDiscRecipe(const Job& job, const Budget& budget, const CosineFit& fit,
                    const Footprint& footprint, double tail);
};

// About the error of a harmonic with a factor of 1, before there is a recipe.
double fixedDiscNoise(int radius);

} // namespace cv::ximgproc::fbf

#endif
