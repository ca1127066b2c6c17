// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_DENSITY_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_DENSITY_HPP

#include "engines/subsampled/window.hpp"

namespace cv::ximgproc::fbf {

// Well-spread samples leave a squared error that falls with this power of their density. Random ones
// would give 1. doc/tools/fit_sampling.py measures it.
constexpr double kConvergence = 1.25;

// The density of samples at a distance in sigmas, relative to that at the centre. Near pixels are
// the most alike, so this peaks more sharply than the Gaussian, which gains 0.3 dB on photographs.
inline double relativeDensity(double sigmas)
{
    return std::exp(-0.35 * sigmas * sigmas) / (1 + 4 * sigmas);
}

// One density of samples. A pixel of the window is taken with the chance
// min(peak * its frame's weight * relativeDensity, 1), and its weight is divided by that chance.
struct Density
{
    double peak = 0;
    double count = 0; // of samples in a pattern
    // The variance that sampling causes, as sum(w^2 (1 / p - 1)) / sum(w) over the window's spatial
    // weights w and chances p; 0 if every pixel is taken. A pixel of total weight W, which averages values
    // of standard deviation s, gets a result whose variance is s^2 * variance / W. So W / variance is its
    // effective number of samples.
    double variance = 0;
};

// Each density is the square root of two times the one before.
constexpr int kMaxDensities = 25;

// Up to `most` densities, from one with `count` samples. They end early with one that takes every pixel,
// or some tens of thousands.
std::vector<Density> densitiesFrom(const SampledWindow& window, double count, int most);

} // namespace cv::ximgproc::fbf

#endif
