// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "api/video.hpp"

#include <numeric>

namespace cv::ximgproc::fbf {

namespace {

std::vector<double> weightsInTime(double sigmaTime)
{
    std::vector<double> weights = {1};
    for (int distance = 1; distance <= cvCeil(3 * std::max(sigmaTime, 0.0)); ++distance)
        weights.push_back(std::exp(-0.5 * std::pow(distance / sigmaTime, 2)));
    return weights;
}

} // namespace

Video::Video(double sigmaTime, Settings settings)
    : settings_(std::move(settings)), weights_(weightsInTime(sigmaTime)),
      grid_(2 * delay() + 1, 2 * std::accumulate(weights_.begin(), weights_.end(), 0.0) - 1)
{
    settings_.borderType |= BORDER_ISOLATED;
    workspace_.sequence = &grid_;
}

void Video::append(const Inputs& frame)
{
    held_.emplace_back(frame.source, frame.joint, settings_, workspace_.workers);
}

void Video::removeLast()
{
    held_.pop_back();
    // It may have kept that frame's nodes.
    grid_.clear();
}

void Video::filter(int64 index, OutputArray dst)
{
    filterWindow(startWindow(index), dst, settings_, workspace_);
    forgetBefore(index + 1 - delay());
}

Filtering Video::planFiltering(int64 index)
{
    Filtering filtering = planWindow(startWindow(index), settings_, workspace_);
    forgetBefore(index + 1 - delay());
    return filtering;
}

void Video::clear()
{
    held_.clear();
    firstHeld_ = 0;
    grid_.clear();
}

Window Video::startWindow(int64 index)
{
    // Under this, a frame changes nothing, and the logarithm of its weight may not be finite.
    constexpr double kLeastWeight = 1e-17;
    const int reach = weights_.back() < kLeastWeight ? 0 : delay();
    const int64 first = std::max(index - reach, firstHeld_);
    CV_DbgAssert(first <= index && index < frameCount());
    Window window{{}, {}, static_cast<int>(index - first)};
    for (int64 i = first; i < std::min(index + reach + 1, frameCount()); ++i)
    {
        window.frames.push_back(&held_[static_cast<size_t>(i - firstHeld_)]);
        window.weights.push_back(weights_[static_cast<size_t>(std::abs(i - index))]);
    }
    grid_.startWindowAt(first);
    return window;
}

void Video::forgetBefore(int64 index)
{
    for (; firstHeld_ < index; ++firstHeld_)
        held_.pop_front();
}

} // namespace cv::ximgproc::fbf
