// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PYTHON_BATCH_HPP
#define OPENCV_FASTBILATERAL_PYTHON_BATCH_HPP

// A batch of small images, of which each thread takes whole ones. So the threads also share the
// merging and splitting of planes, and are woken only once.

#include "images.hpp"
#include "shared_filter.hpp"
#include "support/workers.hpp"

namespace cv::ximgproc::python {

// The images along the first axis of an array of four, for use without the GIL.
class Batch
{
public:
    // Whether the images can be used as they lie, with their channels packed or in planes.
    static bool serves(const py::array& array)
    {
        const py::array first = array[py::int_(0)];
        return !isMasked(array) && depthOf(array) != kNoDepth && hasImageShape(first) &&
               array.strides(0) % array.itemsize() == 0 &&
               (hasMatLayout(first) || hasPlanes(first));
    }

    explicit Batch(const py::array& array)
        : step_(array.strides(0)),
          type_(CV_MAKETYPE(depthOf(array), static_cast<int>(array.shape(3))))
    {
        const py::array first = array[py::int_(0)];
        first_ = hasMatLayout(first) ? std::vector<Mat>{borrow(first)} : borrowPlanes(first);
    }

    Mat read(int index, fbf::Scratch& scratch) const
    {
        const std::vector<Mat> parts = partsOf(index);
        if (parts.size() == 1)
            return parts[0];
        Mat image = packed(scratch);
        merge(parts, asPlainDepth(image));
        return image;
    }

    template <typename Fill>
    void write(int index, fbf::Scratch& scratch, const Fill& fill) const
    {
        std::vector<Mat> parts = partsOf(index);
        Mat image = parts.size() == 1 ? parts[0] : packed(scratch);
        fill(image);
        if (parts.size() > 1)
            split(asPlainDepth(image), parts.data());
    }

private:
    std::vector<Mat> partsOf(int index) const
    {
        std::vector<Mat> parts;
        parts.reserve(first_.size());
        for (const Mat& part : first_)
            parts.emplace_back(part.size(), part.type(), part.data + index * step_, part.step[0]);
        return parts;
    }

    Mat packed(fbf::Scratch& scratch) const
    {
        const size_t bytes = first_[0].total() * CV_ELEM_SIZE(type_);
        return {first_[0].size(), type_, scratch.take<uchar>(bytes)};
    }

    py::ssize_t step_;
    int type_;
    std::vector<Mat> first_; // the first image, or its planes
};

// The arrays agree in their first three axes, and dst is like src. Returns false, with nothing
// done, if the images are better filtered one by one, or must first be converted.
inline bool filterBatch(SharedFilter& self, const py::array& src, const py::array& dst,
                        const std::optional<py::array>& joint)
{
    // A larger image keeps every thread busy by itself, and too few would leave some idle.
    constexpr py::ssize_t kMostPixels = 1 << 19;
    const py::ssize_t count = src.shape(0);
    if (src.shape(1) * src.shape(2) > kMostPixels || count < 2 * getNumThreads() ||
        count > std::numeric_limits<int>::max() / 2 || !Batch::serves(src) || !Batch::serves(dst) ||
        (joint && !Batch::serves(*joint)))
        return false;

    const auto held = self.hold();
    const Batch sources(src);
    const Batch results(dst);
    const std::optional<Batch> guides = joint ? std::optional<Batch>(*joint) : std::nullopt;
    withoutGil([&] {
        fbf::Workers().run(static_cast<int>(count), [&](int index, fbf::Scratch& scratch) {
            const Mat source = sources.read(index, scratch);
            const Mat guide = guides ? guides->read(index, scratch) : Mat();
            results.write(index, scratch,
                          [&](Mat& result) { held->filter(source, result, orNoArray(guide)); });
        });
    });
    return true;
}

} // namespace cv::ximgproc::python

#endif
