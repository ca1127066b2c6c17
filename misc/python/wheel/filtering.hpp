// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PYTHON_FILTERING_HPP
#define OPENCV_FASTBILATERAL_PYTHON_FILTERING_HPP

// The functions and methods that give one image.

#include "images.hpp"
#include "shared_filter.hpp"

namespace cv::ximgproc::python {

// The mask of filterMasked, which may be of bool, without the pixels that src masks itself.
inline Input maskOf(const py::object& src, const py::object& mask)
{
    if (mask.is_none())
        return isMasked(src) ? Input(knownPixels(src), "mask") : Input::optional(mask, "mask");
    py::array array = conversion("as_mask")(mask);
    Input given(array, "mask");
    if (!isMasked(src))
        return given;
    // A mask that does not fit goes to the library as it is, to be refused there.
    const py::array known = knownPixels(src);
    if (given.mat().channels() != 1 || given.mat().rows != extent(known, 0) ||
        given.mat().cols != extent(known, 1))
        return given;
    return {known * array.attr("reshape")(known.attr("shape")), "mask"};
}

// The source as an array, which tells whether it is masked. A lazy one is computed only here.
inline py::array sourceArray(const py::object& src)
{
    py::array array = asNumpy(src);
    checkDtype(array, src, "src");
    return array;
}

template <Axes axes>
py::object filterMasked(SharedFilter& self, const py::object& src, const py::object& mask,
                        const py::object& dst, const py::object& joint)
{
    const auto held = self.hold();
    const py::array array = sourceArray(src);
    // Only NaN tells afterwards which of the masked pixels were out of reach.
    const Input source(array, "src", axes, held->getFillMissing() ? MaskAs::NaN : MaskAs::Separate);
    const Input known = maskOf(array, mask);
    const Input guide = Input::optional(joint, "joint", axes);
    Output output(dst, "dst", source.form());
    withoutGil([&] {
        if (known.mat().empty())
            held->filter(source.mat(), output.mat(), orNoArray(guide.mat()));
        else
            held->filterMasked(source.mat(), known.mat(), output.mat(), orNoArray(guide.mat()));
    });
    return output.result();
}

template <Axes axes>
py::object filter(SharedFilter& self, const py::object& src, const py::object& dst,
                  const py::object& joint)
{
    return filterMasked<axes>(self, src, py::none(), dst, joint);
}

inline py::object jointBilateral(const py::object& joint, const py::object& src, int d,
                                 double sigmaColor, double sigmaSpace, const py::object& dst,
                                 int borderType)
{
    SharedFilter bilateral(d, sigmaColor, sigmaSpace);
    bilateral.change([&](FastBilateralFilter& each) { each.setBorderType(borderType); });
    return filter<Axes::Assumed>(bilateral, src, dst, joint);
}

inline py::object bilateral(const py::object& src, int d, double sigmaColor, double sigmaSpace,
                            const py::object& dst, int borderType)
{
    return jointBilateral(py::none(), src, d, sigmaColor, sigmaSpace, dst, borderType);
}

inline py::object rollingGuidance(const py::object& src, const py::object& dst, int d,
                                  double sigmaColor, double sigmaSpace, int numOfIter,
                                  int borderType)
{
    const Input source(src, "src");
    Output output(dst, "dst", source.form());
    withoutGil([&] {
        fastRollingGuidanceFilter(source.mat(), output.mat(), d, sigmaColor, sigmaSpace, numOfIter,
                                  borderType);
    });
    return output.result();
}

inline py::object upsample(const py::object& joint, const py::object& src, double sigmaColor,
                           double sigmaSpace, const py::object& dst, int borderType)
{
    const Input guide(joint, "joint");
    const Input source(src, "src");
    Output output(dst, "dst", source.form());
    withoutGil([&] {
        fastJointBilateralUpsample(guide.mat(), source.mat(), output.mat(), sigmaColor, sigmaSpace,
                                   borderType);
    });
    return output.result();
}

} // namespace cv::ximgproc::python

#endif
