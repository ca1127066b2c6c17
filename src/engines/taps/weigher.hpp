// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TAPS_WEIGHER_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TAPS_WEIGHER_HPP

#include "engines/job.hpp"
#include "engines/taps/tap_kernels.hpp"

namespace cv::ximgproc::fbf {

// The tap kernels, bound to a job's range kernel and channels.
template <typename T>
class Weigher
{
public:
    Weigher(const Job& job, Precision precision)
    {
        const Pixels& pixels = job.pixels;
        weighing_.shape = {job.kernel.shape,
                           precision,
                           job.euclidean,
                           pixels.guide.channels.size(),
                           pixels.firstSourcePlane(),
                           pixels.source.channels.size()};
        weighing_.inverseWidth = static_cast<T>(1 / job.kernel.width);
        for (const double weight : job.kernel.table)
            table_.push_back(static_cast<T>(weight));
        table_.resize(table_.size() + 2);
        weighing_.table = table_.data();
        weighing_.tableSize = static_cast<int>(job.kernel.table.size());
        kernels_ = tapKernels<T>(weighing_.shape);
    }

    Weigher(const Weigher&) = delete;
    Weigher& operator=(const Weigher&) = delete;

    const Weighing<T>& weighing() const { return weighing_; }

    // For the spatial weight 2^-decay.
    Tap<T> tap(ptrdiff_t offset, double decay) const
    {
        return {static_cast<int>(offset), static_cast<T>(decay + kernels_.decayOffset)};
    }

    void average(const T* centres, ptrdiff_t stride, int count, const std::vector<Tap<T>>& taps,
                 T* changes, ptrdiff_t changeStride) const
    {
        kernels_.average(weighing_, centres, stride, count, taps.data(),
                         static_cast<int>(taps.size()), changes, changeStride);
    }

    void addNeighbours(const T* centre, const Neighbours<T>& neighbours, double* sums) const
    {
        kernels_.addNeighbours(weighing_, centre, neighbours, sums);
    }

private:
    std::vector<T> table_;
    Weighing<T> weighing_;
    TapKernels<T> kernels_;
};

} // namespace cv::ximgproc::fbf

#endif
