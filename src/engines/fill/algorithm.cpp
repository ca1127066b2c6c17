// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Each hole becomes the mean of the known pixels around it. The window is a square, and what lies outside
// it can move a mean of total weight W by at most T R / W. T is the spatial weight out there, and R is
// the range of the values nearby. So the window starts at the size that serves most holes, and grows for
// those that turn out to have little weight.

#include "engines/fill/algorithm.hpp"

#include "engines/fill/fill.hpp"
#include "rows/depth.hpp"

namespace cv::ximgproc::fbf {

namespace {

// The part of the error that is left for the pixels that are not even read to find R.
constexpr double kOuterShare = 0.05;

// Up to this decay, the weights that matter are far above the least that the kernels give.
constexpr double kFaintDecay = 16;

// A relative error in the weights moves a mean by at most that part of half of the range.
template <typename T>
Precision precisionFor(const Job& job, const FillRecipe& recipe)
{
    const bool fine =
        std::is_same_v<T, float> && kFineError * job.pixels.source.span() / 2 <= 0.6 * recipe.error;
    return fine ? Precision::Fine : Precision::Full;
}

Pixels guideAlone(const Pixels& pixels, const Image& guide)
{
    Pixels alone;
    alone.frames = {{guide, guide}};
    alone.hasMissing = isFloatDepth(guide.parent.depth());
    alone.guide = alone.source = pixels.guide;
    return alone;
}

} // namespace

template <typename T>
FillEngine<T>::FillEngine(const Job& job, const FillRecipe& recipe)
    : job_(job), recipe_(recipe), guides_(guideAlone(job.pixels, recipe.guide)),
      lattice_(job.pixels.size(), guides_.size()), weigher_(job, precisionFor<T>(job, recipe)),
      weighing_{weigher_.weighing(),
                static_cast<T>(std::min<double>(job.decayAt(job.pixels.centre, 1), kNoWeight)),
                static_cast<T>(job.windowRadius * job.windowRadius),
                job.square,
                static_cast<T>(lattice_.spacing.x),
                static_cast<T>(lattice_.spacing.y)},
      kernels_(fillKernels<T>(weighing_.range.shape)),
      // Between the pixels of an uneven lattice, the nearest may be a little further than kFillReach.
      reach_((lattice_.spacing == Point2d(1, 1) ? kFillReach : 3) * job.sigmaSpace),
      reachDecay_(0.5 / CV_LOG2 * std::pow(std::min(reach_ / job.sigmaSpace, 3.0), 2) * (1 + 1e-6))
{
    // Along an axis with s pixels to a sigma, a whole line weighs at most 1.1 max(1, s sqrt(2 pi)), and
    // what lies past z sigmas on one side at most (1 + s / z) exp(-z^2 / 2).
    const double sigma = std::min<double>(job.sigmaSpace, 1e6);
    const Point2d s(sigma / lattice_.spacing.x, sigma / lattice_.spacing.y);
    const auto line = [](double perSigma) {
        return 1.1 * std::max(1.0, perSigma * std::sqrt(2 * CV_PI));
    };
    const auto side = [](double perSigma) { return 1 + perSigma / kFillReach; };
    tailFactor_ = 2 * (side(s.x) * line(s.y) + side(s.y) * line(s.x)) * job.pixels.totalWeight();
    usualWeight_ = 0.25 / job.centreShare() / (lattice_.spacing.x * lattice_.spacing.y);
}

template <typename T>
void FillEngine<T>::fill(const Rect& tile, Mat& dst, Scratch& scratch) const
{
    const Pixels& pixels = job_.pixels;
    double range = pixels.source.span();
    Batches batches = gatherHoles<T>(pixels, guides_, tile, recipe_.everyPixel,
                                     radiusBeside(usualWeight_, range), scratch);
    if (batches.empty())
        return;

    // A hole that is in reach has at least the floor of one pixel's weight.
    const Lattice lattice = lattice_.seenFrom(tile.tl());
    const double leastWeight = 0.99 * kFillFloor * std::exp2(-reachDecay_);
    Rect holes;
    for (const Batch<T>& batch : batches)
        holes |= batch.box;
    const Rect widest = lattice.around(holes, job_.windowRadius > 0
                                                  ? job_.windowRadius
                                                  : radiusBeside(kOuterShare * leastWeight, range));
    KnownBand<T> band(pixels, lattice, widest, scratch);
    if (pixels.frameCount() == 1 && band.height() == widest.height)
    {
        band.hold(0, widest);
        range = band.range();
    }

    const double usualRadius = radiusBeside(usualWeight_, range);
    for (Batch<T>& batch : batches)
        batch.wanted = lattice.around(batch.box, usualRadius) & widest;
    addKnownPixels(batches, band, kernels_.add);

    for (Batch<T>& batch : batches)
        if (const double radius = radiusNeeded(batch, range); radius > usualRadius)
            batch.wanted = lattice.around(batch.box, radius) & widest;
    addKnownPixels(batches, band, kernels_.add);

    bool faint = false;
    for (Batch<T>& batch : batches)
        faint = (job_.windowRadius > 0 && rebaseIfFaint(batch)) || faint;
    if (faint)
        addKnownPixels(batches, band, kernels_.addRebased);
    write(batches, dst(tile), scratch);
}

// The radius outside which values of this range cannot move a mean of this total weight by more than
// the weights leave of the error. It takes in every pixel that puts a hole in reach.
template <typename T>
double FillEngine<T>::radiusBeside(double weight, double range) const
{
    const bool fine = weighing_.range.shape.precision == Precision::Fine;
    const double error =
        (1 - kOuterShare) * recipe_.error - (fine ? kFineError * range / 2 : recipe_.error / 4);
    const double excess = range > 0 ? tailFactor_ * range / (error * weight) : 1;
    const double sigmas = std::min(std::sqrt(2 * std::log(std::max(excess, 1.0))), kGaussianReach);
    const double radius = std::max(sigmas * job_.sigmaSpace, reach_);
    return job_.windowRadius > 0 ? std::min<double>(radius, job_.windowRadius) : radius;
}

template <typename T>
double FillEngine<T>::radiusNeeded(const Batch<T>& batch, double range) const
{
    T weakest = kNoneFound;
    for (int i = 0; i < batch.count; ++i)
    {
        if (batch.plane(kLeastDecay)[i] <= reachDecay_)
            weakest = std::min(weakest, batch.plane(kWeightSum)[i]);
        else if (job_.windowRadius > 0)
            return job_.windowRadius;
    }
    return weakest < usualWeight_ ? radiusBeside(weakest, range) : 0;
}

// Any pixel in its window fills a hole, even one whose weight underflows. Such a batch is summed again,
// with the weights of each hole relative to its nearest pixel.
template <typename T>
bool FillEngine<T>::rebaseIfFaint(Batch<T>& batch) const
{
    const T* least = batch.plane(kLeastDecay);
    if (std::none_of(least, least + batch.count,
                     [](T decay) { return decay > kFaintDecay && decay < kNoneFound; }))
        return false;
    std::copy_n(least, kBatchSize, batch.plane(kBaseDecay));
    batch.clearSums(job_.pixels.source.channels.size());
    return true;
}

// Adds to each batch the pixels that it wants and lacks.
template <typename T>
void FillEngine<T>::addKnownPixels(Batches& batches, KnownBand<T>& band,
                                   typename FillKernels<T>::Add add) const
{
    Rect area;
    for (const Batch<T>& batch : batches)
        if (batch.wanted != batch.summed)
            area |= batch.wanted;

    for (int frame = 0; frame < job_.pixels.frameCount(); ++frame)
    {
        const double frameDecay = job_.decayAt(frame, 0);
        for (int y = area.y; y < area.br().y; y += band.height())
        {
            const Rect rows = area & Rect(area.x, y, area.width, band.height());
            band.hold(frame, rows);
            for (const Batch<T>& batch : batches)
                for (const Rect& side : batch.lacking())
                    if (const Rect part = side & rows; !part.empty())
                        add(weighing_, band.part(part, frameDecay), batch.planes);
        }
    }
    for (Batch<T>& batch : batches)
        batch.summed = batch.wanted;
}

template <typename T>
void FillEngine<T>::write(const Batches& batches, const Mat& tile, Scratch& scratch) const
{
    const Operand& source = job_.pixels.source;
    const int channels = tile.channels();
    const size_t values = tile.total() * channels;
    double* means = scratch.takeZeros<double>(values);
    uchar* filled = scratch.takeZeros<uchar>(values);
    const double reach = job_.windowRadius > 0 ? kNoneFound / 2 : reachDecay_;
    const double middle = static_cast<T>(job_.pixels.middle);
    const double unscale = 1 / source.scale;
    for (const Batch<T>& batch : batches)
    {
        for (int i = 0; i < batch.count; ++i)
        {
            if (batch.plane(kLeastDecay)[i] > reach)
                continue;
            const Point hole(static_cast<int>(batch.plane(kHoleX)[i]),
                             static_cast<int>(batch.plane(kHoleY)[i]));
            const int first = (hole.y * tile.cols + hole.x) * channels + source.channels.start;
            for (int c = 0; c < source.channels.size(); ++c)
            {
                const double mean =
                    middle + batch.plane(kValueSums + c)[i] / batch.plane(kWeightSum)[i];
                means[first + c] =
                    std::clamp(mean, source.low, source.high) * unscale + source.offset;
                filled[first + c] = 1;
            }
        }
    }
    const Size size(tile.cols * channels, tile.rows);
    Mat results(size, tile.depth(), scratch.take<uchar>(values * tile.elemSize1()));
    narrow(Mat(size, CV_64F, means), tile.depth(), results);
    results.copyTo(tile.reshape(1), Mat(size, CV_8U, filled));
}

template class FillEngine<float>;
template class FillEngine<double>;

} // namespace cv::ximgproc::fbf
