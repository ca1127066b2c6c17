// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_ALGORITHM_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_ALGORITHM_HPP

#include "engines/fill/batches.hpp"
#include "engines/fill/known_band.hpp"
#include "engines/fill/recipe.hpp"
#include "engines/taps/weigher.hpp"

namespace cv::ximgproc::fbf {

// Sums the known pixels around each hole, as far out as they can move its mean.
template <typename T>
class FillEngine
{
public:
    // For every pixel of the result, or only those that are missing.
    FillEngine(const Job& job, const FillRecipe& recipe, bool everyPixel);

    void fill(const Rect& tile, Mat& dst, Scratch& scratch) const;

private:
    using Batches = std::vector<Batch<T>>;

    void sumStrip(Batches& batches, KnownBand<T>& band, bool holdsAll) const;
    double radiusLeaving(double tail) const;
    double radiusNeeded(const Batch<T>& batch, const Lattice& lattice) const;
    bool rebaseIfFaint(Batch<T>& batch) const;
    void addKnownPixels(Batches& batches, KnownBand<T>& band,
                        typename FillKernels<T>::Add add) const;

    const Job& job_;
    const FillRecipe& recipe_;
    const bool everyPixel_;
    const Weigher<T> weigher_;
    const FillWeighing<T> weighing_;
    const FillKernels<T> kernels_;
    const double leastRadius_;
    const double usualWeight_; // the first window is enough for a hole that gets this much
};

} // namespace cv::ximgproc::fbf

#endif
