// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "api/sequence.hpp"

#include <deque>

namespace cv::ximgproc::fbf {

namespace {

class Stream final : public FastBilateralStream
{
public:
    Stream(double sigmaTime, Settings settings)
        : settings_(std::move(settings)), sigmaTime_(sigmaTime),
          delay_(cvCeil(3 * std::max(sigmaTime, 0.0)))
    {
        settings_.borderType |= BORDER_ISOLATED;
    }

    bool push(InputArray frame, OutputArray dst, InputArray joint) override
    {
        return take({frame.getMat().clone(), joint.getMat().clone()}, dst);
    }

    // As push, for images that will not change while they are held.
    bool take(const Inputs& frame, OutputArray dst)
    {
        if (flushing_)
            CV_Error(Error::StsError, "the video has ended: call flush until it returns false");
        checkFrame(frame, pushed_ == 0 ? frame : latest_, pushed_);
        checkDestination(dst, frame.source);
        held_.emplace_back(frame.source, frame.joint, settings_, workspace_.workers);
        const bool ready = waiting() > delay_;
        try
        {
            if (ready)
                emit(dst);
        }
        catch (...)
        {
            held_.pop_back();
            throw;
        }
        latest_ = frame;
        ++pushed_;
        return ready;
    }

    bool flush(OutputArray dst) override
    {
        const bool remains = waiting() > 0;
        if (remains)
            emit(dst);
        else
        {
            held_.clear();
            latest_ = Inputs();
            next_ = 0;
            pushed_ = 0;
        }
        flushing_ = remains;
        return remains;
    }

    int getDelay() const override { return delay_; }

private:
    int waiting() const { return static_cast<int>(held_.size()) - next_; }

    void emit(OutputArray dst)
    {
        // Under this, a frame changes nothing, and the logarithm of its weight may not be finite.
        constexpr double kLeastWeight = 1e-17;
        Window window{{}, {}, 0};
        for (int i = 0; i < static_cast<int>(held_.size()); ++i)
        {
            const double weight =
                i == next_ ? 1 : std::exp(-0.5 * std::pow((i - next_) / sigmaTime_, 2));
            if (weight < kLeastWeight)
                continue;
            window.centre += i < next_ ? 1 : 0;
            window.frames.push_back(&held_[i]);
            window.weights.push_back(weight);
        }
        filterWindow(window, dst, settings_, workspace_);
        if (++next_ > delay_)
        {
            held_.pop_front();
            --next_;
        }
    }

    Settings settings_;
    double sigmaTime_;
    int delay_;
    Workspace workspace_;
    std::deque<SurveyedFrame> held_;
    Inputs latest_;
    int next_ = 0; // the held frame whose result is due
    int64 pushed_ = 0;
    bool flushing_ = false;
};

std::vector<Mat> framesOf(const char* argument, InputArrayOfArrays array)
{
    const bool isImage = (array.isMat() || array.isUMat()) && !array.empty() && array.dims() != 3;
    if (isImage)
        refuse(argument, format("one array of %d dimensions", array.dims()),
               "a vector of images, or an array of 3 dimensions");
    std::vector<Mat> frames;
    array.getMatVector(frames);
    return frames;
}

std::vector<Inputs> checkedFrames(InputArrayOfArrays frames, InputArrayOfArrays joints)
{
    const std::vector<Mat> sources = framesOf("frames", frames);
    std::vector<Mat> guides = framesOf("joints", joints);
    if (sources.empty())
        refuse("frames", "empty", "at least one image");
    if (!guides.empty() && guides.size() != sources.size())
        refuse("the number of joints", std::to_string(guides.size()),
               "0 or that of the frames, " + std::to_string(sources.size()));
    guides.resize(sources.size());

    std::vector<Inputs> checked;
    for (size_t i = 0; i < sources.size(); ++i)
    {
        checked.push_back({sources[i], guides[i]});
        checkFrame(checked.back(), checked.front(), static_cast<int64>(i));
    }
    return checked;
}

} // namespace

void filterSequence(InputArrayOfArrays frames, InputArrayOfArrays joints, OutputArrayOfArrays dst,
                    double sigmaTime, const Settings& settings)
{
    const std::vector<Inputs> inputs = checkedFrames(frames, joints);
    if (!dst.isMatVector() && !dst.isUMatVector())
        refuse("dst", "not a vector", "a std::vector of Mat or of UMat");

    // The results stay apart until all are done, because dst may hold the frames.
    Stream stream(sigmaTime, settings);
    std::vector<Mat> results(1);
    for (const Inputs& frame : inputs)
        if (stream.take(frame, results.back()))
            results.emplace_back();
    while (stream.flush(results.back()))
        results.emplace_back();

    const int count = static_cast<int>(inputs.size());
    dst.create(count, 1, results[0].type());
    for (int i = 0; i < count; ++i)
    {
        dst.create(results[i].size(), results[i].type(), i);
        if (dst.isUMatVector())
            results[i].copyTo(dst.getUMatRef(i));
        else
            results[i].copyTo(dst.getMatRef(i));
        results[i].release();
    }
}

Ptr<FastBilateralStream> createStream(double sigmaTime, const Settings& settings)
{
    return makePtr<Stream>(sigmaTime, settings);
}

} // namespace cv::ximgproc::fbf
