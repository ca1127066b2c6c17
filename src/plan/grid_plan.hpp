// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PLAN_GRID_PLAN_HPP
#define OPENCV_FASTBILATERAL_PLAN_GRID_PLAN_HPP

#include "engines/grid.hpp"
#include "plan/exact_plan.hpp"

namespace cv::ximgproc::fbf {

// The grid engine with the optimised fit, within a budget. Where the guide's range would take many
// terms, each tile gets a fit for its own values.
class GridPlan
{
public:
    // A tile that would cost more than `costLimit` for each pixel goes to the exact engine.
    GridPlan(const Job& job, const Budget& budget, double costLimit);

    // The least that it may cost, which is all that is known before the tiles are read.
    double costPerPixel() const;

    Task task(Workspace& workspace) const;

private:
    template <typename T>
    void runTiles(Mat& dst, Workspace& workspace) const;

    const Job& job_;
    Budget budget_;
    GridShape shape_;
    bool inDouble_;
    FitRequest request_;
    int wholeOrder_; // estimated, for the whole range
    Size tile_;      // when each has its own fit
};

// The grid engine over the whole image with the given fit, which must cover the guide's span and,
// unless the job is joint, include the moment.
Task planGrid(const Job& job, const Budget& budget, const CosineFit& fit, const Trust& trust,
              bool inDouble, Workspace& workspace);

} // namespace cv::ximgproc::fbf

#endif
