// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "api/destination.hpp"

#include "rows/image.hpp"

namespace cv::ximgproc::fbf {

namespace {

bool overlap(const Mat& a, const Mat& b)
{
    const auto end = [](const Mat& image) {
        return image.ptr(image.rows - 1) + image.cols * image.elemSize();
    };
    const std::less<> before;
    return before(a.ptr(), end(b)) && before(b.ptr(), end(a));
}

} // namespace

void writeResult(OutputArray dst, const Mat& shape, int type, const std::vector<const Mat*>& read,
                 const Filtering& filtering)
{
    const Size size = shape.size();
    if (shape.dims == 1 && !dst.fixedSize())
        dst.create(1, &size.width, type);
    else
        dst.create(size, type);
    // A std::vector comes back as a row, whatever shape it was given.
    Mat result = withTwoDimensions(dst.getMat());
    if (result.rows != size.height)
        result = result.reshape(0, size.height);
    if (std::none_of(read.begin(), read.end(),
                     [&](const Mat* image) { return !image->empty() && overlap(result, *image); }))
        return filtering(result);
    Mat separate(size, type);
    filtering(separate);
    separate.copyTo(result);
}

} // namespace cv::ximgproc::fbf
