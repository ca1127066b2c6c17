// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "precomp.hpp"

#include "engines/fill/fill_kernels.simd.hpp"
#include "engines/fill/fill_kernels.simd_declarations.hpp"

namespace cv::ximgproc::fbf {

template <typename T>
FillKernel<T> fillKernel(const TapShape& shape)
{
    CV_CPU_DISPATCH(fillKernel<T>, (shape), CV_CPU_DISPATCH_MODES_ALL);
}

template FillKernel<float> fillKernel(const TapShape&);
template FillKernel<double> fillKernel(const TapShape&);

} // namespace cv::ximgproc::fbf
