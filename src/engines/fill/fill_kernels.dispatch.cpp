// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "precomp.hpp"

#include "engines/fill/fill_kernels.simd.hpp"
#include "engines/fill/fill_kernels.simd_declarations.hpp"

namespace cv::ximgproc::fbf {

template <typename T>
FillKernels<T> fillKernels(const TapShape& shape)
{
    CV_CPU_DISPATCH(fillKernels<T>, (shape), CV_CPU_DISPATCH_MODES_ALL);
}

template FillKernels<float> fillKernels(const TapShape&);
template FillKernels<double> fillKernels(const TapShape&);

EnlargeRow enlargeRowKernel(int guideChannels)
{
    CV_CPU_DISPATCH(enlargeRowKernel, (guideChannels), CV_CPU_DISPATCH_MODES_ALL);
}

} // namespace cv::ximgproc::fbf
