// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_ALGORITHM_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_ALGORITHM_HPP

#include "engines/fill/batches.hpp"
#include "engines/fill/known_band.hpp"
#include "engines/fill/tail.hpp"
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

    void sumStrip(Batches& batches, KnownBand<T>& band, bool holdsAll) const;
    void findNearRanges(Batches& batches, const KnownBand<T>& band) const;
    double allowedTail(double weight, double nearRange) const;
    double radiusLeaving(double tail) const;

    double radiusNeeded(const Batch<T>& batch, const Lattice& lattice) const;
    bool rebaseIfFaint(Batch<T>& batch) const;
    void addKnownPixels(Batches& batches, KnownBand<T>& band,
                        typename FillKernels<T>::Add add) const;

    // Of a hole that is in reach: the floor of one pixel's weight.
    double leastWeight() const { return 0.98 * kFillFloor * std::exp2(-reachDecay_); }

    const Job& job_;
    const FillRecipe& recipe_;
    const Pixels guides_; // the result's guide by itself
    const Lattice lattice_;
    const Weigher<T> weigher_;

    const double reach_;      // a hole is filled if a known pixel lies this near
    const double reachDecay_; // the same as the decay of its spatial weight
    const FillWeighing<T> weighing_;
    const FillKernels<T> kernels_;
    const Tail tail_;
    const double leastRadius_;
    const double nearRadius_;
    const double usualWeight_; // the first window is enough for a hole that gets this much

    const double widestRadius_;
};

} // namespace cv::ximgproc::fbf

#endif
