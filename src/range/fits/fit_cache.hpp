// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_RANGE_FITS_FIT_CACHE_HPP
#define OPENCV_FASTBILATERAL_RANGE_FITS_FIT_CACHE_HPP

#include "range/fits/cosine_fit.hpp"

#include <deque>
#include <mutex>

namespace cv::ximgproc::fbf {

// Remembers the latest optimised fits, for the next tile or frame. Workers may share it.
class FitCache
{
public:
    CosineFit fit(const FitRequest& request);

private:
    std::mutex mutex_;
    std::deque<std::pair<FitRequest, CosineFit>> entries_;
};

} // namespace cv::ximgproc::fbf

#endif
