// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "precomp.hpp"

#include "rows/row_kernels.simd.hpp"
#include "rows/row_kernels.simd_declarations.hpp"

namespace cv::ximgproc::fbf {

template <typename T>
RowKernels<T> rowKernels()
{
    CV_CPU_DISPATCH(rowKernels<T>, (), CV_CPU_DISPATCH_MODES_ALL);
}

template RowKernels<float> rowKernels();
template RowKernels<double> rowKernels();

} // namespace cv::ximgproc::fbf
