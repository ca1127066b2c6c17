// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_SUBSAMPLED_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_SUBSAMPLED_HPP

#include "engines/offer.hpp"
#include "engines/workspace.hpp"
#include "engines/budget.hpp"

namespace cv::ximgproc::fbf {

// What the caller chose. FastBilateralFilter describes the last four.
struct SamplingRequest
{
    bool byName = false; // as FBF_METHOD_SUBSAMPLED
    bool hasTolerance = false;
    int sampling = FBF_SAMPLING_REGULAR;
    int sampleCount = 0;
    bool adaptiveSampling = true;
    int seed = 0;
};

constexpr int kMaxSampleCount = 4096;

// A well-spread subset of the window, with an error that holds as a root mean square. The cost is
// that of a typical photograph. Under FBF_METHOD_SUBSAMPLED, a job that it cannot serve is an error.
Offer subsampledOffer(const Job& job, const SamplingRequest& request, const Budget& budget,
                      Workspace& workspace);

} // namespace cv::ximgproc::fbf

#endif
