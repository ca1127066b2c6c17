// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_SEQUENCE_ENVELOPE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_SEQUENCE_ENVELOPE_HPP

#include "engines/budget.hpp"

namespace cv::ximgproc::fbf {

// A job with more values and no more error than a given one, and with a window that no end of the video
// cuts short. A grid that keeps the promise for it also does for the frames that it covers.
class Envelope
{
public:
    Envelope(const Job& job, const Budget& budget, int windowFrames, double windowWeight);

    // Leaves room for the error that is allowed to go on falling, if it has fallen since `earlier`.
    void follow(const Envelope& earlier);

    // It is false too where the job could have a much cheaper grid.
    bool covers(const Job& job, const Budget& budget) const;

    // After this it keeps no image alive, and serves only `follow` and `covers`.
    void dropFrames() { job_.pixels.frames.clear(); }

    // Its frames are all the same one.
    const Job& job() const { return job_; }
    const Budget& budget() const { return budget_; }

private:
    Job job_;
    Budget budget_;
};

} // namespace cv::ximgproc::fbf

#endif
