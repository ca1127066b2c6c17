// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/exact/algorithm.hpp"

#include "engines/taps/pointwise.hpp"
#include "rows/writer.hpp"

namespace cv::ximgproc::fbf {

template <typename T>
ExactEngine<T>::ExactEngine(const Job& job, const ExactRecipe& recipe)
    : job_(job), recipe_(recipe), margin_(recipe.footprint.margin),
      planeStride_(rowStride(roundUp(recipe.tile.width, kRowAlignment) + 2 * margin_)),
      rowStride_(planeStride_ * job.pixels.planes()),
      frameStride_(rowStride_ * (recipe.tile.height + 2 * margin_)), weigher_(job, recipe.precision)
{
    if (recipe.pointwise)
        return;
    for (int frame = 0; frame < job.pixels.frameCount(); ++frame)
    {
        for (int dy = -margin_; dy <= margin_; ++dy)
        {
            const ptrdiff_t row = (frame - job.pixels.centre) * frameStride_ + dy * rowStride_;
            const int half = recipe.footprint.halfChord(dy);
            for (int dx = -half; dx <= half; ++dx)
                if (row + dx != 0)
                    taps_.push_back(weigher_.tap(row + dx, job.decayAt(frame, dx * dx + dy * dy)));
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
    const Rect held = grown(Rect(tile.tl(), Size(width, tile.height)), margin_);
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
        if (row < 2 * margin_)
            continue;
        const int centre = row - margin_;
        weigher_.average(values + pixels.centre * frameStride_ + centre * rowStride_ + margin_,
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
