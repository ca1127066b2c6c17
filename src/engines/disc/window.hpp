// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_DISC_WINDOW_HPP
#define OPENCV_FASTBILATERAL_ENGINES_DISC_WINDOW_HPP

#include "engines/job.hpp"

namespace cv::ximgproc::fbf {

// A Gaussian cut to a footprint. Each column of it is the same vertical Gaussian, cut at its own height.
struct DiscWindow
{
    std::vector<double> weights; // along one axis, from the centre to the margin; the first is 1
    std::vector<int> heights;    // half of each column's, from the centre column on
    double weight = 0;           // of the whole disc, in one frame

    DiscWindow(const Job& job, const Footprint& footprint)
    {
        for (int i = 0; i <= footprint.margin; ++i)
        {
            weights.push_back(std::exp2(-job.decayAt(job.pixels.centre, 1.0 * i * i)));
            heights.push_back(footprint.halfChord(i));
        }
        weight = weightWith(weights, weights);
    }

    int margin() const { return static_cast<int>(weights.size()) - 1; }

    // That of the disc, if these took the place of its own.
    double weightWith(const std::vector<double>& down, const std::vector<double>& across) const
    {
        std::vector<double> columns{down[0]};
        for (int dy = 1; dy <= margin(); ++dy)
            columns.push_back(columns.back() + 2 * down[dy]);
        double sum = 0;
        for (int dx = 0; dx <= margin(); ++dx)
            sum += (dx == 0 ? 1 : 2) * across[dx] * columns[heights[dx]];
        return sum;
    }
};

} // namespace cv::ximgproc::fbf

#endif
