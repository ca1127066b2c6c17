// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/terms/local_range.hpp"

#include "blur/running_max.hpp"
#include "engines/terms/strip_tile.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Plane 0 holds the maxima of the guide, and plane 1 those of its negative.
constexpr int kSigns[] = {1, -1};

template <typename T>
void maximiseAcross(const StripTile<T>& strips, int frames, int strip, Scratch& scratch)
{
    const ptrdiff_t size = strips.rowStripSize();
    T* guide = scratch.take<T>(size);
    T* largest = scratch.take<T>(2 * size);
    std::fill_n(largest, 2 * size, -kMissing<T>);
    for (int frame = 0; frame < frames; ++frame)
    {
        strips.read(frame, strip, guide, 0, nullptr, scratch);
        for (ptrdiff_t i = 0; i < size; ++i)
        {
            const T value = guide[i];
            largest[i] = std::max(largest[i], value < kMissing<T> ? value : -value);
            largest[size + i] = std::max(largest[size + i], -value);
        }
    }
    for (int plane = 0; plane < 2; ++plane)
    {
        runningMax(strips.across(largest + plane * size), guide);
        strips.keep(plane, strip, guide);
    }
}

template <typename T>
double largestDifference(const StripTile<T>& strips, int strip, Scratch& scratch)
{
    const ptrdiff_t size = strips.columnStripSize();
    const T* centres = strips.centres(strip);
    T* largest = scratch.take<T>(size);
    T differences[kBundle] = {};
    for (int plane = 0; plane < 2; ++plane)
    {
        runningMax(strips.down(plane, strip), largest);
        for (ptrdiff_t row = 0; row < size; row += kBundle)
        {
            for (int i = 0; i < kBundle; ++i)
            {
                const T difference = largest[row + i] - T(kSigns[plane]) * centres[row + i];
                differences[i] =
                    std::max(differences[i], centres[row + i] < kMissing<T> ? difference : 0);
            }
        }
    }
    return *std::max_element(differences, differences + kBundle);
}

template <typename T>
double rangeOfTile(const Pixels& pixels, const Rect& tile, int radius, Workers& workers,
                   Scratch& memory)
{
    const Scratch::Scope scope(memory);
    const StripTile<T> strips(pixels, tile, radius, 2, workers, memory);
    workers.run(strips.rowStrips(), [&](int strip, Scratch& scratch) {
        maximiseAcross(strips, pixels.frameCount(), strip, scratch);
    });
    std::vector<double> ranges(strips.columnStrips());
    workers.run(strips.columnStrips(), [&](int strip, Scratch& scratch) {
        ranges[strip] = largestDifference(strips, strip, scratch);
    });
    return *std::max_element(ranges.begin(), ranges.end());
}

} // namespace

double localRange(const Pixels& pixels, int radius, Workers& workers, Scratch& memory)
{
    const auto measure = pixels.doubles ? rangeOfTile<double> : rangeOfTile<float>;
    const Tiling tiles = stripTiling(pixels);
    double range = 0;
    for (int i = 0; i < tiles.count() && range < pixels.guide.span(); ++i)
        range = std::max(range, measure(pixels, tiles[i], radius, workers, memory));
    return range;
}

} // namespace cv::ximgproc::fbf
