// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_SEQUENCE_BATCH_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_SEQUENCE_BATCH_HPP

#include "engines/grid/kernels/grid_kernels.hpp"

#include <array>

namespace cv::ximgproc::fbf {

// A row of nodes for each result of a batch.
template <typename T>
using BatchRows = std::array<T*, kMixBatch>;

// What one pass of the grid computes: an image, or up to kMixBatch consecutive frames of a sequence,
// whose windows share most of their frames.
struct GridBatch
{
    struct Result
    {
        const Job* job;
        Mat* dst;
        int firstFrame; // of the job's, among those of the batch
    };

    Pixels pixels; // with the frames of all the jobs
    std::vector<Result> results;
    // If set, each frame's nodes, as keepFrame makes them.
    std::vector<Mat> nodes = {};

    GridBatch(const Job& job, Mat& dst) : pixels(job.pixels), results{{&job, &dst, 0}} {}

    // The job's window starts and ends no earlier than the last one's.
    void add(const Job& job, Mat& dst, int firstFrame)
    {
        const int known = pixels.frameCount() - firstFrame;
        CV_DbgAssert(count() < kMixBatch && known >= 0 && known <= job.pixels.frameCount());
        pixels.frames.insert(pixels.frames.end(), job.pixels.frames.begin() + known,
                             job.pixels.frames.end());
        pixels.hasMissing = pixels.hasMissing || job.pixels.hasMissing;
        results.push_back({&job, &dst, firstFrame});
    }

    int count() const { return static_cast<int>(results.size()); }

    // The blur along time, as [frame][kMixBatch]. The weights of each result add up to 1.
    template <typename T>
    std::vector<T> frameWeights() const
    {
        std::vector<T> weights(pixels.frames.size() * kMixBatch);
        for (int r = 0; r < count(); ++r)
        {
            const Pixels& window = results[r].job->pixels;
            const double total = window.totalWeight();
            for (int i = 0; i < window.frameCount(); ++i)
                weights[(results[r].firstFrame + i) * kMixBatch + r] =
                    static_cast<T>(window.frames[i].weight / total);
        }
        return weights;
    }
};

} // namespace cv::ximgproc::fbf

#endif
