// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SUPPORT_WASM_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_SUPPORT_WASM_SIMD_INL_HPP

// A part of simd.hpp. OpenCV's intrinsics for WebAssembly follow a draft of its SIMD, and spell out at
// length what are now single instructions. These take their place in the kernels.

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

namespace wasm {

#define FBF_UNARY(Result, name, V, instruction)                                                    \
    inline Result name(const V& a)                                                                 \
    {                                                                                              \
        return Result(instruction(a.val));                                                         \
    }
FBF_UNARY(v_uint8, v_abs, v_int8, wasm_i8x16_abs)
FBF_UNARY(v_uint16, v_abs, v_int16, wasm_i16x8_abs)
FBF_UNARY(v_uint16, v_expand_low, v_uint8, wasm_u16x8_extend_low_u8x16)
FBF_UNARY(v_uint16, v_expand_high, v_uint8, wasm_u16x8_extend_high_u8x16)
#undef FBF_UNARY

// The operands may be swapped, which gives the floats' minimum and maximum the meaning of x86's.
#define FBF_BINARY(Result, name, V, instruction, first, second)                                    \
    inline Result name(const V& a, const V& b)                                                     \
    {                                                                                              \
        return Result(instruction((first).val, (second).val));                                     \
    }
FBF_BINARY(v_float32, v_min, v_float32, wasm_f32x4_pmin, b, a)
FBF_BINARY(v_float32, v_max, v_float32, wasm_f32x4_pmax, b, a)
FBF_BINARY(v_uint8, v_min, v_uint8, wasm_u8x16_min, a, b)
FBF_BINARY(v_uint8, v_max, v_uint8, wasm_u8x16_max, a, b)
FBF_BINARY(v_int8, v_min, v_int8, wasm_i8x16_min, a, b)
FBF_BINARY(v_int8, v_max, v_int8, wasm_i8x16_max, a, b)
FBF_BINARY(v_uint16, v_min, v_uint16, wasm_u16x8_min, a, b)
FBF_BINARY(v_uint16, v_max, v_uint16, wasm_u16x8_max, a, b)
FBF_BINARY(v_int16, v_min, v_int16, wasm_i16x8_min, a, b)
FBF_BINARY(v_int16, v_max, v_int16, wasm_i16x8_max, a, b)
FBF_BINARY(v_int16, v_pack, v_int32, wasm_i16x8_narrow_i32x4, a, b)
FBF_BINARY(v_uint16, v_pack_u, v_int32, wasm_u16x8_narrow_i32x4, a, b)
FBF_BINARY(v_uint8, v_pack_u, v_int16, wasm_u8x16_narrow_i16x8, a, b)
#undef FBF_BINARY

inline v_int32 v_dotprod(const v_int16& a, const v_int16& b, const v_int32& sum)
{
    return v_int32(wasm_i32x4_add(wasm_i32x4_dot_i16x8(a.val, b.val), sum.val));
}

inline v_uint16 v_mul_hi(const v_uint16& a, const v_uint16& b)
{
    return v_uint16(wasm_i16x8_shuffle(wasm_u32x4_extmul_low_u16x8(a.val, b.val),
                                       wasm_u32x4_extmul_high_u16x8(a.val, b.val), 1, 3, 5, 7, 9,
                                       11, 13, 15));
}

inline v_int32 v_round(const v_float32& a)
{
    return v_int32(wasm_i32x4_trunc_sat_f32x4(wasm_f32x4_nearest(a.val)));
}

} // namespace wasm

// A function would only tie with OpenCV's, so each name becomes an object. It calls one of the above
// if that takes the arguments, and otherwise what they find for themselves.
#define FBF_REPLACE(name)                                                                          \
    namespace wasm {                                                                               \
    template <typename... V>                                                                       \
    inline auto either_##name(int, const V&... a) -> decltype(wasm::name(a...))                    \
    {                                                                                              \
        return wasm::name(a...);                                                                   \
    }                                                                                              \
    template <typename... V>                                                                       \
    inline auto either_##name(long, const V&... a)                                                 \
    {                                                                                              \
        return name(a...);                                                                         \
    }                                                                                              \
    }                                                                                              \
    constexpr auto name = [](const auto&... a) { return wasm::either_##name(0, a...); }
FBF_REPLACE(v_abs);
FBF_REPLACE(v_dotprod);
FBF_REPLACE(v_expand_high);
FBF_REPLACE(v_expand_low);
FBF_REPLACE(v_max);
FBF_REPLACE(v_min);
FBF_REPLACE(v_mul_hi);
FBF_REPLACE(v_pack);
FBF_REPLACE(v_pack_u);
FBF_REPLACE(v_round);
#undef FBF_REPLACE

// A pointer finds nothing for itself, so these hide OpenCV's, which load one lane at a time.
#define FBF_WIDENING_LOAD(Result, name, Value, instructions)                                       \
    inline Result name(const Value* values)                                                        \
    {                                                                                              \
        return Result(instructions);                                                               \
    }
FBF_WIDENING_LOAD(v_uint16, vx_load_expand, uchar, wasm_u16x8_load8x8(values))
FBF_WIDENING_LOAD(v_int16, vx_load_expand, schar, wasm_i16x8_load8x8(values))
FBF_WIDENING_LOAD(v_uint32, vx_load_expand, ushort, wasm_u32x4_load16x4(values))
FBF_WIDENING_LOAD(v_int32, vx_load_expand, short, wasm_i32x4_load16x4(values))
FBF_WIDENING_LOAD(
    v_uint32, vx_load_expand_q, uchar,
    wasm_u32x4_extend_low_u16x8(wasm_u16x8_extend_low_u8x16(wasm_v128_load32_zero(values))))
FBF_WIDENING_LOAD(
    v_int32, vx_load_expand_q, schar,
    wasm_i32x4_extend_low_i16x8(wasm_i16x8_extend_low_i8x16(wasm_v128_load32_zero(values))))
#undef FBF_WIDENING_LOAD

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
