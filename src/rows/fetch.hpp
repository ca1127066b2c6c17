// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_FETCH_HPP
#define OPENCV_FASTBILATERAL_ROWS_FETCH_HPP

#include "rows/image.hpp"
#include "support/scratch.hpp"

namespace cv::ximgproc::fbf {

// A row of pixels in the image's own type, which may lie anywhere, in or out of the image. Returns
// the pixels themselves where it lies inside the parent, and otherwise a copy in `buffer`.
const uchar* fetchRow(const Image& image, Point start, int count, uchar* buffer);

// Fetches rows of images of one type, in their working depth.
class RowFetcher
{
public:
    RowFetcher(int type, int maxCount, Scratch& scratch);

    int depth() const { return depth_; }
    int channels() const { return channels_; }

    // The row is valid until the next one is fetched.
    const uchar* fetch(const Image& image, Point start, int count) const;

private:
    int depth_;
    int channels_;
    uchar* row_;
    uchar* wideRow_ = nullptr; // if the images are of another depth
};

} // namespace cv::ximgproc::fbf

#endif
