// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_BYTE_WEIGHT_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_BYTE_WEIGHT_SIMD_INL_HPP

#include "engines/subsampled/byte_lanes.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

// The weights of a vector of neighbours, from one shuffle of their tables.
template <int Channels, bool Quartered, bool HasMissing>
class ByteWeight
{
public:
    explicit ByteWeight(int inverseStep) : steps_(inverseStep) {}

    // load(plane) gives the neighbours. `values` become their differences from the centres or, where
    // distances are quartered and a difference with a weight may not fit in a byte, the neighbours.
    template <typename Load>
    CV_ALWAYS_INLINE Bytes operator()(const Load& load, const Bytes& tables, const Bytes& biases,
                                      SignedBytes (&values)[Channels]) const
    {
        Bytes parts[4] = {repeated(0), repeated(0), repeated(0), repeated(0)};
        for (int c = 0; c < Channels; ++c)
        {
            const SignedBytes neighbour = Quartered ? inRegister(load(c)) : load(c);
            values[c] = Quartered ? neighbour : v_sub(neighbour, centres[c]);
            parts[c] = Quartered ? distanceOf(neighbour, centres[c]) : v_abs(values[c]);
        }
        Bytes distance = biases;
        if constexpr (Quartered)
            distance =
                v_add(distance, meanOf(meanOf(parts[0], parts[1]), meanOf(parts[2], parts[3])));
        else
            for (int c = 0; c < Channels; ++c)
                distance = v_add(distance, parts[c]);
        if constexpr (HasMissing)
            distance = v_or(distance, v_reinterpret_as_u8(load(Channels)));
        return lookUp(tables, steps_.of(distance));
    }

    SignedBytes centres[Channels];

private:
    Steps steps_;
};

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
