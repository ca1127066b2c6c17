// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PYTHON_PLANES_HPP
#define OPENCV_FASTBILATERAL_PYTHON_PLANES_HPP

// Arrays whose channels lie in planes, as in a view of a channel-first image. numpy copies those one
// value at a time, which can take as long as the filter.

#include "arrays.hpp"
#include "process.hpp"

namespace cv::ximgproc::python {

inline py::array planeOf(const py::array& array, int channel)
{
    const auto* values = static_cast<const char*>(array.data()) + channel * array.strides(2);
    return {array.dtype(),
            {array.shape(0), array.shape(1)},
            {array.strides(0), array.strides(1)},
            values,
            array};
}

// For an array of an image's shape.
inline bool hasPlanes(const py::array& array)
{
    return extent(array, 2) > 1 && array.strides(2) % array.itemsize() == 0 &&
           hasMatLayout(planeOf(array, 0));
}

// The same bits as integers or doubles. Not every version of OpenCV merges and splits every depth.
inline Mat asPlainDepth(const Mat& mat)
{
    const size_t bytes = mat.elemSize1();
    const int depth = bytes == 1 ? CV_8U : bytes == 2 ? CV_16U : bytes == 4 ? CV_32S : CV_64F;
    return {mat.size(), CV_MAKETYPE(depth, mat.channels()), mat.data, mat.step[0]};
}

inline std::vector<Mat> borrowPlanes(const py::array& array)
{
    std::vector<Mat> planes(array.shape(2));
    for (size_t channel = 0; channel < planes.size(); ++channel)
        planes[channel] = asPlainDepth(borrow(planeOf(array, static_cast<int>(channel))));
    return planes;
}

inline Mat mergePlanes(const py::array& array)
{
    const std::vector<Mat> planes = borrowPlanes(array);
    Mat image(planes[0].size(), CV_MAKETYPE(depthOf(array), static_cast<int>(planes.size())));
    withoutGil([&] { merge(planes.data(), planes.size(), asPlainDepth(image)); });
    return image;
}

inline void splitIntoPlanes(const Mat& image, const py::array& array)
{
    std::vector<Mat> planes = borrowPlanes(array);
    withoutGil([&] { split(asPlainDepth(image), planes.data()); });
}

} // namespace cv::ximgproc::python

#endif
