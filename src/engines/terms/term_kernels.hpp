// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TERMS_TERM_KERNELS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TERMS_TERM_KERNELS_HPP

#include "blur/lines.hpp"

namespace cv::ximgproc::fbf {

// Terms are made and summed in groups of this many, each from the one before by a recurrence.
constexpr int kGroupTerms = 8;

// The functions of the guide that are blurred, at x = (guide - middle) * scale.
// Fourier: terms 2k and 2k + 1 are the cosine and sine of k x turns. Polynomial: term k is T_k(x).
template <typename T>
struct TermBasis
{
    bool polynomial = false;
    int count = 0;
    T middle = 0;
    T scale = 0;
    // Padded with zeros to whole groups. Fourier: the kernel's and the moment's coefficient of each
    // harmonic in turn. Polynomial: [term][j] multiplies T_j at the centre, in rows of `count`
    // rounded up to a group; it belongs to the kernel where term + j is even, else to the moment.
    const T* weights = nullptr;
};

// Values of a source channel, mapped onto -1 to 1. Without values, the constant 1.
template <typename T>
struct TermFactor
{
    const T* values = nullptr;
    T middle = 0;
    T scale = 0;
    T weight = 1; // of the frame
};

// A group's terms lie `stride` apart. All counts are multiples of kBundle.
template <typename T>
struct TermKernels
{
    // Stores, or adds, factor * term for the group that starts at term `first`.
    void (*expand)(const TermBasis<T>& basis, int first, const T* guide,
                   const TermFactor<T>& factor, ptrdiff_t count, bool add, T* terms,
                   ptrdiff_t stride);
    // Adds what that group, once blurred, gives to the sums of the kernel and, unless it is null, of
    // the moment.
    void (*gather)(const TermBasis<T>& basis, int first, const T* guide, const T* terms,
                   ptrdiff_t stride, ptrdiff_t count, T* kernelSums, T* momentSums);
    // Transposes a square of kBundle rows.
    void (*transpose)(const T* from, ptrdiff_t fromStride, T* to);
};

template <typename T>
TermKernels<T> termKernels();

} // namespace cv::ximgproc::fbf

#endif
