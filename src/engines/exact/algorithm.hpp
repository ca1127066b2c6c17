// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_EXACT_ALGORITHM_HPP
#define OPENCV_FASTBILATERAL_ENGINES_EXACT_ALGORITHM_HPP

#include "engines/taps/weigher.hpp"
#include "support/workers.hpp"

namespace cv::ximgproc::fbf {

struct ExactRecipe
{
    Footprint footprint;
    Size margin; // less than the footprint's where the border only repeats pixels
    Precision precision = Precision::Full;
    Size tile;              // the largest that is filtered at once
    bool pointwise = false; // for a window too large to hold around a tile
};

// The weighted sum over every pixel of the window.
template <typename T>
class ExactEngine
{
public:
    ExactEngine(const Job& job, const ExactRecipe& recipe);

    void filter(const Rect& tile, Mat& dst, Scratch& scratch) const;

private:
    void filterTile(const Rect& tile, Mat& dst, Scratch& scratch) const;
    void filterPointwise(const Rect& tile, Mat& dst, Scratch& scratch) const;

    const Job& job_;
    ExactRecipe recipe_;
    Size margin_;
    // A tile and its margin are held as [frame][row][plane][column].
    ptrdiff_t planeStride_;
    ptrdiff_t rowStride_;
    ptrdiff_t frameStride_;
    Weigher<T> weigher_;
    std::vector<Tap<T>> taps_;
};

} // namespace cv::ximgproc::fbf

#endif
