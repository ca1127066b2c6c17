// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_BATCHES_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_BATCHES_HPP

#include "engines/fill/fill_kernels.hpp"
#include "rows/pixels.hpp"
#include "support/scratch.hpp"

#include <array>

namespace cv::ximgproc::fbf {

// Up to kBatchSize holes that lie close together, and so share most of their windows.
template <typename T>
struct Batch
{
    T* planes = nullptr; // see BatchPlane
    int count = 0;
    Rect box; // around the holes; like them, in the tile's coordinates
    // Of the source's pixels: those that the sums hold, and those that they are to hold.
    Rect summed = {};
    Rect wanted = {};

    T* plane(int index) const { return planes + index * kBatchSize; }

    // The wanted pixels above, below, left and right of those that are summed.
    std::array<Rect, 4> lacking() const
    {
        if (summed.empty())
            return {wanted};
        return {Rect(wanted.x, wanted.y, wanted.width, summed.y - wanted.y),
                Rect(wanted.x, summed.br().y, wanted.width, wanted.br().y - summed.br().y),
                Rect(wanted.x, summed.y, summed.x - wanted.x, summed.height),
                Rect(summed.br().x, summed.y, wanted.br().x - summed.br().x, summed.height)};
    }

    void clearSums(int channels)
    {
        std::fill_n(plane(kLeastDecay), kBatchSize, T(kNoneFound));
        std::fill_n(plane(kWeightSum), kBatchSize * (1 + channels), T(0));
        summed = Rect();
    }
};

// Gathers the pixels of a tile that are missing, or all of them, into batches with empty sums. Those
// whose guide is not finite are left out. `guides` is the guide alone, as a source that guides itself.
template <typename T>
std::vector<Batch<T>> gatherHoles(const Pixels& pixels, const Pixels& guides, const Rect& tile,
                                  bool everyPixel, double radius, Scratch& scratch);

} // namespace cv::ximgproc::fbf

#endif
