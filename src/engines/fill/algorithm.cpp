// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/fill/algorithm.hpp"

#include "engines/fill/known_row.hpp"
#include "rows/depth.hpp"

namespace cv::ximgproc::fbf {

namespace {

// The part of the error that is left for the pixels outside the window.
constexpr double kTailShare = 0.5;
// The first window is enough for a hole that gets this part of the weight that it could.
constexpr double kUsualLikeness = 0.25;
constexpr double kReachDecay = kFillReach * kFillReach / 2 / CV_LOG2;
// Up to this decay, the weights that matter are far above the least that the kernels give.
constexpr double kFaintDecay = 16;

template <typename T>
Precision precisionFor(const FillRequest& request)
{
    // A relative error in the weights moves a mean by at most that part of half of the span.
    const bool fine =
        std::is_same_v<T, float> && kFineError / 2 <= (1 - kTailShare) * request.error;
    return fine ? Precision::Fine : Precision::Full;
}

Pixels guideAlone(const Pixels& pixels)
{
    const Image& guide = pixels.frames[pixels.centre].guide;
    Pixels alone;
    alone.frames = {{guide, guide}};
    alone.hasMissing = isFloatDepth(guide.parent.depth());
    alone.guide = alone.source = pixels.guide;
    return alone;
}

// The columns of a row that lie within `radius` of a box.
Range chord(const Rect& box, double radius, int y)
{
    const int dy = std::max({box.y - y, y - (box.br().y - 1), 0});
    if (dy > radius)
        return {0, 0};
    const int half = Footprint{radius, static_cast<int>(radius)}.halfChord(dy);
    return {box.x - half, box.br().x + half};
}

} // namespace

template <typename T>
FillEngine<T>::FillEngine(const Job& job, const FillRequest& request)
    : job_(job), request_(request), guides_(guideAlone(job.pixels)), unmarked_(job.pixels),
      weigher_(job, precisionFor<T>(request)),
      weighing_{weigher_.weighing(),
                static_cast<T>(std::min<double>(job.decayAt(job.pixels.centre, 1), kNoWeight)),
                static_cast<T>(job.windowRadius * job.windowRadius), job.square},
      kernel_(fillKernel<T>(weighing_.range.shape)), middle_(static_cast<T>(job.pixels.middle))
{
    unmarked_.hasMissing = false;
}

// A hole with little weight can be moved by a distant pixel that is like it. So the window starts at
// the size that serves most holes, and grows for those that turn out to need it.
template <typename T>
void FillEngine<T>::fill(const Rect& tile, Mat& dst, Scratch& scratch) const
{
    const double usualWeight = kUsualLikeness / job_.centreShare() / std::pow(request_.spacing, 2);
    const double radius = radiusBeside(usualWeight);
    Batches batches =
        gatherHoles<T>(job_.pixels, guides_, tile, request_.everyPixel, radius, scratch);
    if (batches.empty())
        return;

    for (Batch<T>& batch : batches)
        batch.wanted = radius;
    addKnownPixels(batches, tile.tl(), scratch);
    for (Batch<T>& batch : batches)
        batch.wanted = radiusNeeded(batch);
    addKnownPixels(batches, tile.tl(), scratch);
    if (job_.windowRadius > 0)
    {
        for (Batch<T>& batch : batches)
            rebaseIfFaint(batch);
        addKnownPixels(batches, tile.tl(), scratch);
    }
    write(batches, dst(tile), scratch);
}

// The radius outside which the known pixels cannot move a mean of this total weight by their share of
// the error. It takes in every pixel that puts a hole in reach.
template <typename T>
double FillEngine<T>::radiusBeside(double weight) const
{
    const double tail = kTailShare * request_.error * weight / job_.pixels.totalWeight();
    const double radius =
        std::max(request_.spacing * gaussianRadius(job_.sigmaSpace / request_.spacing, tail),
                 kFillReach * job_.sigmaSpace);
    return job_.footprint(radius).radius;
}

template <typename T>
double FillEngine<T>::radiusNeeded(const Batch<T>& batch) const
{
    T weakest = kNoneFound;
    for (int i = 0; i < batch.count; ++i)
    {
        if (batch.plane(kLeastDecay)[i] <= kReachDecay)
            weakest = std::min(weakest, batch.plane(kWeightSum)[i]);
        else if (job_.windowRadius > 0)
            return job_.footprint(HUGE_VAL).radius;
    }
    return std::max(batch.summed, radiusBeside(weakest));
}

// Any pixel in its disc fills a hole, even one whose weight underflows. Such a batch is summed again,
// with the weights of each hole relative to its nearest pixel.
template <typename T>
void FillEngine<T>::rebaseIfFaint(Batch<T>& batch) const
{
    const T* least = batch.plane(kLeastDecay);
    if (std::none_of(least, least + batch.count,
                     [](T decay) { return decay > kFaintDecay && decay < kNoneFound; }))
        return;
    std::copy_n(least, kBatchSize, batch.plane(kBaseDecay));
    batch.clearSums(job_.pixels.source.channels.size());
}

// Brings each batch to the radius that it wants. Rows pass by one at a time, so that a wide window
// takes no more memory than a row of it.
template <typename T>
void FillEngine<T>::addKnownPixels(Batches& batches, Point origin, Scratch& scratch) const
{
    std::vector<Batch<T>*> growing;
    Rect area;
    for (Batch<T>& batch : batches)
    {
        if (batch.wanted <= batch.summed)
            continue;
        growing.push_back(&batch);
        area |= grown(batch.box, static_cast<int>(batch.wanted));
    }
    if (growing.empty())
        return;

    const Scratch::Scope scope(scratch);
    KnownRow<T> row(unmarked_, origin, Range(area.x, area.br().x), static_cast<T>(middle_),
                    scratch);
    for (int frame = 0; frame < job_.pixels.frameCount(); ++frame)
    {
        const T frameDecay = static_cast<T>(job_.decayAt(frame, 0));
        for (int y = area.y; y < area.br().y; ++y)
        {
            if (!row.read(frame, y, frameDecay))
                continue;
            for (Batch<T>* batch : growing)
            {
                const Range outer = chord(batch->box, batch->wanted, y);
                if (outer.empty())
                    continue;
                const Range inner = chord(batch->box, batch->summed, y);
                if (!inner.empty())
                    kernel_(weighing_, row.within(outer.start, inner.start), batch->planes);
                kernel_(weighing_, row.within(inner.empty() ? outer.start : inner.end, outer.end),
                        batch->planes);
            }
        }
    }
    for (Batch<T>* batch : growing)
        batch->summed = batch->wanted;
}

template <typename T>
void FillEngine<T>::write(const Batches& batches, const Mat& tile, Scratch& scratch) const
{
    const Operand& source = job_.pixels.source;
    const int channels = tile.channels();
    const size_t values = tile.total() * channels;
    double* means = scratch.takeZeros<double>(values);
    uchar* filled = scratch.takeZeros<uchar>(values);
    const double reach = job_.windowRadius > 0 ? kNoneFound / 2 : kReachDecay;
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
                    middle_ + batch.plane(kValueSums + c)[i] / batch.plane(kWeightSum)[i];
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
