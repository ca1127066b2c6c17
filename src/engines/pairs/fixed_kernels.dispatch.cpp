// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "precomp.hpp"

#include "engines/pairs/fixed_kernels.simd.hpp"
#include "engines/pairs/fixed_kernels.simd_declarations.hpp"

namespace cv::ximgproc::fbf {

FixedPairKernels fixedPairKernels(const FixedFormat& format)
{
    CV_CPU_DISPATCH(fixedPairKernels, (format), CV_CPU_DISPATCH_MODES_ALL);
}

} // namespace cv::ximgproc::fbf
