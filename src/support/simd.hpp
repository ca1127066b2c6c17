// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SUPPORT_SIMD_HPP
#define OPENCV_FASTBILATERAL_SUPPORT_SIMD_HPP

// Universal intrinsics for code that is written once for float and double.
//
// Only *.simd.hpp files include this. They are compiled once for each instruction set, and the linker
// keeps one copy of any inline function that they share with baseline code. So they work on raw
// pointers and plain structs, and use no container or algorithm of the standard library.

#include "precomp.hpp"

// RISC-V has no vectors of a size known to the compiler. The doubles of 32-bit ARM need GCC or clang.
#if !defined(CV_FORCE_SIMD128_CPP) && (defined(__riscv) || (defined(_M_ARM) && !defined(__GNUC__)))
#define CV_FORCE_SIMD128_CPP 1
#endif

// Outside OpenCV's own build, its headers overlook these two.
#if !defined(__OPENCV_BUILD) && defined(__wasm_simd128__)
#include <wasm_simd128.h>
#undef CV_WASM_SIMD
#define CV_WASM_SIMD 1
#elif !defined(__OPENCV_BUILD) && defined(_M_ARM64)
#include <arm_neon.h>
#undef CV_NEON
#define CV_NEON 1
#endif

#include <opencv2/core/hal/intrin.hpp>

#if !CV_SIMD_64F
#include "support/doubles.simd.inl.hpp"
#endif
#if CV_WASM_SIMD && !CV_SIMD128_CPP
#include "support/wasm.simd.inl.hpp"
#endif

#include <type_traits>
#include <utility>

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

#if CV_VERSION_MAJOR == 4 && CV_VERSION_MINOR < 9
// The spelling that OpenCV 4.11 demands, for the releases that lack it or, as 4.8 does, part of it.
template <typename V>
struct VTraits
{
    static constexpr int max_nlanes = V::nlanes;
    using lane_type = typename V::lane_type;
};

#define FBF_NAME_OPERATOR(name, op)                                                                \
    template <typename V>                                                                          \
    inline V name(const V& a, const V& b)                                                          \
    {                                                                                              \
        return a op b;                                                                             \
    }
FBF_NAME_OPERATOR(v_add, +)
FBF_NAME_OPERATOR(v_sub, -)
FBF_NAME_OPERATOR(v_mul, *)
FBF_NAME_OPERATOR(v_div, /)
FBF_NAME_OPERATOR(v_and, &)
FBF_NAME_OPERATOR(v_or, |)
FBF_NAME_OPERATOR(v_eq, ==)
FBF_NAME_OPERATOR(v_lt, <)
FBF_NAME_OPERATOR(v_gt, >)
FBF_NAME_OPERATOR(v_le, <=)
FBF_NAME_OPERATOR(v_ge, >=)
#undef FBF_NAME_OPERATOR
#endif

// Where AVX2 is dispatched, few CPUs run the baseline. It then leaves all but the commonest cases to its
// general loops, which shortens the build.
#if !CV_AVX2 && (defined(FBF_DISPATCHES_AVX2) || (defined(CV_TRY_AVX2) && CV_TRY_AVX2))
constexpr bool kSpecialises = false;
#else
constexpr bool kSpecialises = true;
#endif

template <typename T>
using Vector = std::conditional_t<std::is_same_v<T, float>, v_float32, v_float64>;

template <typename T>
constexpr int kLanes = VTraits<Vector<T>>::max_nlanes;

inline v_float32 broadcast(float value)
{
    return vx_setall_f32(value);
}

inline v_float64 broadcast(double value)
{
    return vx_setall_f64(value);
}

template <typename T>
inline Vector<T> zero()
{
    return broadcast(T(0));
}

// The scalar v_transpose4x4 takes its first argument by a reference that is not constant.
template <typename V>
CV_ALWAYS_INLINE void transposeQuads(const V (&rows)[4], V (&columns)[4])
{
    V first = rows[0];
    v_transpose4x4(first, rows[1], rows[2], rows[3], columns[0], columns[1], columns[2],
                   columns[3]);
}

// Intel's cores split an instruction in two if its address has an index. This hides from the compiler
// how a pointer came about, so that it uses none.
template <typename T>
CV_ALWAYS_INLINE T* unindexed(T* pointer)
{
#if defined(__GNUC__) && defined(__AVX2__)
    __asm__("" : "+r"(pointer));
#endif
    return pointer;
}

// GCC would load a vector again for each use, which is slow where it crosses a cache line.
template <typename V>
CV_ALWAYS_INLINE V inRegister(V vector)
{
#if defined(__GNUC__) && CV_AVX2 && (CV_SIMD256 || CV_SIMD512)
    __asm__("" : "+v"(vector.val));
#endif
    return vector;
}

// Lists `first` plus the number of each lane that is set, and returns how many there are. It writes
// one entry more.
template <typename V>
inline int listLanes(const V& mask, int first, int* list)
{
    typename VTraits<V>::lane_type flags[VTraits<V>::max_nlanes];
    v_store(flags, mask);
    int count = 0;
    for (const auto flag : flags)
    {
        list[count] = first++;
        count += flag == 0 ? 0 : 1;
    }
    return count;
}

// Adding this to a small number rounds it to an integer, which is left in the lowest bits.
template <typename T>
constexpr T kRounder = T(std::is_same_v<T, float> ? 0x1.8p23 : 0x1.8p52);

template <typename T, size_t Count>
inline Vector<T> polynomial(const Vector<T>& x, const T (&highestFirst)[Count])
{
    Vector<T> sum = broadcast(highestFirst[0]);
    for (size_t i = 1; i < Count; ++i)
        sum = v_fma(sum, x, broadcast(highestFirst[i]));
    return sum;
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
