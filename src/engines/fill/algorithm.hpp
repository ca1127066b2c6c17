// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_ALGORITHM_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_ALGORITHM_HPP

#include "engines/fill/batches.hpp"
#include "engines/fill/fill.hpp"
#include "engines/taps/weigher.hpp"

namespace cv::ximgproc::fbf {

// Sums the known pixels around each hole, as far out as they can move its mean.
template <typename T>
class FillEngine
{
public:
    FillEngine(const Job& job, const FillRequest& request);

    void fill(const Rect& tile, Mat& dst, Scratch& scratch) const;

private:
    using Batches = std::vector<Batch<T>>;

    double radiusBeside(double weight) const;
    double radiusNeeded(const Batch<T>& batch) const;
    void rebaseIfFaint(Batch<T>& batch) const;
    void addKnownPixels(Batches& batches, Point origin, Scratch& scratch) const;
    void write(const Batches& batches, const Mat& tile, Scratch& scratch) const;

    const Job& job_;
    FillRequest request_;
    Pixels guides_;   // the guide by itself
    Pixels unmarked_; // read as if none were missing
    Weigher<T> weigher_;
    FillWeighing<T> weighing_;
    FillKernel<T> kernel_;
    double middle_; // of the source's range. Values are summed less this, to keep their precision.
};

} // namespace cv::ximgproc::fbf

#endif
