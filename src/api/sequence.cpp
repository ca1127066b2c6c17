// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "api/sequence.hpp"

#include "api/video.hpp"

#include <mutex>

namespace cv::ximgproc::fbf {

namespace {

class Stream final : public FastBilateralStream
{
public:
    Stream(double sigmaTime, const Settings& settings) : video_(sigmaTime, settings) {}

    bool push(InputArray frame, OutputArray dst, InputArray joint) override
    {
        CV_INSTRUMENT_REGION();

        const std::lock_guard<std::mutex> lock(mutex_);
        if (flushing_)
            CV_Error(Error::StsError, "the video has ended: call flush until it returns false");
        // Copied in a statement of their own, so that no UMat is still mapped when dst is written.
        const Inputs copies{frame.getMat().clone(), joint.getMat().clone()};
        checkFrame(copies, video_.frameCount() == 0 ? copies : latest_, video_.frameCount());
        checkDestination(dst, copies.source);
        video_.append(copies);
        const bool ready = video_.frameCount() - next_ > video_.delay();
        try
        {
            if (ready)
                video_.filter(next_, dst);
        }
        catch (...)
        {
            video_.removeLast();
            throw;
        }
        next_ += ready ? 1 : 0;
        latest_ = copies;
        return ready;
    }

    bool flush(OutputArray dst) override
    {
        CV_INSTRUMENT_REGION();

        const std::lock_guard<std::mutex> lock(mutex_);
        if (next_ == video_.frameCount())
        {
            restart();
            return false;
        }
        // The caller can mend a wrong dst. Any other error would come again at every call.
        checkDestination(dst, latest_.source);
        try
        {
            video_.filter(next_, dst);
        }
        catch (...)
        {
            restart();
            throw;
        }
        ++next_;
        flushing_ = true;
        return true;
    }

    int getDelay() const override { return video_.delay(); }

private:
    void restart()
    {
        video_.clear();
        latest_ = Inputs();
        next_ = 0;
        flushing_ = false;
    }

    std::mutex mutex_;
    Video video_;
    Inputs latest_;
    int64 next_ = 0; // the frame whose result is due
    bool flushing_ = false;
};

// The images of a vector, or the slices of a volume.
struct Frames
{
    Mat volume; // a slice does not keep a UMat mapped
    std::vector<Mat> images;

    Frames(const char* argument, InputArrayOfArrays array)
    {
        if (array.empty())
            return;
        if (array.isMat() || array.isUMat())
        {
            if (array.dims() != 3)
                refuse(argument, format("one array of %d dimensions", array.dims()),
                       "a vector of images, or an array of 3 dimensions");
            volume = array.getMat();
            for (int i = 0; i < volume.size[0]; ++i)
                images.emplace_back(volume.size[1], volume.size[2], volume.type(), volume.ptr(i),
                                    volume.step[1]);
            return;
        }
        array.getMatVector(images);
    }
};

std::vector<Inputs> checkedFrames(const std::vector<Mat>& sources, const std::vector<Mat>& guides)
{
    if (sources.empty())
        refuse("frames", "empty", "at least one image");
    if (!guides.empty() && guides.size() != sources.size())
        refuse("the number of joints", std::to_string(guides.size()),
               "0 or that of the frames, " + std::to_string(sources.size()));
    std::vector<Inputs> checked;
    for (size_t i = 0; i < sources.size(); ++i)
    {
        checked.push_back({sources[i], guides.empty() ? Mat() : guides[i]});
        checkFrame(checked.back(), checked.front(), static_cast<int64>(i));
    }
    return checked;
}

void checkResults(OutputArrayOfArrays dst, size_t count, int type)
{
    if (!dst.isMatVector() && !dst.isUMatVector())
        refuse("dst", "not a vector", "a std::vector of Mat or of UMat");
    if (dst.fixedType() && CV_MAT_TYPE(dst.getFlags()) != type)
        refuse("dst", "fixed to " + typeToString(CV_MAT_TYPE(dst.getFlags())),
               "able to hold the frames' " + typeToString(type));
    if (dst.fixedSize() && dst.total() != count)
        refuse("dst", format("fixed to %zu images", dst.total()),
               format("able to hold %zu", count));
}

std::vector<Mat> filterFrames(const std::vector<Inputs>& frames, double sigmaTime,
                              const Settings& settings)
{
    Video video(sigmaTime, settings);
    const auto count = static_cast<int64>(frames.size());
    std::vector<Mat> results;
    for (int64 next = 0; next < count;)
    {
        // Frames that are planned together can share their work.
        std::deque<Filtering> planned;
        for (; next < count && planned.size() < GridSequence::kPlannedAhead; ++next)
        {
            while (video.frameCount() < std::min(next + video.delay() + 1, count))
                video.append(frames[static_cast<size_t>(video.frameCount())]);
            planned.push_back(video.planFiltering(next));
        }
        for (; !planned.empty(); planned.pop_front())
            planned.front()(results.emplace_back(frames[0].source.size(), frames[0].source.type()));
    }
    return results;
}

} // namespace

void filterSequence(InputArrayOfArrays frames, InputArrayOfArrays joints, OutputArrayOfArrays dst,
                    double sigmaTime, const Settings& settings)
{
    // dst may hold the frames or the joints, so it is not touched until they are done with, and unmapped.
    std::vector<Mat> results;
    {
        const Frames sources("frames", frames);
        const Frames guides("joints", joints);
        const std::vector<Inputs> inputs = checkedFrames(sources.images, guides.images);
        checkResults(dst, inputs.size(), inputs[0].source.type());
        results = filterFrames(inputs, sigmaTime, settings);
    }

    const int count = static_cast<int>(results.size());
    dst.create(count, 1, results[0].type());
    for (int i = 0; i < count; ++i)
    {
        // A Mat without pixels takes the result's, unless it wants them from an allocator of its own.
        if (dst.isUMatVector())
            results[i].copyTo(dst.getUMatRef(i));
        else if (Mat& image = dst.getMatRef(i); image.empty() && image.allocator == nullptr)
            image = results[i];
        else
            results[i].copyTo(image);
        results[i].release();
    }
}

Ptr<FastBilateralStream> createStream(double sigmaTime, const Settings& settings)
{
    return makePtr<Stream>(sigmaTime, settings);
}

} // namespace cv::ximgproc::fbf
