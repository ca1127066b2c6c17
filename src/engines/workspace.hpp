// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_WORKSPACE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_WORKSPACE_HPP

#include "range/fits/fit_cache.hpp"
#include "support/workers.hpp"

namespace cv::ximgproc::fbf {

class GridSequence;

// What a filter keeps from one call to the next. Only `sequence` has any effect on a result.
struct Workspace
{
    Workers workers;
    FitCache fits;
    Scratch planes;                   // shared by the workers of the term engine
    GridSequence* sequence = nullptr; // set while the jobs are the frames of one video
};

} // namespace cv::ximgproc::fbf

#endif
