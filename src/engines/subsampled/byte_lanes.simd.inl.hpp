// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_BYTE_LANES_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_BYTE_LANES_SIMD_INL_HPP

// Operations on bytes that the universal intrinsics lack. Each works within 16 bytes, as x86 does.
//
// A phase has 32 pixels. A vector of 64 bytes takes them for two taps at once. A comb has 16 samples.

#include "engines/subsampled/byte_kernels.hpp"
#include "support/fixed_point.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

#if CV_SIMD512

using Bytes = v_uint8x64;
using SignedBytes = v_int8x64;
using Shorts = v_int16x32;

CV_ALWAYS_INLINE Bytes repeated(unsigned fourBytes)
{
    return v_reinterpret_as_u8(v512_setall_u32(fourBytes));
}

CV_ALWAYS_INLINE SignedBytes loadCentres(const schar* values)
{
    return v512_load_halves(values, values);
}

CV_ALWAYS_INLINE SignedBytes loadTaps(const schar* values, const ByteTap* taps, ptrdiff_t phase)
{
    return v512_load_halves(values + taps[0].offsets[phase], values + taps[1].offsets[phase]);
}

CV_ALWAYS_INLINE SignedBytes loadCombs(const schar* values, const int* offsets)
{
    __m512i combs = _mm512_castsi128_si512(v_load(values + offsets[0]).val);
    combs = _mm512_inserti32x4(combs, v_load(values + offsets[1]).val, 1);
    combs = _mm512_inserti32x4(combs, v_load(values + offsets[2]).val, 2);
    return SignedBytes(_mm512_inserti32x4(combs, v_load(values + offsets[3]).val, 3));
}

CV_ALWAYS_INLINE Bytes loadBytes(const void* values)
{
    return v512_load(static_cast<const uchar*>(values));
}

CV_ALWAYS_INLINE Bytes loadTables(const ByteTap* taps)
{
    const __m512i first = _mm512_broadcast_i32x4(v_load(taps[0].weights).val);
    return Bytes(_mm512_mask_broadcast_i32x4(first, 0xFF00, v_load(taps[1].weights).val));
}

CV_ALWAYS_INLINE Bytes lookUp(const Bytes& tables, const Bytes& indices)
{
    return Bytes(_mm512_shuffle_epi8(tables.val, indices.val));
}

template <typename V>
CV_ALWAYS_INLINE void zip(const V& a, const V& b, V (&pairs)[2])
{
    pairs[0] = V(_mm512_unpacklo_epi8(a.val, b.val));
    pairs[1] = V(_mm512_unpackhi_epi8(a.val, b.val));
}

CV_ALWAYS_INLINE Shorts dotPairs(const Bytes& weights, const SignedBytes& values)
{
    return Shorts(_mm512_maddubs_epi16(weights.val, values.val));
}

CV_ALWAYS_INLINE Bytes meanOf(const Bytes& a, const Bytes& b)
{
    return Bytes(_mm512_avg_epu8(a.val, b.val));
}

#elif CV_SIMD256 && CV_AVX2

using Bytes = v_uint8x32;
using SignedBytes = v_int8x32;
using Shorts = v_int16x16;

CV_ALWAYS_INLINE Bytes repeated(unsigned fourBytes)
{
    return v_reinterpret_as_u8(v256_setall_u32(fourBytes));
}

CV_ALWAYS_INLINE SignedBytes loadCentres(const schar* values)
{
    return v256_load(values);
}

CV_ALWAYS_INLINE SignedBytes loadTaps(const schar* values, const ByteTap* taps, ptrdiff_t phase)
{
    return v256_load(values + taps->offsets[phase]);
}

CV_ALWAYS_INLINE SignedBytes loadCombs(const schar* values, const int* offsets)
{
    return v256_load_halves(values + offsets[0], values + offsets[1]);
}

CV_ALWAYS_INLINE Bytes loadBytes(const void* values)
{
    return v256_load(static_cast<const uchar*>(values));
}

CV_ALWAYS_INLINE Bytes loadTables(const ByteTap* taps)
{
    return Bytes(_mm256_broadcastsi128_si256(v_load(taps->weights).val));
}

CV_ALWAYS_INLINE Bytes lookUp(const Bytes& tables, const Bytes& indices)
{
    return Bytes(_mm256_shuffle_epi8(tables.val, indices.val));
}

template <typename V>
CV_ALWAYS_INLINE void zip(const V& a, const V& b, V (&pairs)[2])
{
    pairs[0] = V(_mm256_unpacklo_epi8(a.val, b.val));
    pairs[1] = V(_mm256_unpackhi_epi8(a.val, b.val));
}

CV_ALWAYS_INLINE Shorts dotPairs(const Bytes& weights, const SignedBytes& values)
{
    return Shorts(_mm256_maddubs_epi16(weights.val, values.val));
}

CV_ALWAYS_INLINE Bytes meanOf(const Bytes& a, const Bytes& b)
{
    return Bytes(_mm256_avg_epu8(a.val, b.val));
}

#else

using Bytes = v_uint8x16;
using SignedBytes = v_int8x16;
using Shorts = v_int16x8;

CV_ALWAYS_INLINE Bytes repeated(unsigned fourBytes)
{
    return v_reinterpret_as_u8(v_setall_u32(fourBytes));
}

// The same pixels for each tap of a vector.
CV_ALWAYS_INLINE SignedBytes loadCentres(const schar* values)
{
    return v_load(values);
}

CV_ALWAYS_INLINE SignedBytes loadTaps(const schar* values, const ByteTap* taps, ptrdiff_t phase)
{
    return v_load(values + taps->offsets[phase]);
}

CV_ALWAYS_INLINE SignedBytes loadCombs(const schar* values, const int* offsets)
{
    return v_load(values + offsets[0]);
}

CV_ALWAYS_INLINE Bytes loadBytes(const void* values)
{
    return v_load(static_cast<const uchar*>(values));
}

CV_ALWAYS_INLINE Bytes loadTables(const ByteTap* taps)
{
    return v_load(taps->weights);
}

// The indices must be under kTableSize.
CV_ALWAYS_INLINE Bytes lookUp(const Bytes& tables, const Bytes& indices)
{
#if CV_SSSE3 && !CV_SIMD128_CPP
    return Bytes(_mm_shuffle_epi8(tables.val, indices.val));
#elif CV_NEON && CV_SIMD128_64F && !CV_SIMD128_CPP
    return Bytes(vqtbl1q_u8(tables.val, indices.val));
#elif CV_NEON && !CV_SIMD128_CPP
    const uint8x8x2_t halves = {{vget_low_u8(tables.val), vget_high_u8(tables.val)}};
    return Bytes(vcombine_u8(vtbl2_u8(halves, vget_low_u8(indices.val)),
                             vtbl2_u8(halves, vget_high_u8(indices.val))));
#elif CV_WASM_SIMD && !CV_SIMD128_CPP
    return Bytes(wasm_i8x16_swizzle(tables.val, indices.val));
#else
    uchar table[kTableSize];
    uchar bytes[kTableSize];
    v_store(table, tables);
    v_store(bytes, indices);
    for (uchar& byte : bytes)
        byte = table[byte];
    return v_load(bytes);
#endif
}

// Alternates the bytes of a and b: the first 8 of each 16, and then the last 8.
template <typename V>
CV_ALWAYS_INLINE void zip(const V& a, const V& b, V (&pairs)[2])
{
    v_zip(a, b, pairs[0], pairs[1]);
}

// The sum of the products of each two bytes. The weights must be under 128.
CV_ALWAYS_INLINE Shorts dotPairs(const Bytes& weights, const SignedBytes& values)
{
#if CV_SSSE3 && !CV_SIMD128_CPP
    return Shorts(_mm_maddubs_epi16(weights.val, values.val));
#elif CV_NEON && CV_SIMD128_64F && !CV_SIMD128_CPP
    const int8x16_t small = vreinterpretq_s8_u8(weights.val);
    return Shorts(vpaddq_s16(vmull_s8(vget_low_s8(small), vget_low_s8(values.val)),
                             vmull_high_s8(small, values.val)));
#else
    const Shorts a = v_reinterpret_as_s16(weights);
    const Shorts b = v_reinterpret_as_s16(values);
    return v_add_wrap(v_mul_wrap(v_shr<8>(a), v_shr<8>(b)),
                      v_mul_wrap(v_and(a, v_setall_s16(255)), v_shr<8>(v_shl<8>(b))));
#endif
}

// (a + b + 1) / 2
CV_ALWAYS_INLINE Bytes meanOf(const Bytes& a, const Bytes& b)
{
#if CV_SSE2 && !CV_SIMD128_CPP
    return Bytes(_mm_avg_epu8(a.val, b.val));
#elif CV_NEON && !CV_SIMD128_CPP
    return Bytes(vrhaddq_u8(a.val, b.val));
#elif CV_WASM_SIMD && !CV_SIMD128_CPP
    return Bytes(wasm_u8x16_avgr(a.val, b.val));
#else
    const Bytes either = v_or(a, b);
    const v_uint16x8 differing = v_reinterpret_as_u16(v_sub(either, v_and(a, b)));
    return v_sub(either, v_and(v_reinterpret_as_u8(v_shr<1>(differing)), v_setall_u8(127)));
#endif
}

#endif

constexpr int kPhasePixels = kByteSegment / kPhases;
constexpr int kByteLanes = VTraits<Bytes>::max_nlanes;
constexpr int kTapsPerVector = kByteLanes > kPhasePixels ? 2 : 1;

CV_ALWAYS_INLINE Shorts repeatedShort(int value)
{
    return v_reinterpret_as_s16(repeated(static_cast<unsigned>(value) * 0x10001U));
}

#if CV_NEON && !CV_SIMD128_CPP

// The weights of two vectors of taps, each under 128. Sums are in the order that zip() leaves.
class WeightPair
{
public:
    CV_ALWAYS_INLINE WeightPair(const Bytes& first, const Bytes& second)
        : first_(vreinterpretq_s8_u8(first.val)), second_(vreinterpretq_s8_u8(second.val))
    {
    }

    CV_ALWAYS_INLINE void addProducts(const SignedBytes& first, const SignedBytes& second,
                                      Shorts (&sums)[2]) const
    {
        const auto add = [&](int8x16_t weights, int8x16_t values) {
            sums[0].val = vmlal_s8(sums[0].val, vget_low_s8(weights), vget_low_s8(values));
#if CV_SIMD128_64F
            sums[1].val = vmlal_high_s8(sums[1].val, weights, values);
#else
            sums[1].val = vmlal_s8(sums[1].val, vget_high_s8(weights), vget_high_s8(values));
#endif
        };
        add(first_, first.val);
        add(second_, second.val);
    }

    CV_ALWAYS_INLINE void addWeights(Shorts (&sums)[2]) const
    {
        const uint8x16_t both = vreinterpretq_u8_s8(vaddq_s8(first_, second_));
        const auto add = [](Shorts& sum, uint8x8_t half) {
            sum.val = vreinterpretq_s16_u16(vaddw_u8(vreinterpretq_u16_s16(sum.val), half));
        };
        add(sums[0], vget_low_u8(both));
        add(sums[1], vget_high_u8(both));
    }

private:
    int8x16_t first_;
    int8x16_t second_;
};

CV_ALWAYS_INLINE Bytes distanceOf(const SignedBytes& a, const SignedBytes& b)
{
    return v_absdiff(a, b);
}

// The number of the step that each distance is in, modulo kTableSize.
class Steps
{
public:
    explicit Steps(int inverseStep)
        : shift_(vdupq_n_s8(static_cast<schar>(trailingZeros32(inverseStep) - 16)))
    {
    }

    CV_ALWAYS_INLINE Bytes of(const Bytes& distances) const
    {
        return v_and(Bytes(vshlq_u8(distances.val, shift_)), repeated(0x0F0F0F0F));
    }

private:
    int8x16_t shift_;
};

#else

class WeightPair
{
public:
    CV_ALWAYS_INLINE WeightPair(const Bytes& first, const Bytes& second)
    {
        zip(first, second, weights_);
    }

    CV_ALWAYS_INLINE void addProducts(const SignedBytes& first, const SignedBytes& second,
                                      Shorts (&sums)[2]) const
    {
        SignedBytes values[2];
        zip(first, second, values);
        add(values, sums);
    }

    CV_ALWAYS_INLINE void addWeights(Shorts (&sums)[2]) const
    {
        const SignedBytes ones = v_reinterpret_as_s8(repeated(0x01010101));
        add({ones, ones}, sums);
    }

private:
    CV_ALWAYS_INLINE void add(const SignedBytes (&values)[2], Shorts (&sums)[2]) const
    {
        for (int half = 0; half < 2; ++half)
            sums[half] = inRegister(v_add_wrap(sums[half], dotPairs(weights_[half], values[half])));
    }

    Bytes weights_[2];
};

CV_ALWAYS_INLINE Bytes distanceOf(const SignedBytes& a, const SignedBytes& b)
{
    return v_reinterpret_as_u8(v_sub_wrap(v_max(a, b), v_min(a, b)));
}

// x86 shifts no bytes, and a multiplication shifts by a variable count the quickest.
class Steps
{
public:
    explicit Steps(int inverseStep) : inverseStep_(v_reinterpret_as_u16(repeatedShort(inverseStep)))
    {
    }

    CV_ALWAYS_INLINE Bytes of(const Bytes& distances) const
    {
        const auto shifted = v_mul_hi(v_reinterpret_as_u16(distances), inverseStep_);
        return v_and(v_reinterpret_as_u8(shifted), repeated(0x0F0F0F0F));
    }

private:
    decltype(v_reinterpret_as_u16(Bytes())) inverseStep_;
};

#endif

// totals += values * scale / 2^15, rounded
CV_ALWAYS_INLINE void addScaled(const Shorts& values, const Shorts& scale, short* totals)
{
#if CV_SIMD256 && !CV_AVX2
    // This target has wider vectors than the ones here.
    const Shorts halved = v_mul_hi(values, scale);
    v_store(totals, v_add(v_load(totals), v_add(v_add(halved, halved), v_setall_s16(1))));
#else
    v_store(totals, v_add(vx_load(totals), multiplyRounded(values, scale)));
#endif
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
