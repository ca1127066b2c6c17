// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "precomp.hpp"

#include "engines/taps/tap_kernels.simd.hpp"
#include "engines/taps/tap_kernels.simd_declarations.hpp"

namespace cv::ximgproc::fbf {

template <typename T>
TapKernels<T> tapKernels(const TapShape& shape)
{
    CV_CPU_DISPATCH(tapKernels<T>, (shape), CV_CPU_DISPATCH_MODES_ALL);
}

template TapKernels<float> tapKernels(const TapShape&);
template TapKernels<double> tapKernels(const TapShape&);

} // namespace cv::ximgproc::fbf
