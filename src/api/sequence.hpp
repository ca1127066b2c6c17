// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_API_SEQUENCE_HPP
#define OPENCV_FASTBILATERAL_API_SEQUENCE_HPP

#include "api/apply.hpp"

namespace cv::ximgproc::fbf {

// FastBilateralFilter::filterSequence and createStream, with sigmaTime and the settings checked.

void filterSequence(InputArrayOfArrays frames, InputArrayOfArrays joints, OutputArrayOfArrays dst,
                    double sigmaTime, const Settings& settings);

Ptr<FastBilateralStream> createStream(double sigmaTime, const Settings& settings);

} // namespace cv::ximgproc::fbf

#endif
