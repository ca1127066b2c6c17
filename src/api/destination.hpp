// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_API_DESTINATION_HPP
#define OPENCV_FASTBILATERAL_API_DESTINATION_HPP

#include "engines/offer.hpp"

namespace cv::ximgproc::fbf {

// A UMat cannot free its pixels while a Mat maps them. If dst is a UMat, it may also be an input and
// get new pixels, so whoever maps the inputs holds this for longer than them.
inline UMat pixelsToKeep(OutputArray dst)
{
    return dst.isUMat() ? dst.getUMat() : UMat();
}

// Gives a checked dst this type and the size of `shape`, and has `filtering` write it. The filtering
// gets separate memory if dst overlaps one of the images that it reads.
void writeResult(OutputArray dst, const Mat& shape, int type, const std::vector<const Mat*>& read,
                 const Filtering& filtering);

} // namespace cv::ximgproc::fbf

#endif
