// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_GRID_KERNELS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_KERNELS_GRID_KERNELS_HPP

#include "engines/job.hpp"

namespace cv::ximgproc::fbf {

// A cubic spline ties each pixel to the two nodes before it and the two after. In cells of one pixel,
// each pixel is its own node.
constexpr int kSplineNodes = 4;

// Rows of nodes that are mixed at once, so that each input is loaded once for all.
constexpr int kMixBatch = 4;

// Where the levels of the guide lie among the bells; see Bells.
template <typename T>
struct BellPlaces
{
    T first = 0; // level 0, in spacings from the first bell
    T perLevel = 0;
    // How much the difference in value that a bell stands for grows from one bell to the next.
    T differencePerBell = 0;
    // If not 0, the tables hold only this many levels, one spacing, and serve the rest by a shift.
    int period = 0;
    // The first bell that the nodes hold, and the last at which a pixel's window may start.
    int firstHeld = 0;
    int lastStart = 0;
    // If set, the change that the bells make in a flat region, at level - period * the window's start.
    const T* ripple = nullptr;
    int lastRipple = 0;
    // A pixel's terms are zero further than this many bells from its place.
    int reach = 0;
};

// The terms of a basis, with a row for each level of the guide.
template <typename T>
struct TermTables
{
    const T* terms = nullptr;   // what a pixel adds to the grid
    const T* weights = nullptr; // what turns blurred terms into a sum of weights
    const T* moments = nullptr; // the same for weight * difference; bells need none
    int width = 0;              // whole vectors
    int rowStep = 0;
    T low = 0;
    T lowLevel = 0;
    T levelsPerUnit = 1;
    int missingLevel = 0; // its terms are zero
    T constantWeight = 0; // what the tables leave out of each sum of weights

    // Harmonics may have a row for every 2^shift-th level only, followed by itself a quarter period
    // later. These are then the cosines and the sines of the angles to the levels between.
    const T* turns = nullptr;
    int shift = 0;

    bool hasBells = false;
    BellPlaces<T> bells;
};

// Pixels to spread along a row of nodes, which is [node][term].
template <typename T>
struct SplatRow
{
    const int* entries; // from findEntries
    const T* source;    // if set, it multiplies the terms
    int cells;
    int cell;
    Range terms; // those to spread: whole vectors
    // For each pixel of a cell's first half and its mirror image: the weights of their sum at the outer
    // and the inner nodes, and then those of their difference. Later pairs' are relative to the first's.
    const T* pairWeights;
};

// Pixels to read from a row of nodes.
template <typename T>
struct SliceRow
{
    int count;
    int cell;
    const T* spline;       // [pixel][kSplineNodes]
    const int* firstNodes; // for each pixel, in values
    // Filled by `locate`.
    int* entries;
    int* windows;        // where the terms to read start, in values
    T* firstDifferences; // neighbour - centre, as the first bell of the window stands for it
};

// Parts of a row, `step` apart or else listed.
struct RowParts
{
    int count;
    ptrdiff_t length;
    ptrdiff_t step;
    const int* starts = nullptr; // only if each part is one vector
    ptrdiff_t offset = 0;        // of them all
};

// sumFrames rounds its count up to whole groups of this many pixels.
constexpr int kFrameGroup = 4;

// The same row of pixels in several frames.
template <typename T>
struct FrameRows
{
    const int* entries; // [frame][pixel], from findEntries
    const T* sources;   // if set, they multiply the terms
    ptrdiff_t stride;   // between frames
    int frames;
    int count;
    const T* weights;    // [frame][kMixBatch]: the frame's weight in each result
    const Range* needed; // if set, the only terms to sum for each group: whole vectors
};

// Neighbours are mostly alike, so ValueFold tries to look this many up as one.
constexpr int kFoldChunk = 16;

template <typename T>
struct Extremes
{
    T low;
    T high;
};

// Counts of pixels are rounded up to whole vectors.
template <typename T>
struct GridKernels
{
    int lanes;
    // Finds where each pixel's row is in the tables.
    void (*findEntries)(const TermTables<T>& tables, const T* guide, int count, int* entries);
    void (*subtract)(T* values, int count, T amount);

    // Both take kFoldChunk values, and skip the missing ones. Without any other, `low` is kMissing.
    Extremes<T> (*extremes)(const T* values);
    void (*shift)(T* values, T from, T to);
    // The blur along time, of terms straight from the tables. Results are [pixel][term].
    void (*sumFrames)(const TermTables<T>& tables, const FrameRows<T>& rows, int resultCount,
                      T* const* results);
    // Stores the node that each cell completes. The first kSplineNodes - 1 lack the cells before.
    void (*splat)(const TermTables<T>& tables, const SplatRow<T>& row, T* nodes);
    // results[r] = the sum of weights[i][r] * rows[i], for kMixBatch results; `adds` adds it instead.
    void (*mix)(const T* const* rows, const T* weights, int rowCount, const RowParts& parts,
                bool adds, T* const* results);
    // result = the sum of weights[i] * rows[i], over kSplineNodes rows, in one part or in listed ones. The
    // result is written without their offset.
    void (*interpolate)(const T* const* rows, const T* weights, const RowParts& parts, T* result);
    // Widens each pixel's range of bells to those that it reads.
    void (*includeWindows)(const TermTables<T>& tables, const T* guide, int count, T* starts,
                           T* ends);
    void (*locate)(const TermTables<T>& tables, const T* guide, const SliceRow<T>& row);
    // Each pixel's sum of weights and, unless `moments` is null, of weight * difference.
    void (*slice)(const TermTables<T>& tables, const SliceRow<T>& row, const T* nodes, T* weights,
                  T* moments);
    // changes = sums / weights, less the source if there is one. A change that cannot be trusted is
    // kMissing. Returns whether there is none.
    bool (*divide)(const TermTables<T>& tables, const Trust& trust, const T* guide,
                   const T* weights, const T* sums, const T* source, int count, T* changes);
};

template <typename T>
GridKernels<T> gridKernels();

} // namespace cv::ximgproc::fbf

#endif
