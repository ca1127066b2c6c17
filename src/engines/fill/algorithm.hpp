// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_ALGORITHM_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_ALGORITHM_HPP

#include "engines/fill/batches.hpp"
#include "engines/fill/known_band.hpp"
#include "engines/taps/weigher.hpp"

namespace cv::ximgproc::fbf {

struct FillRecipe
{
    Image guide;     // of the result
    bool everyPixel; // or only those that are missing
    double error;    // in the source's working units
};

// Sums the known pixels around each hole, as far out as they can move its mean.
template <typename T>
class FillEngine
{
public:
    FillEngine(const Job& job, const FillRecipe& recipe);

    void fill(const Rect& tile, Mat& dst, Scratch& scratch) const;

private:
    using Batches = std::vector<Batch<T>>;

    double radiusBeside(double weight, double range) const;
    double radiusNeeded(const Batch<T>& batch, double range) const;
    bool rebaseIfFaint(Batch<T>& batch) const;
    void addKnownPixels(Batches& batches, KnownBand<T>& band,
                        typename FillKernels<T>::Add add) const;
    void write(const Batches& batches, const Mat& tile, Scratch& scratch) const;

    const Job& job_;
    const FillRecipe& recipe_;
    const Pixels guides_; // the result's guide by itself
    const Lattice lattice_;
    const Weigher<T> weigher_;
    const FillWeighing<T> weighing_;
    const FillKernels<T> kernels_;
    const double reach_;      // a hole is filled if a known pixel lies this near
    const double reachDecay_; // the same as the decay of its spatial weight
    double usualWeight_;      // the first window is enough for a hole that gets this much
    double tailFactor_;
};

} // namespace cv::ximgproc::fbf

#endif
