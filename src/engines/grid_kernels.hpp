// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// A quadratic B-spline ties each pixel to the nodes before, in and after its cell.
constexpr int kSplineNodes = 3;

// Nodes that are blurred at once, so that each of their neighbours is loaded once for all.
constexpr int kBlurBatch = 4;

// Pixels that are sliced at a time, so that their sums stay in the first-level cache.
constexpr int kSliceLength = 128;

// The Fourier terms for each level of the guide, as [level][vector][part][lane]. If there are `turns`,
// only every 2^shift-th level is there, and each part is followed by itself a quarter period later.
template <typename T>
struct TermTables
{
    const T* terms = nullptr; // one part: what a pixel adds to the grid
    const T* factors =
        nullptr;              // two: what turns blurred terms into sums of weights, and of moments
    const T* turns = nullptr; // two: the cosines and sines of the angles to the levels between
    int width = 0;            // whole vectors
    int shift = 0;
    T low = 0;
    T levelsPerUnit = 1;
    int missingLevel = 0; // its terms and factors are zero
    T constantWeight = 0; // what the tables leave out of each sum of weights
};

// One row of pixels over the grid. A row of nodes is [node][term], with the terms across the lanes.
template <typename T>
struct GridRow
{
    const unsigned* levels = nullptr; // times the tables' width, unless they have turns
    int cells = 0;
    int cell = 1;
    const T* spline = nullptr;    // [position in the cell][kSplineNodes]
    T weights[kSplineNodes] = {}; // of the rows of nodes
    T* nodes[kSplineNodes] = {};  // those rows, each from the node before the first cell
};

// Equally spaced stretches of a row.
struct Runs
{
    int count;
    ptrdiff_t length;
    ptrdiff_t step;
};

// See Trust.
template <typename T>
struct GridTrust
{
    T floor = 0;
    T slope = 0;
};

// Counts of pixels are rounded up to whole vectors.
template <typename T>
struct GridKernels
{
    int lanes;
    void (*findLevels)(const TermTables<T>& tables, const T* guide, int count, unsigned* levels);
    // Adds each pixel's terms to the nodes at `offset`, times source - middle if there is a source.
    // The first two nodes and the last two lack the cells outside.
    void (*splat)(const TermTables<T>& tables, const GridRow<T>& row, ptrdiff_t offset,
                  const T* source, T middle);
    // results[r] = the sum of weights[i][r] * rows[i], for kBlurBatch results.
    void (*mix)(const T* const* rows, const T* weights, int rowCount, const Runs& runs,
                T* const* results);
    // Two sums for each pixel: the weights of the nodes at the two offsets or, if these are the same,
    // their weights and moments. `work` holds kSliceLength + lanes vectors.
    void (*slice)(const TermTables<T>& tables, const GridRow<T>& row, const ptrdiff_t* offsets,
                  T* work, T* firstSums, T* secondSums);
    // changes = sums / weights, less source - middle if there is a source. A change that cannot be
    // trusted is kMissing. Returns whether there is none.
    bool (*divide)(const TermTables<T>& tables, const GridTrust<T>& trust, const T* guide,
                   const T* weights, const T* sums, const T* source, T middle, int count,
                   T* changes);
};

template <typename T>
GridKernels<T> gridKernels();

} // namespace cv::ximgproc::fbf

#endif
