// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/exact/exact.hpp"

#include "engines/exact/recipe.hpp"

namespace cv::ximgproc::fbf {

namespace {

template <typename T>
void filterAreas(const Job& job, const ExactPlan& plan, const std::vector<Rect>& areas, Mat& dst,
                 Workers& workers)
{
    std::vector<Rect> tiles;
    double pixels = 0;
    for (const Rect& area : areas)
    {
        const Tiling tiling{area, plan.recipe.tile};
        for (int i = 0; i < tiling.count(); ++i)
            tiles.push_back(tiling[i]);
        pixels += static_cast<double>(area.width) * area.height;
    }
    const ExactEngine<T> engine(job, plan.recipe);
    workers.run(
        static_cast<int>(tiles.size()),
        [&](int i, Scratch& scratch) { engine.filter(tiles[i], dst, scratch); },
        workersFor(plan.costPerPixel * pixels));
}

} // namespace

Fallback exactFallback(const Job& job, const Budget& budget, Workspace& workspace)
{
    const ExactPlan plan(job, budget);
    return {plan.costPerPixel, [&job, &workspace, plan](const std::vector<Rect>& areas, Mat& dst) {
                (plan.inDouble ? filterAreas<double> : filterAreas<float>)(job, plan, areas, dst,
                                                                           workspace.workers);
            }};
}

Offer exactOffer(const Job& job, const Budget& budget, Workspace& workspace)
{
    const Fallback exact = exactFallback(job, budget, workspace);
    return {"exact", exact.costPerPixel,
            [exact](Mat& dst) { exact.filter({Rect(Point(), dst.size())}, dst); }};
}

} // namespace cv::ximgproc::fbf
