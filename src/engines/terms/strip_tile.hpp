// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TERMS_STRIP_TILE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TERMS_STRIP_TILE_HPP

#include "engines/terms/term_kernels.hpp"
#include "rows/reader.hpp"

namespace cv::ximgproc::fbf {

// One axis of a tile and its margin. Coordinates at which a border repeats the same pixels are
// stored once, so a window that is wider than the image costs no memory.
struct StoredAxis
{
    int first = 0; // the stored coordinates, in the image
    int count = 0;
    std::vector<int> at; // where each coordinate is stored, from the start of the margin

    StoredAxis(const Frame& frame, bool vertical, Range tile, int margin);
};

// The tiles of a separable filter. They depend on the image alone, and never on the threads.
Tiling stripTiling(const Pixels& pixels);

// The planes of a tile between the two passes of a separable filter. The first pass takes strips of
// kBundle rows as [column][row], and the second takes strips of kBundle columns as [row][column].
// Different strips may be worked on at once.
template <typename T>
class StripTile
{
public:
    StripTile(const Pixels& pixels, const Rect& tile, int margin, int planes, Workers& workers,
              Scratch& memory);

    int rowStrips() const { return (rows_.count - 1) / kBundle + 1; }
    int columnStrips() const { return (tile_.width - 1) / kBundle + 1; }

    // In values. A row strip includes the margin, and a column strip is a result without it.
    ptrdiff_t rowStripSize() const { return kBundle * roundUp(columns_.count, kBundle); }
    ptrdiff_t columnStripSize() const { return kBundle * tile_.height; }

    // Reads the guide and, unless `values` is null, the given plane of RowReader.
    void read(int frame, int rowStrip, T* guide, int plane, T* values, Scratch& scratch) const;

    Lines<T> across(const T* rowStrip) const;

    // Keeps a result of the first pass, given in a buffer of rowStripSize().
    void keep(int plane, int rowStrip, T* result) const;

    Lines<T> down(int plane, int columnStrip) const;

    // The tile's own guide. Columns past its edge are missing.
    const T* centres(int columnStrip) const { return centres_ + columnStrip * columnStripSize(); }

private:
    void readCentres(int firstRow, Scratch& scratch) const;
    T* kept(int plane, int columnStrip) const;

    const Pixels& pixels_;
    const TermKernels<T> kernels_ = termKernels<T>();
    const Rect tile_;
    const int margin_;
    const StoredAxis columns_;
    const StoredAxis rows_;
    T* const centres_;
    T* const kept_;
};

} // namespace cv::ximgproc::fbf

#endif
