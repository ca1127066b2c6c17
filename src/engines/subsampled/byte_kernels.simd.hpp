// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/byte_kernels.hpp"

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY
#include "engines/subsampled/byte_combs.simd.inl.hpp"
#include "engines/subsampled/byte_patterns.simd.inl.hpp"
#endif

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

ByteKernels byteKernels(const ByteShape& shape);

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

// planes[j * stride + i] = values[i * ways + j] + shift, for a count of 16 or more. Wider vectors
// would gain little, as their shuffles do not cross 16 bytes.
template <size_t... Way>
void deinterleave(const schar* values, int count, schar shift, schar* planes, ptrdiff_t stride,
                  std::index_sequence<Way...> ways)
{
    CV_DbgAssert(count >= 16);
    for (int block = 0; block < count; block += 16)
    {
        const ptrdiff_t i = block < count - 16 ? block : count - 16;
        v_int8x16 parts[ways.size()];
        v_load_deinterleave(values + i * ways.size(), parts[Way]...);
        (v_store(planes + ptrdiff_t{Way} * stride + i, v_add_wrap(parts[Way], v_setall_s8(shift))),
         ...);
    }
}

template <int Channels>
void split(const uchar* pixels, int count, schar* planes, ptrdiff_t stride)
{
    if (count >= 16)
        return deinterleave(reinterpret_cast<const schar*>(pixels), count, -128, planes, stride,
                            std::make_index_sequence<Channels>());
    for (int i = 0; i < count * Channels; ++i)
        planes[i % Channels * stride + i / Channels] = static_cast<schar>(pixels[i] - 128);
}

void deal(const schar* values, int ways, int count, schar* phases)
{
    CV_DbgAssert(ways == 2 || ways == 4);
    if (ways == 2)
        return deinterleave(values, count, 0, phases, count, std::make_index_sequence<2>());
    deinterleave(values, count, 0, phases, count, std::make_index_sequence<4>());
}

template <int Channels, bool HasMissing>
ByteKernels kernelsFor(const ByteShape& shape)
{
    return {split<Channels>, deal,
            shape.quarteredPatterns ? sampleSegment<Channels, true, HasMissing>
                                    : sampleSegment<Channels, false, HasMissing>,
            shape.quarteredCombs ? resamplePixel<CoarseSums<Channels, true, HasMissing>>
                                 : resamplePixel<CoarseSums<Channels, false, HasMissing>>,
            resamplePixel<FineSums<Channels, HasMissing>>};
}

} // namespace

// NOLINTNEXTLINE(misc-definitions-in-headers): each instruction set includes this once
ByteKernels byteKernels(const ByteShape& shape)
{
    CV_DbgAssert(shape.channels == 3 || shape.channels == 4);
    if (shape.channels == 3)
        return (shape.hasMissing ? kernelsFor<3, true> : kernelsFor<3, false>)(shape);
    return (shape.hasMissing ? kernelsFor<4, true> : kernelsFor<4, false>)(shape);
}

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
