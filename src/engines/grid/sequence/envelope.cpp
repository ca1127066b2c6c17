// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/sequence/envelope.hpp"

namespace cv::ximgproc::fbf {

namespace {

// The extremes of noise wander from frame to frame. This much of the span on each side covers that,
// and a steady drift then needs new tables only after many frames.
constexpr double kRoom = 1 / 16.0;

void widen(Operand& operand, int depth)
{
    const double room = kRoom * operand.span();
    operand.low -= operand.integer ? std::ceil(room) : room;
    operand.high += operand.integer ? std::ceil(room) : room;
    if (depth == CV_8U)
    {
        operand.low = std::max(operand.low, 0.0);
        operand.high = std::min(operand.high, 255.0);
    }
    // The tables hold their lowest value in the type of the pixels.
    if (depth == CV_32F)
        operand.low = static_cast<float>(operand.low);
}

Job widened(Job job, int windowFrames, double windowWeight)
{
    Pixels& pixels = job.pixels;
    const Frame& frame = pixels.frames[pixels.centre];
    widen(pixels.guide, pixels.doubles ? CV_64F : frame.guide.parent.depth());
    widen(pixels.source, pixels.doubles ? CV_64F : frame.source.parent.depth());
    // Only the total weight matters, with the centre's own at 1.
    pixels.frames.assign(windowFrames, Frame(frame));
    pixels.centre = 0;
    for (int i = 1; i < windowFrames; ++i)
        pixels.frames[i].weight = (windowWeight - 1) / (windowFrames - 1);
    return job;
}

bool holds(const Operand& wide, const Operand& operand)
{
    return wide.scale == operand.scale && wide.offset == operand.offset &&
           wide.integer == operand.integer && wide.low <= operand.low &&
           wide.high >= operand.high && wide.span() <= 2 * operand.span();
}

} // namespace

Envelope::Envelope(const Job& job, const Budget& budget, int windowFrames, double windowWeight)
    : job_(widened(job, windowFrames, windowWeight)), budget_(job_, 0)
{
    budget_.error = budget.error;
}

void Envelope::follow(const Envelope& earlier)
{
    if (budget_.error / job_.pixels.source.scale <
        earlier.budget_.error / earlier.job_.pixels.source.scale)
        budget_.error *= 1 - 2 * kRoom;
}

bool Envelope::covers(const Job& job, const Budget& budget) const
{
    const Pixels& own = job_.pixels;
    const Pixels& other = job.pixels;
    return own.joint == other.joint && own.doubles == other.doubles &&
           (own.hasMissing || !other.hasMissing) && holds(own.guide, other.guide) &&
           holds(own.source, other.source) && budget_.error <= budget.error &&
           2 * budget_.error >= budget.error;
}

} // namespace cv::ximgproc::fbf
