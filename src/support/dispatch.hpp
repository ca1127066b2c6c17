// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SUPPORT_DISPATCH_HPP
#define OPENCV_FASTBILATERAL_SUPPORT_DISPATCH_HPP

// OpenCV's dispatch macros exist only inside its own build. These stand in for them, together with
// the files that cmake/dispatch.cmake generates.
#ifndef __OPENCV_BUILD

#ifdef CV_CPU_DISPATCH_MODE
#include <immintrin.h>
#define FBF_JOIN_EXPANDED(a, b) a##b
#define FBF_JOIN(a, b) FBF_JOIN_EXPANDED(a, b)
#define CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN                                                        \
    namespace FBF_JOIN(opt_, CV_CPU_DISPATCH_MODE)                                                 \
    {
#else
#define CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN namespace cpu_baseline {
#endif
#define CV_CPU_OPTIMIZATION_NAMESPACE_END }

#ifdef FBF_DISPATCH_X86
#define CV_CPU_DISPATCH(function, arguments, modes)                                                \
    if (!checkHardwareSupport(CV_CPU_AVX2) || !checkHardwareSupport(CV_CPU_FMA3))                  \
        return cpu_baseline::function arguments;                                                   \
    return opt_AVX2::function arguments
#else
#define CV_CPU_DISPATCH(function, arguments, modes) return cpu_baseline::function arguments
#endif

#endif

#endif
