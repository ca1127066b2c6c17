// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PYTHON_SEQUENCES_HPP
#define OPENCV_FASTBILATERAL_PYTHON_SEQUENCES_HPP

// The methods that take the frames of a video, together or one by one.

#include "images.hpp"
#include "shared_filter.hpp"

#include <deque>

namespace cv::ximgproc::python {

inline std::string itemName(const std::string& name, size_t index)
{
    return name + "[" + std::to_string(index) + "]";
}

// The library would name the depth that an image was converted to, and not its dtype.
inline void checkSameDtype(const Input& image, const std::string& name, int firstDepth,
                           const py::handle& firstDtype)
{
    if (image.mat().depth() != firstDepth)
        throw py::value_error(name + " has the dtype " + std::string(py::str(image.dtype())) +
                              ", but the first has " + std::string(py::str(firstDtype)));
}

inline std::vector<Input> inputsOf(const py::list& items, const std::string& name, Axes axes)
{
    // One masked item turns them all to floats, as they must have one type.
    const bool masked = std::any_of(items.begin(), items.end(), isMasked);
    std::vector<Input> images;
    for (const py::handle item : items)
    {
        const std::string label = itemName(name, images.size());
        images.push_back(masked ? Input(numpyMa("asarray")(item), label, axes)
                                : Input(item, label, axes));
        checkSameDtype(images.back(), label, images[0].mat().depth(), images[0].dtype());
    }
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

template <Axes axes>
py::tuple filterSequence(SharedFilter& self, const py::object& frames, double sigmaTime,
                         const py::object& dst, const py::object& joints)
{
    const auto held = self.hold();
    const py::list items = conversion("as_frames")(frames, "frames");
    std::vector<Input> sources = inputsOf(items, "frames", axes);
    std::vector<Input> guides = inputsOf(conversion("as_guides")(joints, items), "joints", axes);
    if (guides.size() == 1)
        guides.resize(sources.size(), Input(guides[0]));

    const py::list given = conversion("as_destinations")(dst);
    std::vector<Output> outputs;
    outputs.reserve(sources.size());
    for (size_t i = 0; i < sources.size(); ++i)
        outputs.emplace_back(i < given.size() ? py::object(given[i]) : py::none(),
                             itemName("dst", i), sources[i].form());
    std::vector<Mat> mats = matsOf(outputs);
    withoutGil(
        [&] { held->filterSequence(matsOf(sources), mats, sigmaTime, orNoArray(matsOf(guides))); });

    py::tuple results(outputs.size());
    for (size_t i = 0; i < outputs.size(); ++i)
    {
        outputs[i].mat() = mats[i];
        results[i] = outputs[i].result();
    }
    return results;
}

// Lets one call at a time through, without holding up the interpreter or its signals.
class Turns
{
public:
    class Turn
    {
    public:
        explicit Turn(Turns& turns) : turns_(turns)
        {
            if (turns_.holder_ == std::this_thread::get_id())
                throw std::runtime_error("this thread is already in a call of the stream");
            const auto wait = [&] {
                return turns_.mutex_.try_lock_for(std::chrono::milliseconds(50));
            };
            while (!turns_.mutex_.try_lock() && !withoutGil(wait))
                if (PyErr_CheckSignals() != 0)
                    throw py::error_already_set();
            turns_.holder_ = std::this_thread::get_id();
        }
        Turn(const Turn&) = delete;
        Turn& operator=(const Turn&) = delete;

        ~Turn()
        {
            turns_.holder_ = std::thread::id();
            turns_.mutex_.unlock();
        }

    private:
        Turns& turns_;
    };

private:
    std::timed_mutex mutex_;
    std::atomic<std::thread::id> holder_{std::thread::id()};
};

// A FastBilateralStream, and the forms of the frames whose results are still to come. Its own lock
// would not keep those in the order of the frames.
class Stream
{
public:
    explicit Stream(Ptr<FastBilateralStream> stream) : stream_(std::move(stream)) {}

    py::tuple push(const py::object& frame, const py::object& dst, const py::object& joint)
    {
        const Input source(frame, "frame");
        const Input guide = Input::optional(joint, "joint");
        Form form = source.form().detached();

        const Turns::Turn turn(turns_);
        if (dtype_)
            checkSameDtype(source, "frame", depth_, dtype_);
        Output output(dst, "dst", forms_.empty() ? form : forms_.front());
        const bool written = withoutGil(
            [&] { return stream_->push(source.mat(), output.mat(), orNoArray(guide.mat())); });
        forms_.push_back(std::move(form));
        dtype_ = source.dtype();
        depth_ = source.mat().depth();
        return outcome(written, output);
    }

    py::tuple flush(const py::object& dst)
    {
        const Turns::Turn turn(turns_);
        Output output(dst, "dst", forms_.empty() ? Form() : forms_.front());
        bool written = false;
        try
        {
            written = withoutGil([&] { return stream_->flush(output.mat()); });
        }
        catch (...)
        {
            restart();
            throw;
        }
        if (!written)
            restart();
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

    void restart()
    {
        forms_.clear();
        dtype_ = py::object();
    }

    Turns turns_;
    Ptr<FastBilateralStream> stream_;
    std::deque<Form> forms_;
    py::object dtype_; // of the video's frames; null before the first
    int depth_ = kNoDepth;
};

} // namespace cv::ximgproc::python

#endif
