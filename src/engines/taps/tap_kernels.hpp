// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TAPS_TAP_KERNELS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TAPS_TAP_KERNELS_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// How closely the Gaussian range kernel is evaluated, as a relative error in the weight.
enum class Precision
{

    Fine, // kFineError
    Full  // that of the type
};

constexpr double kFineError = 7.6e-3;

// What picks the vector loop.
struct TapShape
{
    int kernel = FBF_RANGE_GAUSSIAN;
    Precision precision = Precision::Full;
    bool euclidean = false;
    int guideChannels = 1;
    int firstSourcePlane = 0;
    int sourceChannels = 1;
};

template <typename T>
struct Weighing
{
    TapShape shape;
    T inverseWidth = 1;
    const T* table = nullptr; // followed by two zeros
    int tableSize = 0;
};

// A neighbour, `offset` values from the centre in every plane, as Weigher::tap makes it.
template <typename T>
struct Tap
{
    int offset;
    T decay;
};

constexpr int kNeighbourRun = 8;

// Neighbours of one pixel, in runs of kNeighbourRun adjacent values.
template <typename T>
struct Neighbours
{
    const T* values;
    ptrdiff_t stride;   // between planes
    const int* offsets; // of each run
    int count;
    const T* decays; // of each neighbour
    T commonDecay;
};

// Rows are planes as RowReader gives them. Both kernels round `count` up to kRowAlignment at most.
template <typename T>
struct TapKernels
{
    T decayOffset; // what is added to the decay of a Tap
    // For each of `count` pixels, the weighted mean of neighbour - centre over the taps and the
    // centre itself. A plane with the sums of the weights follows the changes.
    void (*average)(const Weighing<T>& weighing, const T* centres, ptrdiff_t stride, int count,
                    const Tap<T>* taps, int tapCount, T* changes, ptrdiff_t changeStride);
    // For one pixel, adds the weights to sums[0], and weight *
    // (neighbour - centre) to the sum of each channel after it. `centre` has a value for each plane.
    void (*addNeighbours)(const Weighing<T>& weighing, const T* centre,
                          const Neighbours<T>& neighbours, double* sums);
};

template <typename T>
TapKernels<T> tapKernels(const TapShape& shape);

} // namespace cv::ximgproc::fbf

#endif
