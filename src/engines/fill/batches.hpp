// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_BATCHES_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_BATCHES_HPP

#include "engines/fill/fill_kernels.hpp"
#include "engines/fill/recipe.hpp"
#include "rows/reader.hpp"

#include <array>
#include <memory>

namespace cv::ximgproc::fbf {

// Up to kBatchSize holes that lie close together, and so share most of their windows.
template <typename T>
struct Batch
{
    BatchPlanes<T> planes;
    Rect box; // around the holes; like them, in the tile's coordinates
    // Of the source's pixels: those that the sums hold, and those that they are to hold.
    Rect summed = {};
    Rect wanted = {};
    TailLimit limit = {};
    bool settled = false; // whether its window is wide enough

    T* plane(int index) const { return planes.values + index * planes.stride; }

    // The wanted pixels above, below, left and right of those that are summed.
    std::array<Rect, 4> lacking() const
    {

        return {Rect(wanted.x, wanted.y, wanted.width, summed.y - wanted.y),
                Rect(wanted.x, summed.br().y, wanted.width, wanted.br().y - summed.br().y),
                Rect(wanted.x, summed.y, summed.x - wanted.x, summed.height),
                Rect(summed.br().x, summed.y, wanted.br().x - summed.br().x, summed.height)};
    }
};

// The holes of a tile, which are its missing pixels or all of them, less those whose guide is not finite.
// They are gathered into batches strip by strip, so that their sums stay in the cache.
template <typename T>
class Holes
{
public:
    // `guides` is the result's guide alone, as a source that guides itself. Holes further apart than
    // `spread` share too little of their windows to be in one batch.
    Holes(const Pixels& pixels, const Pixels& guides, const Rect& tile, bool everyPixel, int spread,
          Scratch& scratch);

    // Around all of them, in the tile's coordinates.
    const Rect& box() const { return box_; }

    // Moves on to the next strip with holes, whose sums start empty. Returns whether there is one.
    bool nextStrip();

    std::vector<Batch<T>>& batches() { return batches_; }

    // Writes the strip's means, for the holes whose kLeastDecay is at most `reach`.
    void write(T reach, Mat& dst) const;

private:
    void flagHoles(const Pixels& guides, bool everyPixel, Scratch& scratch);
    int listByColumns(Range rows);
    void addBatch(const Point* holes, int count);
    void readGuides();

    const Pixels& pixels_;
    const Rect tile_;
    const Mat guide_; // of the tile
    const int spread_;
    uchar* const flags_;
    Rect box_;
    int total_ = 0;
    int stripHeight_ = 0;
    int nextRow_ = 0;

    // These hold kBatchSize lanes for each batch of the strip.
    int lanes_ = 0;
    ptrdiff_t stride_ = 0;
    T* planes_ = nullptr; // see BatchPlane
    Point* places_ = nullptr;
    Pixels gathered_; // the guide's pixels at those places, as an image of one row
    double* means_ = nullptr;
    uchar* results_ = nullptr;

    std::unique_ptr<RowReader<T>> reader_; // only if there are holes
    uchar* usedColumns_ = nullptr;
    Point* listed_ = nullptr;
    std::vector<Batch<T>> batches_;
};

} // namespace cv::ximgproc::fbf

#endif
