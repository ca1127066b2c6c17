// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/exact/algorithm.hpp"

#include "engines/taps/axis_fold.hpp"
#include "engines/taps/pointwise.hpp"
#include "rows/writer.hpp"

namespace cv::ximgproc::fbf {

namespace {

// The spatial weights of one frame. Offsets that show the same pixel are merged, so a window that dwarfs
// the image costs no more than one that covers it.
Mat_<double> foldedWeights(const Job& job, const ExactRecipe& recipe)
{
    const Frame& frame = job.pixels.frames[job.pixels.centre];
    const AxisFold across(frame, false);
    const AxisFold down(frame, true);
    const auto gaussian = [&](int offset) {
        return std::exp2(-job.decayAt(job.pixels.centre, 1.0 * offset * offset));
    };
    const Size margin = recipe.margin;
    Mat_<double> weights(margin * 2 + Size(1, 1), 0.0);

    // From the top row to the middle one, the chord only grows.
    std::vector<double> chord(weights.cols);
    for (int dy = recipe.footprint.margin, dx = 0; dy >= 0; --dy)
    {
        for (; dx <= recipe.footprint.halfChord(dy); ++dx)
            for (const int x : {-dx, dx})
                chord[margin.width + across.nearestLike(x)] += gaussian(dx) / (dx == 0 ? 2 : 1);
        const double weight = gaussian(dy) / (dy == 0 ? 2 : 1);
        for (const int y : {-dy, dy})
        {
            double* row = weights[margin.height + down.nearestLike(y)];
            for (int i = 0; i < weights.cols; ++i)
                row[i] += weight * chord[i];
        }
    }
    return weights;
}

} // namespace

template <typename T>
ExactEngine<T>::ExactEngine(const Job& job, const ExactRecipe& recipe)
    : job_(job), recipe_(recipe), margin_(recipe.margin),
      planeStride_(rowStride(roundUp(recipe.tile.width, kRowAlignment) + 2 * margin_.width)),
      rowStride_(planeStride_ * job.pixels.planes()),
      frameStride_(rowStride_ * (recipe.tile.height + 2 * margin_.height)),
      weigher_(job, recipe.precision)
{
    if (recipe.pointwise)
        return;
    const Mat_<double> weights = foldedWeights(job, recipe);
    for (int frame = 0; frame < job.pixels.frameCount(); ++frame)
    {
        for (int dy = -margin_.height; dy <= margin_.height; ++dy)
        {
            const ptrdiff_t row = (frame - job.pixels.centre) * frameStride_ + dy * rowStride_;
            for (int dx = -margin_.width; dx <= margin_.width; ++dx)
            {
                // The kernel counts the centre itself.
                const double weight = weights(dy + margin_.height, dx + margin_.width) *
                                          job.pixels.frames[frame].weight -
                                      (row + dx == 0 ? 1 : 0);
                if (weight > 0)
                    taps_.push_back(weigher_.tap(row + dx, -std::log2(weight)));
            }
        }
    }
}

template <typename T>
void ExactEngine<T>::filter(const Rect& tile, Mat& dst, Scratch& scratch) const
{
    if (recipe_.pointwise)
        filterPointwise(tile, dst, scratch);
    else
        filterTile(tile, dst, scratch);
}

template <typename T>
void ExactEngine<T>::filterTile(const Rect& tile, Mat& dst, Scratch& scratch) const
{
    const Pixels& pixels = job_.pixels;
    const int width = roundUp(tile.width, kRowAlignment);
    const Rect held = Rect(tile.tl() - Point(margin_), Size(width, tile.height) + margin_ * 2);
    const RowReader<T> reader(pixels, held.width, scratch);
    const RowWriter<T> writer(pixels, dst, width, scratch);
    T* values = scratch.take<T>(frameStride_ * pixels.frameCount());
    T* changes = scratch.take<T>(planeStride_ * (pixels.source.channels.size() + 1));

    for (int row = 0; row < held.height; ++row)
    {
        for (int frame = 0; frame < pixels.frameCount(); ++frame)
            reader.read(frame, Point(held.x, held.y + row), held.width,
                        values + frame * frameStride_ + row * rowStride_, planeStride_);
        // A row is filtered as soon as its window is in, while that is still in the cache.
        if (row < 2 * margin_.height)
            continue;
        const int centre = row - margin_.height;
        weigher_.average(values + pixels.centre * frameStride_ + centre * rowStride_ +
                             margin_.width,
                         planeStride_, width, taps_, changes, planeStride_);
        writer.write(Point(tile.x, held.y + centre), tile.width, changes, planeStride_);
    }
}

template <typename T>
void ExactEngine<T>::filterPointwise(const Rect& tile, Mat& dst, Scratch& scratch) const
{
    PointwiseFilter<T> pointwise(job_, recipe_.footprint, scratch, recipe_.precision);
    const RowWriter<T> writer(job_.pixels, dst, tile.width, scratch);
    T* changes =
        scratch.take<T>(static_cast<size_t>(tile.width) * job_.pixels.source.channels.size());
    for (int y = tile.y; y < tile.br().y; ++y)
    {
        for (int i = 0; i < tile.width; ++i)
            pointwise.changeAt(Point(tile.x + i, y), changes + i, tile.width);
        writer.write(Point(tile.x, y), tile.width, changes, tile.width);
    }
}

template class ExactEngine<float>;
template class ExactEngine<double>;

} // namespace cv::ximgproc::fbf
