// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "precomp.hpp"

#include "engines/grid/kernels/grid_kernels.simd.hpp"
#include "engines/grid/kernels/grid_kernels.simd_declarations.hpp"

namespace cv::ximgproc::fbf {

template <typename T>
GridKernels<T> gridKernels()
{
    CV_CPU_DISPATCH(gridKernels<T>, (), CV_CPU_DISPATCH_MODES_ALL);
}

template GridKernels<float> gridKernels();
template GridKernels<double> gridKernels();

} // namespace cv::ximgproc::fbf
