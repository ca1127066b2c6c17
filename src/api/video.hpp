// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_API_VIDEO_HPP
#define OPENCV_FASTBILATERAL_API_VIDEO_HPP

#include "api/apply.hpp"
#include "engines/grid/sequence/sequence.hpp"

#include <deque>

namespace cv::ximgproc::fbf {

// The frames of a video that its results still need, with the work that those share.
class Video
{
public:
    Video(double sigmaTime, Settings settings);
    Video(const Video&) = delete;
    Video& operator=(const Video&) = delete;
    ~Video() = default;

    // How far a window reaches to each side.
    int delay() const { return static_cast<int>(weights_.size()) - 1; }

    // Since the start of the video.
    int64 frameCount() const { return firstHeld_ + static_cast<int64>(held_.size()); }

    // The images must be checked, and must not change while they are held.
    void append(const Inputs& frame);
    void removeLast();

    // Results are asked for in order, and each forgets the frames that no later one needs. A window takes
    // the frames that have been appended.
    void filter(int64 index, OutputArray dst);
    // As filter, for a dst of the frames' size and type that overlaps none of them. The filtering
    // keeps its frames alive.
    Filtering planFiltering(int64 index);

    // Makes ready for another video.
    void clear();

private:
    Window startWindow(int64 index);
    void forgetBefore(int64 index);

    Settings settings_;
    std::vector<double> weights_; // by the distance in frames
    GridSequence grid_;
    Workspace workspace_;
    std::deque<SurveyedFrame> held_;
    int64 firstHeld_ = 0;
};

} // namespace cv::ximgproc::fbf

#endif
