// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_OFFER_HPP
#define OPENCV_FASTBILATERAL_ENGINES_OFFER_HPP

#include "precomp.hpp"

#include <functional>

namespace cv::ximgproc::fbf {

// A planned filtering, which writes the result when it is called. Planning raises every error that
// the settings can cause, before dst is touched. The job and the workspace must outlive it.
using Filtering = std::function<void(Mat& dst)>;

// What an engine would do for a job. Costs are nanoseconds on one core. They must not depend on
// the CPU or the thread count, or the choice of engine, and so the result, would too.
struct Offer
{
    const char* engine = "";
    double costPerPixel = std::numeric_limits<double>::infinity(); // if it cannot serve the job
    Filtering filter = {};
};

// An engine that can take over the parts of an image that another one declines.
struct Fallback
{
    double costPerPixel = std::numeric_limits<double>::infinity();
    std::function<void(const std::vector<Rect>& areas, Mat& dst)> filter = {};
};

} // namespace cv::ximgproc::fbf

#endif
