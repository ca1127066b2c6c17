// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_SEQUENCE_SEQUENCE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_SEQUENCE_SEQUENCE_HPP

#include "engines/offer.hpp"
#include "engines/workspace.hpp"
#include "engines/budget.hpp"

#include <map>
#include <memory>

namespace cv::ximgproc::fbf {

// The nodes that a sequence keeps take at most this much. doc/volumes.md states it.
constexpr double kMaxKeptBytes = 512 << 20;

class SharedGrid;

// Lets the frames of one video share the grid's work. They use the same tables for as long as their
// values fit, and then share each frame's terms in one of two ways:
//
// - In cells of two pixels or more, a frame is splatted and blurred once, and its nodes are kept.
// - Finer nodes would take longer to fetch from memory than terms do from the tables. There, frames
//   that are planned before the first of them is filtered share each lookup.
//
// Jobs must be planned, and filtered, in the order of their frames. The bits do not depend on how far
// the planning is ahead.
class GridSequence
{
public:
    // How many frames are worth planning before the first is filtered.
    static constexpr int kPlannedAhead = 4;

    // For windows of at most this many frames, and this total weight.
    GridSequence(int windowFrames, double windowWeight)
        : windowFrames_(windowFrames), windowWeight_(windowWeight)
    {
    }

    // The window of the jobs that are planned next starts at this frame of the video.
    void startWindowAt(int64 frame) { firstFrame_ = frame; }

    // Forgets all frames.
    void clear() { grids_.clear(); }

    // It is empty if one set of tables cannot serve the job for less than `costToBeat`.
    Offer offer(const Job& job, const Budget& budget, bool mayUseBells, double costToBeat,
                Workspace& workspace);

private:
    int windowFrames_;
    double windowWeight_;
    int64 firstFrame_ = 0;
    std::map<int, std::shared_ptr<SharedGrid>> grids_; // by the guide's channel
};

} // namespace cv::ximgproc::fbf

#endif
