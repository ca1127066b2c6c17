// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// A quadratic B-spline ties each pixel to the nodes before, in and after its cell.
constexpr int kSplineNodes = 3;

// What is blurred. Each set has the terms 1, cos a, sin a, cos 2a, sin 2a and so on, where a is the
// guide's angle. The first set is just that; a joint job has another for each channel of the source,
// multiplied by that channel.
template <typename T>
struct GridTerms
{
    int order = 0;
    int sets = 1;
    int cell = 1;
    const T* spline = nullptr; // [position in the cell][kSplineNodes]
    const T* cosines = nullptr;
    const T* sines = nullptr;
    T guideMiddle = 0;
    T frequency = 0; // turns for a unit of the guide
    T sourceMiddle = 0;
    T trustFloor = 0;
    T trustSlope = 0;
};

// Pixel rows are [plane][position in the cell][cell] and node rows are [term][cell], with `stride`
// values for the last index. Vector lanes thus lie across cells, and share their spline weights.
// All counts of cells are rounded up to whole vectors.
template <typename T>
struct GridKernels
{
    // Adds one row of cells, given as `cell` pixel rows, to the three node rows that it touches. Each
    // is kept in kSplineNodes parts, [part][term][cell], meant for the nodes at cell - 1 + part.
    // `work` holds 4 * cell * terms vectors.
    void (*splat)(const GridTerms<T>& terms, const T* pixelRows, ptrdiff_t stride, int cells,
                  T weight, T* const* nodeRows, T* work);
    // result = the sum of weights[i] * rows[i], for `planes` planes of `cells` values
    void (*mix)(const T* const* rows, const T* weights, int count, int planes, ptrdiff_t stride,
                int cells, T* result);
    // The changes of one pixel row, laid out like it, from nodes that start at cell - 1. Returns
    // whether all can be trusted; the first channel of any other is kMissing.
    bool (*slice)(const GridTerms<T>& terms, const T* pixelRow, const T* nodes, ptrdiff_t stride,
                  int cells, T* changes);
};

template <typename T>
GridKernels<T> gridKernels();

} // namespace cv::ximgproc::fbf

#endif
