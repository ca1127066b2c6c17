// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Each hole becomes the mean of the known pixels around it. The window is a rectangle around a batch of
// holes. It starts at the size that serves most, and grows for those that turn out to have little weight.

#include "engines/fill/algorithm.hpp"

#include "engines/fill/fill.hpp"

namespace cv::ximgproc::fbf {

namespace {

// The share of the spatial weight that the first window expects a hole to get. Only the time depends on it.
constexpr double kUsualShare = 0.5;

// Up to this decay, the weights that matter are far above the least that the kernels give.
constexpr double kFaintDecay = 16;

} // namespace

template <typename T>
FillEngine<T>::FillEngine(const Job& job, const FillRecipe& recipe, bool everyPixel)
    : job_(job), recipe_(recipe), everyPixel_(everyPixel), weigher_(job, recipe.precision),
      weighing_{weigher_.weighing(),
                static_cast<T>(std::min<double>(job.decayAt(job.pixels.centre, 1), kNoWeight)),
                static_cast<T>(job.windowRadius * job.windowRadius),
                job.square,
                static_cast<T>(recipe.lattice.spacing.x),
                static_cast<T>(recipe.lattice.spacing.y),
                static_cast<T>(recipe.reachDecay)},
      kernels_(fillKernels<T>(weighing_.range.shape)),
      leastRadius_(std::min(kFillReach * job.sigmaSpace, recipe.widestRadius)),
      usualWeight_(kUsualShare / job.centreShare() * recipe.lattice.density.x *
                   recipe.lattice.density.y)
{
}

template <typename T>
void FillEngine<T>::fill(const Rect& tile, Mat& dst, Scratch& scratch) const
{
    const int spread = std::max(4, cvCeil(2 * leastRadius_));
    Holes<T> holes(job_.pixels, recipe_.guides, tile, everyPixel_, spread, scratch);
    if (holes.box().empty())
        return;

    const Lattice lattice = recipe_.lattice.seenFrom(tile.tl());
    const Rect widest = lattice.around(holes.box(), recipe_.widestRadius);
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
    const Lattice& lattice = band.lattice();
    const auto windowOf = [&](const Rect& box, double radius) {
        return lattice.around(box, std::min(radius, recipe_.widestRadius));
    };
    std::optional<NearRanges<T>> ranges;
    if (holdsAll && leastRadius_ < recipe_.widestRadius)
    {
        Rect strip;
        for (const Batch<T>& batch : batches)
            strip |= batch.box;
        ranges.emplace(band, windowOf(strip, recipe_.nearRadius));
    }
    for (Batch<T>& batch : batches)
    {
        batch.limit =
            recipe_.limitFor(ranges ? ranges->over(windowOf(batch.box, recipe_.nearRadius))
                                    : job_.pixels.source.span());
        batch.wanted = windowOf(batch.box, radiusLeaving(batch.limit.at(usualWeight_)));
    }
    // A wider window can bring a hole into reach, whose little weight then asks for a wider one still.
    for (bool grew = true; grew;)
    {
        addKnownPixels(batches, band, kernels_.add);
        grew = false;
        for (Batch<T>& batch : batches)
        {
            if (const double radius = batch.settled ? 0 : radiusNeeded(batch, lattice); radius > 0)
                batch.wanted |= windowOf(batch.box, radius);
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
double FillEngine<T>::radiusLeaving(double tail) const
{
    return recipe_.tail.radiusLeaving(tail, leastRadius_);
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
    const double toReach = allInReach              ? 0
                           : job_.windowRadius > 0 ? job_.windowRadius
                                                   : recipe_.reach;
    const double allowed = batch.limit.at(weakest);
    if (recipe_.tail.outside(lattice, batch.summed, batch.box) <= allowed)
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
