// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_BYTE_KERNELS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_BYTE_KERNELS_HPP

#include "engines/subsampled/combs.hpp"
#include "engines/taps/fixed_weight.hpp"

namespace cv::ximgproc::fbf {

// These kernels filter an 8-bit image that is its own guide, under a Gaussian of the L1 distance. They
// read planes of levels minus 128, one for each channel. If pixels may be missing, one more follows,
// which is -1 there and 0 elsewhere.

// What picks the vector loops.
struct ByteShape
{
    int channels = 3; // or 4
    // Whether distances count in fours. If not, none over 127 may have a weight.
    bool quarteredPatterns = false;
    bool quarteredCombs = false;
    bool hasMissing = false;
};

// One shuffle looks up this many bytes.
constexpr int kTableSize = 16;
constexpr int kTapMultiple = 4;
constexpr int kByteCombLength = kTableSize;
constexpr int kGroupSamples = kCombMultiple * kByteCombLength;

// A sample of a pattern. Its weight is weights[min(distance + bias, 255) / step % kTableSize].
struct ByteTap
{
    uchar weights[kTableSize]; // at most 127
    unsigned bias;             // the same in each byte
    int offsets[kPhases];      // the phases share a table, which saves the cache
};

struct BytePattern
{
    const ByteTap* taps;
    int count; // a multiple of kTapMultiple
    // For the changes and for the weights: the fraction of 15 bits by which a batch's sum is added to
    // the total, so that 16 bits hold that too, and what 1 in the total then stands for.
    short scales[2];
    float units[2];
};

struct ByteWeighing
{
    ptrdiff_t planeStride;
    ptrdiff_t phaseStride;
    int inverseStep; // 2^16 over a power of two from 2 to 16
    int batch;       // even. Over this many taps, the sum of weight * difference fits in 16 bits.
};

// kCombMultiple coarse combs. Each has a table of the range kernel, which is read as a ByteTap's is.
struct CoarseGroup
{
    uchar tables[kGroupSamples];
    uchar biases[kGroupSamples]; // 255 for a sample that has no weight
    short pairWeights[kGroupSamples /
                      2]; // the spatial weight that two adjacent samples share, up to 255
};

// A set of combs, coarse or fine.
struct ByteCombs
{
    ptrdiff_t planeStride = 0;
    int groups = 0;
    float unit = 0; // what 1 in the sum of the weights stands for

    const CoarseGroup* coarse = nullptr;
    int inverseStep = 0;

    const short* peaks = nullptr; // of each sample of fine combs
    FixedGaussian gaussian;
};

// Results are as those of a TileSampler, kByteSegment apart.
struct ByteKernels
{
    // Makes a plane of each channel of `count` pixels.
    void (*split)(const uchar* pixels, int count, schar* planes, ptrdiff_t stride);
    // phases[j * count + i] = values[i * ways + j], for 2 or 4 ways and a count of 16 or more.
    void (*deal)(const schar* values, int ways, int count, schar* phases);
    // Filters a segment, with a pattern for each phase.
    void (*sample)(const ByteWeighing& weighing, const schar* centres, const BytePattern* patterns,
                   float missingWeight, float* results);
    // Each filters one pixel that is not missing. `offsets` lead to the first sample of each comb.
    using Resample = void (*)(const ByteCombs& combs, const schar* centre, const int* offsets,
                              float* results);
    Resample resampleCoarsely;
    Resample resampleFinely;
};

ByteKernels byteKernels(const ByteShape& shape);

} // namespace cv::ximgproc::fbf

#endif
