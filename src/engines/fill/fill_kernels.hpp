// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_FILL_KERNELS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_FILL_KERNELS_HPP

#include "engines/taps/tap_kernels.hpp"

namespace cv::ximgproc::fbf {

// What is added to the range weight, for a hole that is unlike all of its neighbours.
constexpr double kFillFloor = 1e-4;

// Holes are filled in batches, one in each lane.
constexpr int kBatchSize = kRowAlignment;

enum BatchPlane
{
    kHoleX,
    kHoleY,
    kLeastDecay, // of the spatial weight of any known pixel so far
    kBaseDecay,  // spatial weights are relative to this
    kWeightSum,
    kValueSums // one for each source channel; the guide's channels follow
};

// The least decay of a hole that has met no known pixel.
constexpr float kNoneFound = 1e30F;

// The planes of a batch. The lanes past `count` repeat the last hole.
template <typename T>
struct BatchPlanes
{
    T* values = nullptr;
    ptrdiff_t stride = 0;
    int count = 0;
};

template <typename T>
struct FillWeighing
{
    Weighing<T> range;
    T decayPerSquare = 0; // for each unit of the squared distance
    T squaredRadius = 0;  // of the window; 0 for the whole Gaussian
    bool square = false;
    T columnSpacing = 1; // of the source's pixels
    T rowSpacing = 1;
    T nearEnough = 0; // once all holes of a vector have such a kLeastDecay, it may be left there
};

// A rectangle of the source's pixels, in planes as RowReader gives them.
template <typename T>
struct KnownPixels
{
    const T* values;
    ptrdiff_t planeStride;
    ptrdiff_t rowStride;
    int width;
    int height;
    T x; // the place of the first, in the coordinates of the holes
    T y;
    T frameDecay;
};

// Both add the pixels that are not missing to the sums of a batch, and lower its kLeastDecay.
template <typename T>
struct FillKernels
{
    using Add = void (*)(const FillWeighing<T>& weighing, const KnownPixels<T>& known,
                         const BatchPlanes<T>& batch);
    Add add; // needs a kBaseDecay of zero
    Add addRebased;
};

template <typename T>
FillKernels<T> fillKernels(const TapShape& shape);

// At a whole ratio, each source pixel is repeated along its row as often, and a neighbour of all the
// pixels of a batch is then one load. A row has planes of the guide, the source, and the range weight's
// floor, which is zero for a missing pixel.
struct LatticeTap
{
    int offset; // in those rows
    int column; // where its column's spatial weights start
    float rowWeight;
};

// The sum can stop after each group of this many taps.
constexpr int kTapGroup = 4;

// Enlarges one row, in batches of adjacent pixels.
struct LatticeRow
{
    const float* known; // at the row's first pixel
    ptrdiff_t planeStride;
    const float* guide; // the row's own planes, as far apart
    const float* columnWeights;
    const LatticeTap* taps; // the heaviest first
    const float* tails;     // the spatial weight that is left after each group
    int groups;
    // For each batch: it needs the total weight min(tail * [0], tail * [1] + [2]).
    const float* needs;
    float inverseWidth;
    float reachWeight; // the spatial weight at the end of the reach
};

// Stores the mean for each pixel, or kMissing. `count` is rounded up to whole batches.
using EnlargeRow = void (*)(const LatticeRow& row, int count, float* means);

// For a source of one channel, and a guide of one or three.
EnlargeRow enlargeRowKernel(int guideChannels);

} // namespace cv::ximgproc::fbf

#endif
