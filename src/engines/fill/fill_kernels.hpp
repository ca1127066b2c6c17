// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_FILL_KERNELS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_FILL_KERNELS_HPP

#include "engines/taps/tap_kernels.hpp"

namespace cv::ximgproc::fbf {

// What is added to the range weight, for a hole that is unlike all of its neighbours.
constexpr double kFillFloor = 1e-4;

// Holes are filled in batches, one in each lane. A batch is planes of this many values.
constexpr int kBatchSize = kRowAlignment;

enum BatchPlane
{
    kHoleX,
    kHoleY,
    kLeastDecay, // of the spatial weight of any known pixel so far
    kBaseDecay,  // in a disc, spatial weights are relative to this
    kWeightSum,
    kValueSums // one for each source channel; the guide's channels follow
};

// The least decay of a hole that has met no known pixel.
constexpr float kNoneFound = 1e30F;

template <typename T>
struct FillWeighing
{
    Weighing<T> range;
    T decayPerSquare = 0; // for each unit of the squared distance
    T squaredRadius = 0;  // of the disc; 0 for the whole Gaussian
    bool square = false;
};

// Some known pixels of one row.
template <typename T>
struct KnownPixels
{
    const T* xs; // a plane of coordinates, which the planes of RowReader follow
    ptrdiff_t stride;
    const int* indices; // into the planes
    int count;
    T y;
    T frameDecay;
};

// Adds known pixels to the sums of a batch.
template <typename T>
using FillKernel = void (*)(const FillWeighing<T>& weighing, const KnownPixels<T>& known, T* batch);

template <typename T>
FillKernel<T> fillKernel(const TapShape& shape);

} // namespace cv::ximgproc::fbf

#endif
