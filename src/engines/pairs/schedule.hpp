// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_SCHEDULE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_SCHEDULE_HPP

#include "engines/job.hpp"
#include "engines/pairs/pair_kernels.hpp"

namespace cv::ximgproc::fbf {

// The lower half of a window, cut into passes. The upper half is the same pairs seen from their other end.
struct PairSchedule
{
    struct Pass
    {
        int dx = 0; // from the upper pixel to the first lower one
        int dy = 0;
        int rows = 0;
        double decays[kMaxPassRows] = {};
        // The sums that must be spilled before this pass.
        bool spillsUpper = false;
        bool spillsLower[kMaxPassRows] = {};
    };

    // Up to kMaxPassRows neighbours in the other frames of a sequence. The rest have no weight.
    struct FramePass
    {
        Point3i places[kMaxPassRows] = {}; // dx, dy and the frame
        double decays[kMaxPassRows] = {};
        bool spillsUpper = false;
    };

    std::vector<Pass> passes;
    std::vector<FramePass> framePasses; // they follow the others
    int margin = 0;
    int taps = 0;        // of the whole window, without its centre
    int mostTerms = 0;   // that one sum takes
    double weight = 0;   // their spatial weight
    double heaviest = 0; // the most spatial weight that one sum takes
    bool spills = false;

    // No sum takes more spatial weight than `capacity` between spills.
    PairSchedule(const Job& job, const Footprint& footprint, double capacity);

private:
    void addOtherFrames(const Job& job, const Footprint& footprint);
    void planSpills(double capacity);
};

} // namespace cv::ximgproc::fbf

#endif
