// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_RECIPE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_RECIPE_HPP

#include "engines/subsampled/window.hpp"
#include "engines/taps/tap_kernels.hpp"

namespace cv::ximgproc::fbf {

// A segment of a row is sampled in this many phases, each with a pattern of its own. A phase is every
// fourth pixel, so pixels that share a pattern, and its error, are never neighbours.
constexpr int kPhases = 4;
constexpr int kFloatSegment = kPhases * kRowAlignment;
constexpr int kByteSegment = 2 * kFloatSegment;

// The size of the patterns that estimate a block's error. No block takes fewer, as the estimate says
// nothing of what a smaller pattern would miss.
constexpr double kPilotSamples = 16;

// Where the samples come from.
enum class Storage
{
    Bytes,  // a tile with its margin, as planes of bytes
    Floats, // the same in float or double
    None    // the image itself, as the margin would be too large to hold
};

struct SubsampledRecipe
{
    Storage storage = Storage::Floats;
    Precision precision = Precision::Fine; // of floats
    Size tile;

    double radius = 0;     // of the patterns
    double loneRadius = 0; // for a pixel that is sampled again by itself
    int sampling = FBF_SAMPLING_REGULAR;
    int seed = 0;
    unsigned variety = 16; // patterns of each density for each phase

    double count = 0;       // of samples at every pixel; 0 to estimate what each block needs
    bool resamples = false; // whether lone pixels get more
    // In the source's working units.
    double rmsError = 0;   // that the image as a whole aims for
    double pixelError = 0; // the standard deviation that is accepted at any one pixel
    double biasError = 0;  // what the end of the window may cause there
    double moment = 0;     // the largest weight * difference of a neighbour

    int segment() const { return storage == Storage::Bytes ? kByteSegment : kFloatSegment; }
};

} // namespace cv::ximgproc::fbf

#endif
