// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PYTHON_ARRAYS_HPP
#define OPENCV_FASTBILATERAL_PYTHON_ARRAYS_HPP

// Conversions between numpy arrays and Mat, with the conventions of cv2.

#include <opencv2/core.hpp>
#include <pybind11/numpy.h>

#include <limits>
#include <vector>

namespace cv::ximgproc::python {

namespace py = pybind11;
using namespace py::literals;

struct Depth
{
    int code;
    char kind;
    const char* name;
};

constexpr Depth kDepths[] = {
    {CV_8U, 'u', "uint8"},    {CV_8S, 'i', "int8"},     {CV_16U, 'u', "uint16"},
    {CV_16S, 'i', "int16"},   {CV_32S, 'i', "int32"},   {CV_16F, 'f', "float16"},
    {CV_32F, 'f', "float32"}, {CV_64F, 'f', "float64"},
#if CV_VERSION_MAJOR >= 5
    {CV_32U, 'u', "uint32"},  {CV_64S, 'i', "int64"},   {CV_64U, 'u', "uint64"},
#endif
};
constexpr int kNoDepth = -1;

// Byte order is ignored.
inline int depthOf(const py::array& array)
{
    const char kind = array.dtype().kind();
    for (const Depth& depth : kDepths)
        if (kind == depth.kind && array.itemsize() == CV_ELEM_SIZE1(depth.code))
            return depth.code;
    return kNoDepth;
}

inline bool holdsIntegers(const py::dtype& dtype)
{
    return dtype.kind() == 'i' || dtype.kind() == 'u';
}

inline py::dtype dtypeOf(const Mat& mat)
{
    for (const Depth& depth : kDepths)
        if (mat.depth() == depth.code)
            return py::dtype(depth.name);
    CV_Error(Error::StsInternal, "a result has an unknown depth");
}

// The usual marks of byte order need no call into Python.
inline bool isNative(const py::dtype& dtype)
{
    return dtype.byteorder() == '=' || dtype.byteorder() == '|' ||
           dtype.attr("isnative").cast<bool>();
}

inline py::dtype nativeDtype(const py::array& array)
{
    return array.dtype().attr("newbyteorder")("=");
}

inline py::object numpy(const char* name)
{
    return py::module_::import("numpy").attr(name);
}

inline py::ssize_t extent(const py::array& array, int axis)
{
    return axis < array.ndim() ? array.shape(axis) : 1;
}

inline bool hasImageShape(const py::array& array)
{
    constexpr int kLongest = std::numeric_limits<int>::max();
    return array.ndim() >= 1 && array.ndim() <= 3 && extent(array, 0) <= kLongest &&
           extent(array, 1) <= kLongest && extent(array, 2) >= 1 && extent(array, 2) <= CV_CN_MAX;
}

// A Mat needs native, aligned values, packed within each row, and rows in rising order.
inline bool hasMatLayout(const py::array& array)
{
    py::ssize_t packed = array.itemsize();
    for (int axis = 2; axis > 0; --axis)
    {
        if (extent(array, axis) > 1 && array.strides(axis) != packed)
            return false;
        packed *= extent(array, axis);
    }
    return (extent(array, 0) == 1 || array.strides(0) >= packed) &&
           (array.flags() & py::detail::npy_api::NPY_ARRAY_ALIGNED_) != 0 &&
           isNative(array.dtype());
}

// The Mat knows of no parent, so a view is an image of its own.
inline Mat borrow(const py::array& array)
{
    const int rows = static_cast<int>(extent(array, 0));
    const int type = CV_MAKETYPE(depthOf(array), static_cast<int>(extent(array, 2)));
    const size_t step = rows > 1 ? static_cast<size_t>(array.strides(0)) : size_t{Mat::AUTO_STEP};
    return {rows, static_cast<int>(extent(array, 1)), type, const_cast<void*>(array.data()), step};
}

// The array shares the Mat's memory, and keeps it alive.
inline py::array toArray(const Mat& mat)
{
    std::vector<size_t> shape{static_cast<size_t>(mat.rows), static_cast<size_t>(mat.cols)};
    std::vector<size_t> strides{mat.step[0], mat.elemSize()};
    if (mat.channels() > 1)
    {
        shape.push_back(mat.channels());
        strides.push_back(mat.elemSize1());
    }
    const py::capsule owner(new Mat(mat), [](void* held) { delete static_cast<Mat*>(held); });
    return {dtypeOf(mat), shape, strides, mat.data, owner};
}

} // namespace cv::ximgproc::python

#endif
