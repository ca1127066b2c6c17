// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_GRID_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_GRID_HPP

#include "engines/exact/exact.hpp"
#include "engines/grid/basis.hpp"

namespace cv::ximgproc::fbf {

// The grid engine within a budget. Where the guide's range would take many terms, each tile gets terms
// for its own values.
class GridPlan
{
public:
    // A tile that would cost more than `costLimit` for each pixel goes to the exact engine.
    GridPlan(const Job& job, const Budget& budget, bool mayUseBells, double costLimit);

    // For each pixel, whatever the plan. To make one takes time too.
    static double leastCost(const Job& job);

    // With terms for each tile, it is the least that they may cost: no more is known before they are read.
    double costPerPixel() const;

    Task task(Workspace& workspace) const;

private:
    bool servesWhole() const;

    template <typename T>
    void run(Mat& dst, Workspace& workspace) const;

    const Job& job_;
    Budget budget_;
    GridBasis basis_;
    GridLoad whole_;
    double costLimit_;
    Size tile_; // when each has its own terms
};

// The grid engine over the whole image with the given fit, which must cover the guide's span and,
// unless the job is joint, include the moment.
Task planGrid(const Job& job, const Budget& budget, const CosineFit& fit, const Trust& trust,
              bool inDouble, Workspace& workspace);

// These bound a tile's memory: for each plane, and for all together.
constexpr int kMaxTileTerms = 512;
constexpr int kMaxGridTerms = 4096;

} // namespace cv::ximgproc::fbf

#endif
