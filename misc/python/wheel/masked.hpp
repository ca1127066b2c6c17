// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PYTHON_MASKED_HPP
#define OPENCV_FASTBILATERAL_PYTHON_MASKED_HPP

// numpy's masked arrays. The library knows a missing pixel by an 8-bit mask or by NaN.

#include "arrays.hpp"

#include <algorithm>

namespace cv::ximgproc::python {

inline py::object numpyMa(const char* name)
{
    return py::module_::import("numpy.ma").attr(name);
}

// numpy.ma is slow to import, so plain arrays are told apart without it.
inline bool isMasked(py::handle object)
{
    return py::isinstance<py::array>(object) &&
           Py_TYPE(object.ptr()) != py::detail::npy_api::get().PyArray_Type_ &&
           py::isinstance(object, numpyMa("MaskedArray"));
}

// 1 where no channel of the pixel is masked, else 0.
inline py::array knownPixels(const py::array& masked)
{
    py::array hidden = numpyMa("getmaskarray")(masked);
    if (hidden.ndim() == 3)
        hidden = hidden.attr("any")("axis"_a = 2);
    return numpy("logical_not")(hidden).attr("view")("uint8");
}

// The values as floats that are wide enough, with NaN for the masked ones.
inline py::array withNaN(const py::array& masked)
{
    const py::object floats = numpy("promote_types")(masked.dtype(), "float32");
    return masked.attr("astype")(floats).attr("filled")(numpy("nan"));
}

inline py::array maskedLike(const py::array& source, const py::array& values,
                            const py::object& mask)
{
    // The default fill value lies outside the narrow dtypes, and so cannot be passed.
    py::object fill = source.attr("fill_value");
    if (fill.equal(numpyMa("default_fill_value")(source)))
        fill = py::none();
    return numpyMa("MaskedArray")(values, mask, "fill_value"_a = fill);
}

// The result under the mask of its source, which it does not share.
inline py::array underSameMask(const py::array& result, const py::array& source)
{
    const py::object mask = numpyMa("getmaskarray")(source).attr("reshape")(result.attr("shape"));
    return maskedLike(source, result, mask.attr("copy")());
}

// A double holds every integer up to this.
constexpr int64 kLargestInteger = int64{1} << 53;

// Floats as an array of the dtype. For integers they are rounded, and NaN is 0, as in the library.
inline py::array narrowed(py::array floats, const py::dtype& dtype)
{
    if (holdsIntegers(dtype))
    {
        const py::object limits = numpy("iinfo")(dtype);
        const double largest = std::min<double>(limits.attr("max").cast<double>(), kLargestInteger);
        floats = numpy("rint")(numpy("nan_to_num")(floats))
                     .attr("clip")(limits.attr("min").cast<double>(), largest);
    }
    return floats.attr("astype")(dtype);
}

// Undoes withNaN for a result. What was not filled in stays masked, over the source's values if the
// two have one size.
inline py::array withoutNaN(const py::array& floats, const py::array& source)
{
    const py::object shape = floats.attr("shape");
    py::object mask = numpy("isnan")(floats);
    const bool sameSize = floats.size() == source.size();
    if (sameSize)
        mask = mask & numpyMa("getmaskarray")(source).attr("reshape")(shape);
    const py::array values = narrowed(numpy("where")(mask, 0, floats), nativeDtype(source));
    if (sameSize)
        numpy("copyto")(values, source.attr("data").attr("reshape")(shape), "where"_a = mask);
    return maskedLike(source, values, mask);
}

} // namespace cv::ximgproc::python

#endif
