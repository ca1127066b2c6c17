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

} // namespace cv::ximgproc::fbf

#endif
