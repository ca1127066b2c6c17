// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PERF_PHOTOGRAPH_HPP
#define OPENCV_FASTBILATERAL_PERF_PHOTOGRAPH_HPP

#include "perf_precomp.hpp"

namespace opencv_test {

// The time depends on the content, so this is a photograph, repeated, and not noise.
inline Mat photograph(int type, Size size = sz1080p)
{
    const Mat photo = imread(FBF_TEST_DATA_DIR "/astronaut.png",
                             CV_MAT_CN(type) == 1 ? IMREAD_GRAYSCALE : IMREAD_COLOR);
    CV_Assert(!photo.empty());
    Mat image;
    cv::copyMakeBorder(photo, image, 0, size.height, 0, size.width, BORDER_REFLECT);
    image(Rect(Point(), size)).convertTo(image, CV_MAT_DEPTH(type));
    return image;
}

} // namespace opencv_test

#endif
