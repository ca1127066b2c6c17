// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PYTHON_FILTERING_HPP
#define OPENCV_FASTBILATERAL_PYTHON_FILTERING_HPP

// The functions and methods that take images.

#include "images.hpp"
#include "process.hpp"

#include <opencv2/fastbilateral.hpp>

#include <deque>

namespace cv::ximgproc::python {

// A guide that was not given reaches the library as it does from C++.
template <typename Images>
_InputArray orNoArray(const Images& images)
{
    return images.empty() ? _InputArray() : _InputArray(images);
}

// The mask of filterMasked, which may be of bool, without the pixels that src masks itself.
inline Input maskOf(const py::object& src, const py::object& mask)
{
    if (mask.is_none())
        return isMasked(src) ? Input(knownPixels(src), "mask") : Input::optional(mask, "mask");
    py::array array = isMasked(mask) ? mask.attr("filled")(0) : numpy("asarray")(mask);
    if (array.dtype().kind() == 'b')
        array = array.attr("view")("uint8");
    Input given(array, "mask");
    if (!isMasked(src))
        return given;
    // A mask that does not fit goes to the library as it is, to be refused there.
    const py::array known = knownPixels(src);
    if (given.mat().type() != CV_8UC1 || given.mat().rows != extent(known, 0) ||
        given.mat().cols != extent(known, 1))
        return given;
    return {known * array.attr("reshape")(known.attr("shape")), "mask"};
}

inline py::object filterMasked(FastBilateralFilter& self, const py::object& src,
                               const py::object& mask, const py::object& dst,
                               const py::object& joint)
{
    // Only NaN tells afterwards which of the masked pixels were out of reach.
    const Input source(src, "src", self.getFillMissing() ? MaskAs::NaN : MaskAs::Separate);
    const Input known = maskOf(src, mask);
    const Input guide = Input::optional(joint, "joint");
    Output output(dst, "dst", source.form());
    withoutGil([&] {
        if (known.mat().empty())
            self.filter(source.mat(), output.mat(), orNoArray(guide.mat()));
        else
            self.filterMasked(source.mat(), known.mat(), output.mat(), orNoArray(guide.mat()));
    });
    return output.result();
}

inline py::object filter(FastBilateralFilter& self, const py::object& src, const py::object& dst,
                         const py::object& joint)
{
    return filterMasked(self, src, py::none(), dst, joint);
}

inline py::object jointBilateral(const py::object& joint, const py::object& src, int d,
                                 double sigmaColor, double sigmaSpace, const py::object& dst,
                                 int borderType)
{
    if (isMasked(src))
    {
        const Ptr<FastBilateralFilter> masking =
            createFastBilateralFilter(d, sigmaColor, sigmaSpace);
        masking->setBorderType(borderType);
        return filter(*masking, src, dst, joint);
    }
    const Input guide = Input::optional(joint, "joint");
    const Input source(src, "src");
    Output output(dst, "dst", source.form());
    withoutGil([&] {
        fastJointBilateralFilter(orNoArray(guide.mat()), source.mat(), output.mat(), d, sigmaColor,
                                 sigmaSpace, borderType);
    });
    return output.result();
}

inline py::object bilateral(const py::object& src, int d, double sigmaColor, double sigmaSpace,
                            const py::object& dst, int borderType)
{
    return jointBilateral(py::none(), src, d, sigmaColor, sigmaSpace, dst, borderType);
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

inline py::tuple filterSequence(FastBilateralFilter& self, const py::object& frames,
                                double sigmaTime, const py::object& dst, const py::object& joints)
{
    std::vector<Input> sources = inputsOf(frames, "frames");
    std::vector<Input> guides = inputsOf(joints, "joints");
    const py::list given = itemsOf(dst, "dst");
    std::vector<Output> outputs;
    outputs.reserve(sources.size());
    for (size_t i = 0; i < sources.size(); ++i)
        outputs.emplace_back(i < given.size() ? py::object(given[i]) : py::none(),
                             itemName("dst", i), sources[i].form());
    std::vector<Mat> mats = matsOf(outputs);
    withoutGil(
        [&] { self.filterSequence(matsOf(sources), mats, sigmaTime, orNoArray(matsOf(guides))); });

    py::tuple results(outputs.size());
    for (size_t i = 0; i < outputs.size(); ++i)
    {
        outputs[i].mat() = mats[i];
        results[i] = outputs[i].result();
    }
    return results;
}

// A FastBilateralStream, and the forms of the frames whose results are still to come.
class Stream
{
public:
    explicit Stream(Ptr<FastBilateralStream> stream) : stream_(std::move(stream)) {}

    py::tuple push(const py::object& frame, const py::object& dst, const py::object& joint)
    {
        const Input source(frame, "frame");
        const Input guide = Input::optional(joint, "joint");
        Form form = source.form().detached();
        Output output(dst, "dst", forms_.empty() ? form : forms_.front());
        const bool written = withoutGil(
            [&] { return stream_->push(source.mat(), output.mat(), orNoArray(guide.mat())); });
        forms_.push_back(std::move(form));
        return outcome(written, output);
    }

    py::tuple flush(const py::object& dst)
    {
        Output output(dst, "dst", forms_.empty() ? Form() : forms_.front());
        const bool written = withoutGil([&] { return stream_->flush(output.mat()); });
        if (!written)
            forms_.clear();
        return outcome(written, output);
    }

    int getDelay() const { return stream_->getDelay(); }

private:
    py::tuple outcome(bool written, const Output& output)
    {
        if (written && !forms_.empty())
            forms_.pop_front();
        return py::make_tuple(written, output.result());
    }

    Ptr<FastBilateralStream> stream_;
    std::deque<Form> forms_;
};

} // namespace cv::ximgproc::python

#endif
