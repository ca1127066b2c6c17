// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SUPPORT_DOUBLES_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_SUPPORT_DOUBLES_SIMD_INL_HPP

// A part of simd.hpp, for targets on which OpenCV has vectors of all but doubles. These are the
// compiler's own: real ones in WebAssembly, and pairs of scalars on 32-bit ARM.

#include <cstring>

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

// A call finds these functions by its arguments, so they hide none of OpenCV's.
namespace doubles {

using Values = double __attribute__((vector_size(16)));
using Bits = decltype(Values() < Values());

struct Pair
{
    using lane_type = double;
    static constexpr int nlanes = 2;
    Values val;
};

template <typename To, typename From>
inline To sameBits(const From& from)
{
    static_assert(sizeof(To) == sizeof(From));
    To to;
    std::memcpy(static_cast<void*>(&to), &from, sizeof(to));
    return to;
}

#define FBF_ON_DOUBLES(name, Operand, op)                                                          \
    inline Pair name(const Pair& a, const Pair& b)                                                 \
    {                                                                                              \
        return sameBits<Pair>(sameBits<Operand>(a) op sameBits<Operand>(b));                       \
    }
FBF_ON_DOUBLES(v_add, Values, +)
FBF_ON_DOUBLES(v_sub, Values, -)
FBF_ON_DOUBLES(v_mul, Values, *)
FBF_ON_DOUBLES(v_div, Values, /)
FBF_ON_DOUBLES(v_eq, Values, ==)
FBF_ON_DOUBLES(v_lt, Values, <)
FBF_ON_DOUBLES(v_gt, Values, >)
FBF_ON_DOUBLES(v_le, Values, <=)
FBF_ON_DOUBLES(v_ge, Values, >=)
FBF_ON_DOUBLES(v_and, Bits, &)
FBF_ON_DOUBLES(v_or, Bits, |)
#undef FBF_ON_DOUBLES

inline Pair v_fma(const Pair& a, const Pair& b, const Pair& c)
{
    return {a.val * b.val + c.val};
}

inline Pair v_select(const Pair& mask, const Pair& a, const Pair& b)
{
    const auto bits = sameBits<Bits>(mask);
    return sameBits<Pair>((bits & sameBits<Bits>(a)) | (~bits & sameBits<Bits>(b)));
}

inline Pair v_min(const Pair& a, const Pair& b)
{
    return {a.val < b.val ? a.val : b.val};
}

inline Pair v_max(const Pair& a, const Pair& b)
{
    return {a.val > b.val ? a.val : b.val};
}

inline Pair v_abs(const Pair& a)
{
    return {Values{std::abs(a.val[0]), std::abs(a.val[1])}};
}

inline Pair v_sqrt(const Pair& a)
{
    return {Values{std::sqrt(a.val[0]), std::sqrt(a.val[1])}};
}

inline bool v_check_any(const Pair& mask)
{
    return std::signbit(mask.val[0]) || std::signbit(mask.val[1]);
}

inline bool v_check_all(const Pair& mask)
{
    return std::signbit(mask.val[0]) && std::signbit(mask.val[1]);
}

inline double v_reduce_sum(const Pair& a)
{
    return a.val[0] + a.val[1];
}

inline void v_store(double* values, const Pair& a)
{
    values[0] = a.val[0];
    values[1] = a.val[1];
}

template <typename... Pairs>
inline void v_store_interleave(double* values, const Pair& first, const Pairs&... others)
{
    for (int lane = 0; lane < 2; ++lane)
    {
        *values++ = first.val[lane];
        ((*values++ = others.val[lane]), ...);
    }
}

template <typename... Pairs>
inline void v_load_deinterleave(const double* values, Pair& first, Pairs&... others)
{
    constexpr int kWays = 1 + sizeof...(others);
    first.val = Values{values[0], values[kWays]};
    ((++values, others.val = Values{values[0], values[kWays]}), ...);
}

inline void v_zip(const Pair& a, const Pair& b, Pair& low, Pair& high)
{
    const Values firsts = {a.val[0], b.val[0]};
    high.val = Values{a.val[1], b.val[1]};
    low.val = firsts;
}

inline v_int32 v_round(const Pair& a)
{
    return {cvRound(a.val[0]), cvRound(a.val[1]), 0, 0};
}

inline v_float32 v_cvt_f32(const Pair& a, const Pair& b)
{
    return {static_cast<float>(a.val[0]), static_cast<float>(a.val[1]),
            static_cast<float>(b.val[0]), static_cast<float>(b.val[1])};
}

inline v_uint32 v_reinterpret_as_u32(const Pair& a)
{
    return sameBits<v_uint32>(a);
}

inline v_uint64 v_reinterpret_as_u64(const Pair& a)
{
    return sameBits<v_uint64>(a);
}

template <int First, typename V>
inline Pair widened(const V& narrow)
{
    typename V::lane_type lanes[4];
    cv::v_store(lanes, narrow);
    return {Values{static_cast<double>(lanes[First]), static_cast<double>(lanes[First + 1])}};
}

} // namespace doubles

using v_float64 = doubles::Pair;
using cv::vx_load;
using cv::vx_load_halves;

inline v_float64 vx_load(const double* values)
{
    return {doubles::Values{values[0], values[1]}};
}

inline v_float64 vx_load_halves(const double* low, const double* high)
{
    return {doubles::Values{*low, *high}};
}

inline v_float64 vx_setall_f64(double value)
{
    return {doubles::Values{value, value}};
}

// These take OpenCV's vectors. They are objects, as a function would only tie with OpenCV's own.
constexpr auto v_cvt_f64 = [](const auto& narrow) { return doubles::widened<0>(narrow); };
constexpr auto v_cvt_f64_high = [](const auto& narrow) { return doubles::widened<2>(narrow); };
constexpr auto v_reinterpret_as_f64 = [](const auto& a) { return doubles::sameBits<v_float64>(a); };

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
