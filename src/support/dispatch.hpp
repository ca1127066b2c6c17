// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SUPPORT_DISPATCH_HPP
#define OPENCV_FASTBILATERAL_SUPPORT_DISPATCH_HPP

// GCC before 12.3 takes the undefined operand of its own AVX-512 intrinsics for a fault.
#if defined(__AVX512F__) && defined(__GNUC__) && !defined(__clang__) && __GNUC__ == 12
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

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

#define FBF_TRY(mode, call)                                                                        \
    if (checkHardwareSupport(CV_CPU_##mode) && checkHardwareSupport(CV_CPU_AVX2) &&                \
        checkHardwareSupport(CV_CPU_FMA3))                                                         \
        return opt_##mode::call;
#define CV_CPU_DISPATCH(function, arguments, modes)                                                \
    FBF_TRY_MODES(function arguments) return cpu_baseline::function arguments

#endif

#endif
