// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "precomp.hpp"

#include "engines/terms/term_kernels.simd.hpp"
#include "engines/terms/term_kernels.simd_declarations.hpp"

namespace cv::ximgproc::fbf {

template <typename T>
TermKernels<T> termKernels()
{
    CV_CPU_DISPATCH(termKernels<T>, (), CV_CPU_DISPATCH_MODES_ALL);
}

template TermKernels<float> termKernels();
template TermKernels<double> termKernels();

} // namespace cv::ximgproc::fbf
