// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_RANGE_WEIGHTS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_RANGE_WEIGHTS_HPP

// The range kernels in vector form. Each takes a distance, or its square, already multiplied by
// kRate / width, and returns kernel * 2^-decay. A far neighbour gets a weight of exactly zero, so that
// neither an outlier nor a missing pixel can leak into a sum, and no weight is denormal.

#include "engines/tap_kernels.hpp"
#include "support/simd.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

constexpr int kLastDecay = 60;
constexpr double kLastWeight = 0x1p-60;

// 2^fraction, from -1/2 to 1/2, and exactly 1 at 0.
template <typename T, Precision P>
inline Vector<T> powerOfFraction(const Vector<T>& fraction)
{
    if constexpr (std::is_same_v<T, double>)
    {
        constexpr double taylor[] = {1 / 39916800., 1 / 3628800., 1 / 362880., 1 / 40320.,
                                     1 / 5040.,     1 / 720.,     1 / 120.,    1 / 24.,
                                     1 / 6.,        1 / 2.,       1,           1};
        return polynomial(v_mul(fraction, broadcast(CV_LOG2)), taylor);
    }
    else if constexpr (P == Precision::Fine)
    {
        constexpr float minimax[] = {5.50089308e-2F, 2.42210984e-1F, 6.93282930e-1F, 1};
        return polynomial(fraction, minimax);
    }
    else
    {
        constexpr float minimax[] = {1.32647273e-3F, 9.67151305e-3F, 5.55073375e-2F,
                                     2.40222421e-1F, 6.93146978e-1F, 1};
        return polynomial(fraction, minimax);
    }
}

template <typename T, Precision P>
inline Vector<T> weightOfDecay(const Vector<T>& unlimited)
{
    constexpr int kBias = std::numeric_limits<T>::max_exponent - 1;
    const Vector<T> decay = v_min(unlimited, broadcast(T(kLastDecay)));
    if constexpr (P == Precision::Rough)
    {
        // From 256 to 512 a float is fixed-point. Shifted into the exponent, its fraction interpolates
        // between powers of two, and the last bit of the old exponent becomes a minus sign.
        const v_int32 fixed = v_reinterpret_as_s32(v_sub(broadcast(T(256 + kBias)), decay));
        return v_sub(broadcast(T(-kLastWeight)), v_reinterpret_as_f32(v_shl<8>(fixed)));
    }
    else
    {
        const Vector<T> rounder = broadcast(kRounder<T> + kBias);
        const Vector<T> exponent = v_sub(rounder, decay);
        const Vector<T> fraction = v_sub(v_sub(rounder, exponent), decay);
        Vector<T> power;
        if constexpr (std::is_same_v<T, float>)
            power = v_reinterpret_as_f32(v_shl<23>(v_reinterpret_as_s32(exponent)));
        else
            power = v_reinterpret_as_f64(v_shl<52>(v_reinterpret_as_u64(exponent)));
        return v_fma(powerOfFraction<T, P>(fraction), power, broadcast(T(-kLastWeight)));
    }
}

template <typename T, Precision P>
struct GaussianWeight
{
    static constexpr double kRate = 0.8493218002880191; // sqrt(log2(e) / 2)

    static Vector<T> ofDistance(const Weighing<T>&, const Vector<T>& distance,
                                const Vector<T>& decay)
    {
        return weightOfDecay<T, P>(v_fma(distance, distance, decay));
    }

    static Vector<T> ofSquare(const Weighing<T>&, const Vector<T>& square, const Vector<T>& decay)
    {
        return weightOfDecay<T, P>(v_add(square, decay));
    }
};

// The rarer kernels share one loop, and branch in it.
template <typename T>
struct OtherWeight
{
    static constexpr double kRate = 1;

    static Vector<T> ofDistance(const Weighing<T>& weighing, const Vector<T>& signedDistance,
                                const Vector<T>& decay)
    {
        const Vector<T> distance = v_abs(signedDistance);
        if (weighing.shape.kernel == FBF_RANGE_EXPONENTIAL)
            return weightOfDecay<T, Precision::Full>(
                v_fma(distance, broadcast(T(1 / CV_LOG2)), decay));
        const Vector<T> range =
            weighing.shape.kernel == FBF_RANGE_TUKEY ? tukey(distance) : lookUp(weighing, distance);
        return v_mul(range, weightOfDecay<T, Precision::Full>(decay));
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
