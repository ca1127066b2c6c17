// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TAPS_RANGE_WEIGHTS_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TAPS_RANGE_WEIGHTS_SIMD_INL_HPP

// The range kernels in vector form. Each takes a distance, or its square, already multiplied by
// kRate / width, and decay + kDecayOffset. It returns kernel * 2^-decay. A far neighbour gets a weight
// of exactly zero, so that neither an outlier nor a missing pixel can leak into a sum, and no weight is
// denormal.

#include "engines/taps/tap_kernels.hpp"
#include "support/simd.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

// Doubles go further, since they serve where an outlier in a parent can outweigh a whole window.
template <typename T>
constexpr T kLastDecay = std::is_same_v<T, float> ? 60 : 400;
template <typename T>
constexpr T kLastWeight = T(std::is_same_v<T, float> ? 0x1p-60 : 0x1p-400);

// 2^fraction, from -1/2 to 1/2, and exactly 1 at 0.
template <typename T>
inline Vector<T> powerOfFraction(const Vector<T>& fraction)
{
    if constexpr (std::is_same_v<T, double>)
    {
        constexpr double taylor[] = {1 / 39916800., 1 / 3628800., 1 / 362880., 1 / 40320.,
                                     1 / 5040.,     1 / 720.,     1 / 120.,    1 / 24.,
                                     1 / 6.,        1 / 2.,       1,           1};
        return polynomial(v_mul(fraction, broadcast(CV_LOG2)), taylor);
    }
    else
    {
        constexpr float minimax[] = {1.32647273e-3F, 9.67151305e-3F, 5.55073375e-2F,
                                     2.40222421e-1F, 6.93146978e-1F, 1};
        return polynomial(fraction, minimax);
    }
}

template <typename T>
inline Vector<T> weightOfDecay(const Vector<T>& unlimited)
{
    const Vector<T> decay = v_min(unlimited, broadcast(kLastDecay<T>));
    const Vector<T> rounder = broadcast(kRounder<T> + (std::numeric_limits<T>::max_exponent - 1));
    const Vector<T> exponent = v_sub(rounder, decay);
    const Vector<T> fraction = v_sub(v_sub(rounder, exponent), decay);
    Vector<T> power;
    if constexpr (std::is_same_v<T, float>)
        power = v_reinterpret_as_f32(v_shl<23>(v_reinterpret_as_s32(exponent)));
    else
        power = v_reinterpret_as_f64(v_shl<52>(v_reinterpret_as_u64(exponent)));
    return v_fma(powerOfFraction<T>(fraction), power, broadcast(-kLastWeight<T>));
}

// From 256 to 512 a float is fixed-point. Shifted into the exponent, its fraction interpolates between
// powers of two, and the last bit of the old exponent becomes a minus sign.
constexpr float kFixedPointOne = 256 + 127;

constexpr float kHalfOctave = 181 / 256.0F;

// Takes decay - kFixedPointOne, and adds `base` at no cost. The weight itself stops at about kLastWeight.
inline v_float32 weightOfFixedPoint(const v_float32& unlimited, const v_float32& base)
{
    const v_float32 fixed = v_min(unlimited, broadcast(kLastDecay<float> - kFixedPointOne));
    const v_int32 negated = v_shl<8>(v_reinterpret_as_s32(fixed));
    // The same half an octave higher has its corners in between, and the sum is four times as close.
    const v_int32 higher = v_add(negated, vx_setall_s32(1 << 22));
    return v_fma(v_reinterpret_as_f32(higher), broadcast(-kHalfOctave),
                 v_sub(base, v_reinterpret_as_f32(negated)));
}

template <typename T, Precision P>
struct GaussianWeight
{
    static constexpr double kRate = 0.8493218002880191; // sqrt(log2(e) / 2)
    // The fraction centres the interpolation's error on zero.
    static constexpr T kDecayOffset = P == Precision::Full ? 0 : 1.0539F - kFixedPointOne;

    static Vector<T> ofDistance(const Weighing<T>&, const Vector<T>& distance,
                                const Vector<T>& decay)
    {
        return ofDecay(v_fma(distance, distance, decay));
    }

    static Vector<T> ofSquare(const Weighing<T>&, const Vector<T>& square, const Vector<T>& decay)
    {
        return ofDecay(v_add(square, decay));
    }

private:
    static Vector<T> ofDecay(const Vector<T>& decay)
    {
        if constexpr (P == Precision::Full)
            return weightOfDecay<T>(decay);
        else
            return weightOfFixedPoint(decay,
                                      broadcast(-kLastWeight<float> * (1 + 1.5F * kHalfOctave)));
    }
};

// The rarer kernels share one loop, and branch in it.
template <typename T>
struct OtherWeight
{
    static constexpr double kRate = 1;
    static constexpr T kDecayOffset = 0;

    static Vector<T> ofDistance(const Weighing<T>& weighing, const Vector<T>& signedDistance,
                                const Vector<T>& decay)
    {
        const Vector<T> distance = v_abs(signedDistance);
        if (weighing.shape.kernel == FBF_RANGE_EXPONENTIAL)
            return weightOfDecay<T>(v_fma(distance, broadcast(T(1 / CV_LOG2)), decay));
        const Vector<T> range =
            weighing.shape.kernel == FBF_RANGE_TUKEY ? tukey(distance) : lookUp(weighing, distance);
        return v_mul(range, weightOfDecay<T>(decay));
    }

    static Vector<T> ofSquare(const Weighing<T>& weighing, const Vector<T>& square,
                              const Vector<T>& decay)
    {
        return ofDistance(weighing, v_sqrt(square), decay);
    }

private:
    static Vector<T> tukey(const Vector<T>& distance)
    {
        const Vector<T> root = v_max(v_sub(broadcast(T(1)), v_mul(distance, distance)), zero<T>());
        return v_mul(root, root);
    }

    static Vector<T> lookUp(const Weighing<T>& weighing, const Vector<T>& distance)
    {
        T values[kLanes<T>];
        v_store(values, v_min(distance, broadcast(T(weighing.tableSize))));
        for (T& value : values)
        {
            const int index = static_cast<int>(value);
            const T* entry = weighing.table + index;
            value = entry[0] + (value - T(index)) * (entry[1] - entry[0]);
        }
        return vx_load(values);
    }
};

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
