// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Each hole becomes the mean of the known pixels around it. The window is a rectangle, and what lies
// outside it can move a mean of total weight W by at most T R / W. T is the spatial weight out there, and
// R is the range of the values. Depth is smooth but for its steps, so R is that of the pixels nearby, and
// the source's whole range counts only for the tiny T beyond those. The window starts at the size that
// serves most holes, and grows for those that turn out to have little weight.

#include "engines/fill/algorithm.hpp"

#include "engines/fill/fill.hpp"
#include "rows/depth.hpp"

namespace cv::ximgproc::fbf {

namespace {

// In sigmaSpace. Beyond it lies under a ten-thousandth of the spatial weight.
constexpr double kNearSigmas = 4.25;

// The share of the spatial weight that the first window expects a hole to get. Only the time depends on it.
constexpr double kUsualShare = 0.5;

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
      // Between the pixels of an uneven lattice, the nearest may be a little further than kFillReach.
      reach_((lattice_.spacing == Point2d(1, 1) ? kFillReach : 3) * job.sigmaSpace),
      reachDecay_(0.5 / CV_LOG2 * std::pow(std::min(reach_ / job.sigmaSpace, 3.0), 2) * (1 + 1e-6)),
      weighing_{weigher_.weighing(),
                static_cast<T>(std::min<double>(job.decayAt(job.pixels.centre, 1), kNoWeight)),
                static_cast<T>(job.windowRadius * job.windowRadius),
                job.square,
                static_cast<T>(lattice_.spacing.x),
                static_cast<T>(lattice_.spacing.y),
                static_cast<T>(reachDecay_)},
      kernels_(fillKernels<T>(weighing_.range.shape)), tail_(job, lattice_.spacing),
      leastRadius_(kFillReach * job.sigmaSpace), nearRadius_(kNearSigmas * job.sigmaSpace),
      usualWeight_(kUsualShare / job.centreShare() / (lattice_.spacing.x * lattice_.spacing.y)),

      widestRadius_(job.windowRadius > 0
                        ? job.windowRadius
                        : std::max(nearRadius_, radiusLeaving(allowedTail(
                                                    leastWeight(), job.pixels.source.span()))))
{
}

template <typename T>
void FillEngine<T>::fill(const Rect& tile, Mat& dst, Scratch& scratch) const
{
    const int spread = std::max(4, cvCeil(2 * std::min(leastRadius_, widestRadius_)));
    Holes<T> holes(job_.pixels, guides_, tile, recipe_.everyPixel, spread, scratch);
    if (holes.box().empty())
        return;

    const Lattice lattice = lattice_.seenFrom(tile.tl());
    const Rect widest = lattice.around(holes.box(), widestRadius_);
    KnownBand<T> band(job_.pixels, lattice, widest, scratch);
    const bool holdsAll = job_.pixels.frameCount() == 1 && band.height() == widest.height;
    if (holdsAll)
        band.hold(0, widest);
    while (holes.nextStrip())
    {
        sumStrip(holes.batches(), band, holdsAll);
        holes.write(job_.windowRadius > 0 ? T(kNoneFound / 2) : weighing_.nearEnough, dst);
    }
}

template <typename T>
void FillEngine<T>::sumStrip(Batches& batches, KnownBand<T>& band, bool holdsAll) const
{
    for (Batch<T>& batch : batches)
        batch.nearRange = job_.pixels.source.span();
    if (holdsAll && leastRadius_ < widestRadius_)
        findNearRanges(batches, band);

    const Lattice& lattice = band.lattice();
    const auto windowOf = [&](const Batch<T>& batch, double radius) {
        return lattice.around(batch.box, std::min(radius, widestRadius_));
    };
    for (Batch<T>& batch : batches)
        batch.wanted = windowOf(batch, radiusLeaving(allowedTail(usualWeight_, batch.nearRange)));
    // A wider window can bring a hole into reach, whose little weight then asks for a wider one still.
    for (bool grew = true; grew;)
    {
        addKnownPixels(batches, band, kernels_.add);
        grew = false;
        for (Batch<T>& batch : batches)
        {
            if (const double radius = batch.settled ? 0 : radiusNeeded(batch, lattice); radius > 0)
                batch.wanted |= windowOf(batch, radius);
            batch.settled = batch.wanted == batch.summed;
            grew = grew || !batch.settled;
        }
    }

    bool faint = false;
    for (Batch<T>& batch : batches)
        faint = (job_.windowRadius > 0 && rebaseIfFaint(batch)) || faint;
    if (faint)
        addKnownPixels(batches, band, kernels_.addRebased);
}

template <typename T>
void FillEngine<T>::findNearRanges(Batches& batches, const KnownBand<T>& band) const
{
    const double radius = std::min(nearRadius_, widestRadius_);
    Rect strip;
    for (Batch<T>& batch : batches)
    {
        strip |= batch.box;
        batch.nearRange = 0;
    }
    const Rect area = band.lattice().around(strip, radius);
    for (int c = 0; c < job_.pixels.source.channels.size(); ++c)
    {
        const ColumnBounds<T> bounds = band.boundsOf(area, c);
        for (Batch<T>& batch : batches)
        {
            const Rect near = band.lattice().around(batch.box, radius) - area.tl();
            batch.nearRange =
                std::max(batch.nearRange, bounds.over(Range(near.x, near.br().x)).span());
        }
    }
}

// The spatial weight that may be left out of a mean of this total weight.
template <typename T>
double FillEngine<T>::allowedTail(double weight, double nearRange) const
{
    const bool fine = weighing_.range.shape.precision == Precision::Fine;
    // The part of error * weight that the errors of the weights leave.
    const auto left = [&](double range) {
        return (1 - kFineError) * weight *
               (recipe_.error - (fine ? kFineError * range / 2 : recipe_.error / 4));
    };
    constexpr double kTiny = 1e-300;
    const double span = job_.pixels.source.span();
    return std::max(left(span) / (span + kTiny),
                    (left(nearRange) - tail_.beyond(nearRadius_) * span) / (nearRange + kTiny));
}

template <typename T>
double FillEngine<T>::radiusLeaving(double tail) const
{
    return tail_.radiusLeaving(tail, leastRadius_);
}

// Zero if the window is enough as it is.
template <typename T>
double FillEngine<T>::radiusNeeded(const Batch<T>& batch, const Lattice& lattice) const
{
    const T* least = batch.plane(kLeastDecay);
    const T* weights = batch.plane(kWeightSum);
    T weakest = kNoneFound;
    bool allInReach = true;
    for (int i = 0; i < batch.planes.count; ++i)
    {
        if (least[i] <= weighing_.nearEnough)
            weakest = std::min(weakest, weights[i]);
        else
            allInReach = false;
    }
    const double toReach = allInReach ? 0 : job_.windowRadius > 0 ? job_.windowRadius : reach_;
    const double allowed = allowedTail(weakest, batch.nearRange);
    if (tail_.outside(lattice, batch.summed, batch.box) <= allowed)
        return toReach;
    return std::max(toReach, radiusLeaving(allowed));
}

// Any pixel in its window fills a hole, even one whose weight underflows. Such a batch is summed again,
// with the weights of each hole relative to its nearest pixel.
template <typename T>
bool FillEngine<T>::rebaseIfFaint(Batch<T>& batch) const
{
    const T* least = batch.plane(kLeastDecay);
    if (std::none_of(least, least + batch.planes.count,
                     [](T decay) { return decay > kFaintDecay && decay < kNoneFound; }))
        return false;
    std::copy_n(least, kBatchSize, batch.plane(kBaseDecay));
    for (int plane = kWeightSum; plane < kValueSums + job_.pixels.source.channels.size(); ++plane)
        std::fill_n(batch.plane(plane), kBatchSize, T(0));
    batch.summed = Rect();
    return true;
}

// Adds to each batch the pixels that it wants and lacks.
template <typename T>
void FillEngine<T>::addKnownPixels(Batches& batches, KnownBand<T>& band,
                                   typename FillKernels<T>::Add add) const
{
    std::vector<std::pair<const Batch<T>*, Rect>> parts;
    parts.reserve(batches.size());
    Rect area;
    for (Batch<T>& batch : batches)
    {
        if (batch.wanted == batch.summed)
            continue;
        area |= batch.wanted;
        if (batch.summed.empty())
            parts.emplace_back(&batch, batch.wanted);
        else
            for (const Rect& side : batch.lacking())
                if (!side.empty())
                    parts.emplace_back(&batch, side);
        batch.summed = batch.wanted;
    }

    for (int frame = 0; frame < job_.pixels.frameCount(); ++frame)
    {
        const double frameDecay = job_.decayAt(frame, 0);
        for (int top = area.y; top < area.br().y; top += band.height())
        {
            const int bottom = std::min(top + band.height(), area.br().y);
            band.hold(frame, Rect(area.x, top, area.width, bottom - top));
            for (const auto& [batch, part] : parts)
            {
                const int first = std::max(part.y, top);
                if (const int rows = std::min(part.br().y, bottom) - first; rows > 0)
                    add(weighing_, band.part(Rect(part.x, first, part.width, rows), frameDecay),
                        batch->planes);
            }
        }
    }
}

template class FillEngine<float>;
template class FillEngine<double>;

} // namespace cv::ximgproc::fbf
