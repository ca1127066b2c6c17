// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PYTHON_ARRAYS_HPP
#define OPENCV_FASTBILATERAL_PYTHON_ARRAYS_HPP

// Conversions between numpy arrays and Mat, with the conventions of cv2.

#include <opencv2/core.hpp>
#include <pybind11/numpy.h>

#include <limits>
#include <memory>
#include <string>
#include <vector>

namespace cv::ximgproc::python {

namespace py = pybind11;

struct Depth
{
    int code;
    const char* name;
};

constexpr Depth kDepths[] = {{CV_8U, "uint8"},
                             {CV_16U, "uint16"},
                             {CV_16S, "int16"},
                             {CV_32F, "float32"},
                             {CV_64F, "float64"}};
constexpr int kNoDepth = -1;

// Byte order is ignored.
inline int depthOf(const py::array& array)
{
    for (const Depth& depth : kDepths)
        if (array.dtype().num() == py::dtype(depth.name).num())
            return depth.code;
    return kNoDepth;
}

inline py::dtype dtypeOf(const Mat& mat)
{
    for (const Depth& depth : kDepths)
        if (mat.depth() == depth.code)
            return py::dtype(depth.name);
    CV_Error(Error::StsInternal, "a result has an unknown depth");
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
           array.attr("flags").attr("aligned").cast<bool>() &&
           array.dtype().attr("isnative").cast<bool>();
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

inline std::string typeName(py::handle object)
{
    return Py_TYPE(object.ptr())->tp_name;
}

inline py::array checkedArray(py::handle object, const std::string& name)
{
    if (!py::isinstance<py::array>(object))
        throw py::type_error(name + " must be a numpy array, not " + typeName(object));
    return py::reinterpret_borrow<py::array>(object);
}

// An image to read: the caller's own memory where a Mat can describe it, and otherwise a copy.
class Input
{
public:
    Input(py::handle object, const std::string& name)
    {
        py::array array = checkedArray(object, name);
        if (depthOf(array) == kNoDepth)
            throw py::type_error(name + " has the dtype " + std::string(py::str(array.dtype())) +
                                 "; uint8, uint16, int16, float32 and float64 are accepted");
        if (!hasImageShape(array) || array.size() == 0)
            throw py::value_error(name + " has the shape " +
                                  std::string(py::str(array.attr("shape"))) +
                                  "; (rows, columns) and (rows, columns, channels) are accepted, "
                                  "not empty, and with at most " +
                                  std::to_string(CV_CN_MAX) + " channels");
        if (!hasMatLayout(array))
            array = array.attr("astype")(array.dtype().attr("newbyteorder")("="), "C");
        mat_ = borrow(array);
        owner_ = std::move(array);
    }

    // None gives an empty image.
    static Input optional(py::handle object, const std::string& name)
    {
        return object.is_none() ? Input() : Input(object, name);
    }

    const Mat& mat() const { return mat_; }

private:
    Input() = default;

    py::object owner_;
    Mat mat_;
};

// An image to write: the caller's array if it has the result's size and type, otherwise a new one.
class Output
{
public:
    Output(py::handle object, const std::string& name)
        : given_(py::reinterpret_borrow<py::object>(object))
    {
        if (object.is_none())
            return;
        const py::array array = checkedArray(object, name);
        if (!array.writeable())
            throw py::value_error(name + " is read-only");
        if (array.size() > 0 && depthOf(array) != kNoDepth && hasImageShape(array) &&
            hasMatLayout(array))
            mat_ = borrow(array);
    }

    Mat& mat() { return mat_; }

    // What the call returns. If nothing was written, it is what the caller gave.
    py::object result() const
    {
        // A borrowed Mat has no reference count.
        if (mat_.u == nullptr)
            return given_;
        py::array made = toArray(mat_);
        if (!givenFits())
            return std::move(made);
        given_[py::ellipsis()] = made.attr("reshape")(given_.attr("shape"));
        return given_;
    }

private:
    bool givenFits() const
    {
        if (given_.is_none())
            return false;
        const py::array array = given_;
        return hasImageShape(array) && depthOf(array) == mat_.depth() &&
               extent(array, 0) == mat_.rows && extent(array, 1) == mat_.cols &&
               extent(array, 2) == mat_.channels();
    }

    py::object given_;
    Mat mat_;
};

// The items of a list, a tuple or an array's first axis, as Input or Output. None has no items.
template <typename Image>
std::vector<Image> imagesOf(py::handle sequence, const std::string& name)
{
    std::vector<Image> images;
    if (sequence.is_none())
        return images;
    if (!py::isinstance<py::sequence>(sequence))
        throw py::type_error(name + " must be a sequence of arrays, not " + typeName(sequence));
    for (const py::handle item : sequence)
        images.emplace_back(item, name + "[" + std::to_string(images.size()) + "]");
    return images;
}

template <typename Image>
std::vector<Mat> matsOf(std::vector<Image>& images)
{
    std::vector<Mat> mats;
    mats.reserve(images.size());
    for (Image& image : images)
        mats.push_back(image.mat());
    return mats;
}

} // namespace cv::ximgproc::python

#endif
