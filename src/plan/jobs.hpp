// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PLAN_JOBS_HPP
#define OPENCV_FASTBILATERAL_PLAN_JOBS_HPP

#include "engines/job.hpp"
#include "plan/settings.hpp"
#include "rows/survey.hpp"

#include <optional>

namespace cv::ximgproc::fbf {

// An image and its guide, with the values found in them.
struct SurveyedFrame
{
    Pixels pixels; // without its operands
    Survey values;

    // `guide` is empty if the source guides itself, and `maskImage` if nothing is masked. Raises an
    // error for images that the settings cannot serve.
    SurveyedFrame(const Mat& image, const Mat& guide, const Settings& settings, Workers& workers,
                  const Mat& maskImage = Mat());

    const Frame& images() const { return pixels.frames[0]; }
};

// The frames that one result depends on: a single one, unless they are part of a sequence.
struct Window
{
    std::vector<const SurveyedFrame*> frames;
    std::vector<double> weights = {1};
    int centre = 0;
};

// One job or, where each channel has its own guide, one for each channel.
std::vector<Job> makeJobs(const Window& window, const Settings& settings);

} // namespace cv::ximgproc::fbf

#endif
