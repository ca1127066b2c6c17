// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "precomp.hpp"

#include "engines/subsampled/byte_kernels.simd.hpp"
#include "engines/subsampled/byte_kernels.simd_declarations.hpp"

namespace cv::ximgproc::fbf {

ByteKernels byteKernels(const ByteShape& shape)
{
    CV_CPU_DISPATCH(byteKernels, (shape), CV_CPU_DISPATCH_MODES_ALL);
}

} // namespace cv::ximgproc::fbf
