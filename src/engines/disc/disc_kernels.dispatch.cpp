// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "precomp.hpp"

#include "engines/disc/disc_kernels.simd.hpp"
#include "engines/disc/disc_kernels.simd_declarations.hpp"

namespace cv::ximgproc::fbf {

template <typename T>
DiscKernels<T> discKernels()
{
    CV_CPU_DISPATCH(discKernels<T>, (), CV_CPU_DISPATCH_MODES_ALL);
}

template DiscKernels<float> discKernels();
template DiscKernels<double> discKernels();

FixedDiscKernels fixedDiscKernels()
{
    CV_CPU_DISPATCH(fixedDiscKernels, (), CV_CPU_DISPATCH_MODES_ALL);
}

} // namespace cv::ximgproc::fbf
