// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PYTHON_IMAGES_HPP
#define OPENCV_FASTBILATERAL_PYTHON_IMAGES_HPP

// The image arguments of a call: what is accepted, and how a result takes the form of its source.

#include "arguments.hpp"
#include "masked.hpp"
#include "planes.hpp"

#include <algorithm>
#include <string>

namespace cv::ximgproc::python {

constexpr const char* kAxesAdvice =
    "Channels belong on the last axis: move them there with np.moveaxis(image, 0, -1), pass a "
    "volume or a stack of frames to filterSequence, or give bilateral_filter the axes";

// Whether the caller has said which axis has the channels. If not, an odd shape gives a warning.
enum class Axes
{
    Assumed,
    Stated
};

// The package's own Python converts the arrays of other libraries.
inline py::object conversion(const char* name)
{
    return py::module_::import("fastbilateral._convert").attr(name);
}

inline py::array asNumpy(py::handle object)
{
    return py::isinstance<py::array>(object) ? py::reinterpret_borrow<py::object>(object)
                                             : conversion("as_numpy")(object);
}

inline std::string describeShape(const py::array& array, const std::string& name)
{
    return name + " has the shape " + std::string(py::str(array.attr("shape")));
}

inline void checkDtype(const py::array& array, py::handle given, const std::string& name)
{
    if (depthOf(array) != kNoDepth || holdsIntegers(array.dtype()))
        return;
    if (array.ndim() == 0 && !py::isinstance<py::array>(given))
        throw py::type_error(name + " must be an array of numbers, not " + typeName(given));
    throw py::type_error(name + " has the dtype " + std::string(py::str(array.dtype())) +
                         "; integers, float16, float32 and float64 are accepted");
}

inline void checkShape(const py::array& array, const std::string& name, Axes axes)
{
    const py::ssize_t channels = extent(array, 2);
    if (!hasImageShape(array) || array.size() == 0)
    {
        const bool misplaced = axes == Axes::Assumed && (channels > CV_CN_MAX || array.ndim() > 3);
        throw py::value_error(describeShape(array, name) +
                              "; (rows, columns) and (rows, columns, channels) are accepted, not "
                              "empty, and with at most " +
                              std::to_string(CV_CN_MAX) + " channels" +
                              (misplaced ? std::string(". ") + kAxesAdvice : ""));
    }
    if (axes == Axes::Assumed && channels > 4 &&
        channels >= std::min(extent(array, 0), extent(array, 1)))
    {
        const std::string warning = describeShape(array, name) + ", which is taken as " +
                                    std::to_string(channels) + " channels. " + kAxesAdvice;
        if (PyErr_WarnEx(PyExc_UserWarning, warning.c_str(), 1) != 0)
            throw py::error_already_set();
    }
}

// For integers that reach the library as doubles.
inline void checkFitsDouble(const py::array& integers, const std::string& name)
{
    if (!holdsIntegers(integers.dtype()) || integers.itemsize() < 8)
        return;
    const py::array values = isMasked(integers) ? py::array(integers.attr("filled")(0)) : integers;
    if (py::int_(values.attr("max")()) > py::int_(kLargestInteger) ||
        py::int_(values.attr("min")()) < py::int_(-kLargestInteger))
        throw py::value_error(name + " has an integer beyond -2^53 to 2^53, the range in which a "
                                     "double holds every one");
}

// How the mask of a masked array reaches the library.
enum class MaskAs
{
    NaN,
    Separate // the caller hands knownPixels to filterMasked
};

// What a result takes from its source: the dtype and the mask.
class Form
{
public:
    // The form of a result that needs no change.
    Form() = default;
    Form(py::array source, MaskAs maskAs) : source_(std::move(source)), maskAs_(maskAs) {}

    bool isPlain() const { return !source_; }

    py::array applyTo(py::array result) const
    {
        if (isPlain())
            return result;
        const py::array source = source_;
        const bool masked = isMasked(source);
        if (masked && maskAs_ == MaskAs::NaN)
            return withoutNaN(result, source);
        if (depthOf(source) == kNoDepth)
            result = narrowed(result, nativeDtype(source));
        return masked ? underSameMask(result, source) : result;
    }

    // For a result that comes later, by when the caller may have reused the source.
    Form detached() const { return isPlain() ? *this : Form(source_.attr("copy")(), maskAs_); }

private:
    py::object source_;
    MaskAs maskAs_ = MaskAs::NaN;
};

// An image to read: the caller's own memory where a Mat can describe it, and otherwise a copy.
class Input
{
public:
    Input(py::handle object, const std::string& name, Axes axes = Axes::Assumed,
          MaskAs maskAs = MaskAs::NaN)
    {
        py::array array = asNumpy(object);
        checkDtype(array, object, name);
        checkShape(array, name, axes);
        dtype_ = array.dtype();
        const bool masked = isMasked(array);
        const bool hasDepth = depthOf(array) != kNoDepth;
        if (masked || !hasDepth)
        {
            checkFitsDouble(array, name);
            form_ = Form(array, maskAs);
        }
        if (masked)
            array = maskAs == MaskAs::NaN ? withNaN(array) : py::array(array.attr("data"));
        if (depthOf(array) == kNoDepth)
            array = array.attr("astype")("float64", "C");
        if (!hasMatLayout(array) && !hasPlanes(array))
            array = array.attr("astype")(nativeDtype(array), "C");
        mat_ = hasMatLayout(array) ? borrow(array) : mergePlanes(array);
        owner_ = std::move(array);
    }

    // None gives an empty image.
    static Input optional(py::handle object, const std::string& name, Axes axes = Axes::Assumed)
    {
        return object.is_none() ? Input() : Input(object, name, axes);
    }

    const Mat& mat() const { return mat_; }
    const Form& form() const { return form_; }
    // As the caller gave it.
    const py::object& dtype() const { return dtype_; }

private:
    Input() = default;

    py::object owner_;
    py::object dtype_;
    Mat mat_;
    Form form_;
};

// A guide that was not given reaches the library as it does from C++.
template <typename Images>
_InputArray orNoArray(const Images& images)
{
    return images.empty() ? _InputArray() : _InputArray(images);
}

// An image to write: the caller's array if it has the result's size and type, otherwise a new one.
class Output
{
public:
    Output(py::handle object, const std::string& name, Form form)
        : given_(py::reinterpret_borrow<py::object>(object)), form_(std::move(form))
    {
        if (object.is_none())
            return;
        if (!py::isinstance<py::array>(object))
            throw py::type_error(name + " must be a numpy array, not " + typeName(object));
        const py::array array = given_;
        if (!array.writeable())
            throw py::value_error(name + " is read-only");
        if (form_.isPlain() && array.size() > 0 && depthOf(array) != kNoDepth &&
            hasImageShape(array) && hasMatLayout(array))
            mat_ = borrow(array);
    }

    Mat& mat() { return mat_; }

    // What the call returns. If nothing was written, it is what the caller gave.
    py::object result() const
    {
        // A borrowed Mat has no reference count.
        if (mat_.u == nullptr)
            return given_;
        py::array made = form_.applyTo(toArray(mat_));
        if (!givenFits(made))
            return std::move(made);
        if (form_.isPlain() && hasPlanes(given_))
        {
            splitIntoPlanes(mat_, given_);
            return given_;
        }
        made = made.attr("reshape")(given_.attr("shape"));
        numpy("copyto")(given_, made);
        if (!isMasked(made))
            return given_;
        if (!isMasked(given_))
            return underSameMask(given_, made);
        given_.attr("mask") = made.attr("mask");
        return given_;
    }

private:
    bool givenFits(const py::array& made) const
    {
        if (given_.is_none())
            return false;
        const py::array array = given_;
        return hasImageShape(array) && nativeDtype(array).equal(made.dtype()) &&
               extent(array, 0) == mat_.rows && extent(array, 1) == mat_.cols &&
               extent(array, 2) == mat_.channels();
    }

    py::object given_;
    Form form_;
    Mat mat_;
};

} // namespace cv::ximgproc::python

#endif
