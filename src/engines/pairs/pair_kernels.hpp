// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_PAIR_KERNELS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_PAIR_KERNELS_HPP

#include "engines/job.hpp"
#include "engines/taps/fixed_weight.hpp"

namespace cv::ximgproc::fbf {

// A held row is planes of short or float: the guide's, a joint source's, and then the sums, which are
// one plane for each channel of the source and one for the weights. A constant distance between planes
// lets one register address them all.
constexpr int kMaxPairRadius = 64;
constexpr int kMaxHeldWidth = 1024;
constexpr ptrdiff_t kPairPlane = kMaxHeldWidth + kMaxPairRadius + 32;

// Widths are multiples of this, the most bytes that a vector holds.
constexpr int kPairBlock = 64;

// The most rows that one pass pairs with the upper row.
constexpr int kMaxPassRows = 4;

struct PairShape
{
    int guide = 1; // channels
    int source = 1;
    bool joint = false;
    bool euclidean = false;
};

// Pairs each pixel of an upper row with those of a few lower rows, all in one column. The lower rows
// take most of the loads and stores, so they are the aligned ones and the upper row is shifted.
template <typename T>
struct PairPass
{
    const T* upper;
    T* upperSums;
    T* lower[kMaxPassRows];
    const T* spatial; // for each lower row: FixedGaussian's peak, or a Tap's decay
};

// How the working values of a deeper image of one channel are rounded to 16 bits.
struct Quantisation
{
    float origin = 0;
    float quantaPerUnit = 1;
    double error = 0;        // of a difference, in quanta
    double stepsPerUnit = 1; // a difference is always multiplied in steps
};

// How pixels stand in 16-bit lanes; fixed_format.hpp chooses it.
struct FixedFormat
{
    PairShape shape;
    // Whether the planes are in the steps of FixedGaussian, which saves the loop from converting them.
    bool inSteps = false;
    FixedGaussian gaussian; // if they are not
    bool quantised = false; // or else the pixels are bytes
    Quantisation quantisation;

    // For bytes: what one level becomes, in 256ths. A source that is not joint has the guide's scale.
    int guideScale = 256;
    int sourceScale = 256;
    short weightScale = 1; // the fraction of a weight that goes into a sum of weights
    // Negative and out of reach of all levels, or 0 if no pixel is missing. The first guide plane of a
    // missing pixel holds this, less its level if it is the source too.
    short missingMark = 0;

    // From sums to results.
    short centreWeight = 1; // a weight of 1 in a sum of weights
    float numerator = 1;    // over the sum of weights, it turns a sum of products into levels
    short unscale = 1;      // the fraction that turns a source plane into levels
    Trust trust;            // for a weight in centres, and a change in levels
    // The same, for a sum of weights as it is held.
    float floor = 0;
    float slope = 0;
    float enough = 0; // for any change

    // What a weight of 1, and that times a difference of one level, add to their sums.
    double weightUnit() const { return FixedGaussian::kUnit * weightScale; }
    double productUnit() const
    {
        return FixedGaussian::kUnit * (quantised ? quantisation.stepsPerUnit : sourceScale / 256.0);
    }
};

// Both pixels of a pair add the weight to their sums, and weight * (upper - lower). Upper and lower
// pixels have sums of their own, since the latter counts against the upper one.
template <typename T, typename Format>
using AddPairs = void (*)(const Format& format, const PairPass<T>& pass, int count);

struct FixedPairKernels
{
    AddPairs<short, FixedFormat> addPairs[kMaxPassRows]; // for 1 lower row, 2, and so on
    // Takes kMaxPassRows rows, of another frame, and adds to the upper sums alone.
    AddPairs<short, FixedFormat> addNeighbours;
    // Spreads pixels over planes, times the scale.
    void (*load)(const uchar* pixels, int channels, int count, int scale, short* planes);
    void (*markMissing)(const FixedFormat& format, const uchar* flags, int count, short* values);
    // Moves sums into 32 bits before they can overflow, and leaves zeros.
    void (*spill)(short* sums, int channels, bool upper, int count, int* spilled);
    // Writes some pixels of a row whose sums are whole, and clears all. `spilled` may be null.
    // Lists the pixels that cannot be trusted, and returns how many there are.
    int (*finish)(const FixedFormat& format, short* row, short* upperSums, const int* spilled,
                  int count, Range written, uchar* pixels, int* doubtful);

    // These two take the place of `load` and `finish` in a quantised format, between RowReader and RowWriter.
    void (*quantise)(const FixedFormat& format, const float* values, int count, short* plane);
    int (*finishChanges)(const FixedFormat& format, short* row, short* upperSums,
                         const int* spilled, int count, float* changes, int* doubtful);
};

struct FloatPairKernels
{
    AddPairs<float, float> addPairs[kMaxPassRows]; // the format is 1 / sigmaColor
    float decayOffset;                             // as in TapKernels
    // Stores what RowWriter takes, kPairPlane apart, and clears the sums.
    void (*finish)(float* lowerSums, float* upperSums, int channels, int count, float* changes);
};

// Whether there are kernels for a shape: in 16 bits for the L1 distance, and in float for both.
constexpr bool hasPairKernels(const PairShape& shape)
{
    if (shape.euclidean)
        return !shape.joint && shape.guide == 3;
    const auto usual = [&](int channels) {
        return channels == 1 || channels == 3 || (channels == 4 && !shape.joint);
    };
    return usual(shape.guide) && usual(shape.source);
}

constexpr bool hasStepKernels(const PairShape& shape)
{
    return !shape.joint && shape.source < 4;
}

// A joint source takes more registers, so its passes are shorter.
constexpr int maxPassRows(bool joint)
{
    return joint ? 2 : kMaxPassRows;
}

FixedPairKernels fixedPairKernels(const FixedFormat& format);
FloatPairKernels floatPairKernels(const PairShape& shape);

} // namespace cv::ximgproc::fbf

#endif
