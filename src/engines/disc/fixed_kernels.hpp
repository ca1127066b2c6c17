// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_DISC_FIXED_KERNELS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_DISC_FIXED_KERNELS_HPP

#include "engines/disc/disc_kernels.hpp"

namespace cv::ximgproc::fbf {

// Widths are multiples of this: two of the widest vectors.
constexpr int kFixedDiscBlock = 2 * kDiscBlock;

// kAmplitude * sin(pi x / 2) = x (kFirst + x^2 (kThird + x^2 kFifth)), for a fraction x of 15 bits.
// The sum of two terms fits in 16 bits. doc/tools/fit_fixed_sine.py fits these.
struct FixedSine
{
    static constexpr int kAmplitude = 16376;
    static constexpr short kFirst = 25716;
    static constexpr short kThird = -10515;
    static constexpr short kFifth = 1176;
    static constexpr double kError = 2.3; // with all rounding
};

// From the sums in 16 bits to a change.
struct FixedDivision
{
    float ratio = 1; // a moment sum over a kernel sum, times this, is a change
    // As in Trust, for a kernel sum as it is held.
    float floor = 0;
    float slope = 0;
};

// A phase is the angle of the first harmonic, with a turn of 2^16, so that it wraps around by itself.
// `present` is null, or has all bits set where a pixel is not missing.
struct FixedDiscKernels
{
    void (*makePhases)(const TermRow<float>& row, short* phases, short* present);
    void (*makeTerms)(const short* phases, const short* present, int harmonic, int held,
                      short* terms);
    // As in DiscKernels. Weights and factors are fractions of 15 bits.
    void (*sumColumns)(const DiscShape<short>& shape, const short* const* rows, int count,
                       short* columns);
    void (*sumAcross)(const DiscShape<short>& shape, const short* columns, int held, int count,
                      const HarmonicSums<short>& sums);
    int (*divide)(const FixedDivision& division, const short* present, const short* kernelSums,
                  const short* momentSums, int count, float* changes, int* doubtful);
};

FixedDiscKernels fixedDiscKernels();

} // namespace cv::ximgproc::fbf

#endif
