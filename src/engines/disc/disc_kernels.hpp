// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_DISC_DISC_KERNELS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_DISC_DISC_KERNELS_HPP

#include "precomp.hpp"

#include <type_traits>

namespace cv::ximgproc::fbf {

// Widths are multiples of this: two of the widest vectors.
constexpr int kDiscBlock = 2 * kRowAlignment;

// What multiplies a vector of T; see asFactor.
template <typename T>
using Factor = std::conditional_t<std::is_same_v<T, short>, int, T>;

// A DiscWindow, as the kernels take it.
template <typename T>
struct DiscShape
{
    int radius = 0;
    // The weights along each axis, from the centre to the radius.
    const Factor<T>* down = nullptr;
    const Factor<T>* across = nullptr;
    // For each half height from 0 to the radius, where its column sums go; -1 if no column has it.
    const int* rowOfHeight = nullptr;
    const int* rowOfColumn = nullptr; // the same for each distance from the centre column
};

// A row of terms is `held` cosines followed by as many sines.
template <typename T>
struct TermRow
{
    const T* guide;
    T middle;
    T turnsPerUnit;
    bool hasMissing;
    int held;
};

// What one harmonic adds to the sums of a row of pixels.
template <typename T>
struct HarmonicSums
{
    const T* centres; // their row of terms, from the first of them
    Factor<T> kernelFactor;
    Factor<T> momentFactor;
    T* kernelSums;
    T* momentSums; // may be null
};

template <typename T>
struct DiscKernels
{
    // The terms of a missing pixel are zero.
    void (*makeTerms)(const TermRow<T>& row, T* terms);
    // products = weight * terms * (values - middle), or without values, weight * terms. `adds` adds them.
    void (*multiply)(const T* terms, const T* values, T middle, T weight, int held, bool adds,
                     T* products);
    // Sums 2 * radius + 1 rows of `count` values down each column, to each height that is needed.
    void (*sumColumns)(const DiscShape<T>& shape, const T* const* rows, int count, T* columns);
    // Sums those across the disc, for `count` pixels, and combines them with the pixels' own terms.
    void (*sumAcross)(const DiscShape<T>& shape, const T* columns, int held, int count,
                      const HarmonicSums<T>& sums);
    // changes = sums / weights, less source - middle if there is a source. Lists the pixels for which
    // weights < floor + slope * |change|, and returns how many there are.
    int (*divide)(const T* guide, const T* weights, const T* sums, const T* source, T middle,
                  T floor, T slope, int count, T* changes, int* doubtful);
};

template <typename T>
DiscKernels<T> discKernels();

} // namespace cv::ximgproc::fbf

#endif
