// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TERMS_TERMS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TERMS_TERMS_HPP

#include "engines/job.hpp"
#include "engines/terms/expansion.hpp"
#include "support/workers.hpp"

namespace cv::ximgproc::fbf {

struct TermRecipe
{
    Expansion expansion;
    int blur = FBF_BLUR_DERICHE;
    int radius = 1; // of the window, for the blur and for repairs
    Trust trust;
};

// Blurs each term at full resolution. `memory` holds the planes that all workers share: a constant
// number for one tile, whatever the number of terms or threads.
template <typename T>
void filterByTerms(const Job& job, const TermRecipe& recipe, Mat& dst, Workers& workers,
                   Scratch& memory);

} // namespace cv::ximgproc::fbf

#endif
