// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_DISC_WINDOW_HPP
#define OPENCV_FASTBILATERAL_ENGINES_DISC_WINDOW_HPP

#include "engines/disc/disc_kernels.hpp"
#include "engines/job.hpp"

namespace cv::ximgproc::fbf {

// The tables of a DiscShape.
template <typename T>
class DiscWindow
{
public:
    // The rows of column sums will lie `stride` apart.
    DiscWindow(const Job& job, int radius, int stride) : rowOfHeight_(radius + 1, -1)
    {
        std::vector<double> columnWeights;
        for (int i = 0; i <= radius; ++i)
        {
            const double weight = std::exp2(-job.decayAt(job.pixels.centre, 1.0 * i * i));
            weights_.push_back(static_cast<T>(weight));
            columnWeights.push_back(i == 0 ? 1 : columnWeights.back() + 2 * weight);
        }
        for (int dx = 0; dx <= radius; ++dx)
        {
            const int height = halfChord(radius, dx);
            if (rowOfHeight_[height] < 0)
                rowOfHeight_[height] = stride * rows_++;
            rowOfColumn_.push_back(rowOfHeight_[height]);
            weight_ += (dx == 0 ? 1.0 : 2.0) * weights_[dx] * columnWeights[height];
        }
    }

    DiscShape<T> shape() const
    {
        return {static_cast<int>(weights_.size()) - 1, weights_.data(), rowOfHeight_.data(),
                rowOfColumn_.data()};
    }

    int rows() const { return rows_; }
    double weight() const { return weight_; } // of the whole disc, in one frame

private:
    std::vector<T> weights_;
    std::vector<int> rowOfHeight_;
    std::vector<int> rowOfColumn_;
    int rows_ = 0;
    double weight_ = 0;
};

} // namespace cv::ximgproc::fbf

#endif
