// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "precomp.hpp"

#include "blur/blur_kernels.simd.hpp"
#include "blur/blur_kernels.simd_declarations.hpp"

namespace cv::ximgproc::fbf {

template <typename T>
BlurKernels<T> blurKernels()
{
    CV_CPU_DISPATCH(blurKernels<T>, (), CV_CPU_DISPATCH_MODES_ALL);
}

template BlurKernels<float> blurKernels();
template BlurKernels<double> blurKernels();

} // namespace cv::ximgproc::fbf
