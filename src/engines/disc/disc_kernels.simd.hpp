// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Also compiled for AVX-512.

#include "engines/disc/disc_kernels.hpp"
#include "rows/pixels.hpp"
#include "support/sincos.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <typename T>
DiscKernels<T> discKernels();

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

// A multiply-add takes four cycles and two can start in each, so sums advance several at a time.
constexpr int kChains = 4;

template <typename T>
void makeTerms(const TermRow<T>& shared, T* terms)
{
    const TermRow<T> row = shared;
    const Vector<T> rounder = broadcast(kRounder<T>);
    for (int x = 0; x < row.held; x += kLanes<T>)
    {
        const Vector<T> guide = vx_load(row.guide + x);
        const Vector<T> turns =
            v_mul(v_sub(guide, broadcast(row.middle)), broadcast(row.turnsPerUnit));
        Vector<T> sine;
        Vector<T> cosine;
        sinCosOfTurns<T>(v_sub(turns, v_sub(v_add(turns, rounder), rounder)), sine, cosine);
        if (row.hasMissing)
        {
            const Vector<T> present = v_lt(guide, broadcast(kMissing<T>));
            sine = v_and(present, sine);
            cosine = v_and(present, cosine);
        }
        v_store(terms + x, cosine);
        v_store(terms + row.held + x, sine);
    }
}

template <typename T>
void multiply(const T* terms, const T* values, T middle, T weight, int held, bool adds, T* products)
{
    for (int x = 0; x < held; x += kLanes<T>)
    {
        Vector<T> factor = broadcast(weight);
        if (values != nullptr)
            factor = v_mul(factor, v_sub(vx_load(values + x), broadcast(middle)));
        for (const int at : {x, held + x})
            v_store(products + at,
                    v_fma(vx_load(terms + at), factor, adds ? vx_load(products + at) : zero<T>()));
    }
}

template <typename T>
void sumColumns(const DiscShape<T>& shared, const T* const* rows, int count, T* columns)
{
    const DiscShape<T> shape = shared;
    const T* const* centre = rows + shape.radius;
    for (ptrdiff_t x = 0; x < count; x += kChains * kLanes<T>)
    {
        Vector<T> sums[kChains];
        for (int i = 0; i < kChains; ++i)
            sums[i] = vx_load(*centre + x + i * kLanes<T>);
        for (ptrdiff_t height = 0;;)
        {
            if (const ptrdiff_t row = shape.rowOfHeight[height]; row >= 0)
                for (int i = 0; i < kChains; ++i)
                    v_store(columns + row + x + i * kLanes<T>, sums[i]);
            if (++height > shape.radius)
                break;
            const T* above = unindexed(centre[-height] + x);
            const T* below = unindexed(centre[height] + x);
            const Vector<T> weight = broadcast(shape.weights[height]);
            for (int i = 0; i < kChains; ++i)
                sums[i] =
                    v_fma(v_add(vx_load(above + i * kLanes<T>), vx_load(below + i * kLanes<T>)),
                          weight, sums[i]);
        }
    }
}

// cos(b - a) = cos b cos a + sin b sin a, and sin(b - a) = sin b cos a - cos b sin a.
template <typename T>
CV_ALWAYS_INLINE void combine(const HarmonicSums<T>& sums, int held, ptrdiff_t x,
                              const Vector<T>& cosines, const Vector<T>& sines)
{
    const Vector<T> cosine = vx_load(sums.centres + x);
    const Vector<T> sine = vx_load(sums.centres + held + x);
    v_store(sums.kernelSums + x, v_fma(v_fma(cosines, cosine, v_mul(sines, sine)),
                                       broadcast(sums.kernelFactor), vx_load(sums.kernelSums + x)));
    if (sums.momentSums != nullptr)
        v_store(sums.momentSums + x,
                v_fma(v_sub(v_mul(sines, cosine), v_mul(cosines, sine)),
                      broadcast(sums.momentFactor), vx_load(sums.momentSums + x)));
}

template <typename T>
void sumAcross(const DiscShape<T>& sharedShape, const T* columns, int held, int count,
               const HarmonicSums<T>& sharedSums)
{
    constexpr int kVectors = kChains / 2;
    const DiscShape<T> shape = sharedShape;
    const HarmonicSums<T> sums = sharedSums;
    for (ptrdiff_t x = 0; x < count; x += kVectors * kLanes<T>)
    {
        const T* first = columns + shape.radius + x;
        Vector<T> blurred[2][kVectors]; // the cosines and the sines
        for (ptrdiff_t term = 0; term < 2; ++term)
            for (int i = 0; i < kVectors; ++i)
                blurred[term][i] =
                    vx_load(first + shape.rowOfColumn[0] + term * held + i * kLanes<T>);
        for (ptrdiff_t dx = 1; dx <= shape.radius; ++dx)
        {
            const Vector<T> weight = broadcast(shape.weights[dx]);
            for (ptrdiff_t term = 0; term < 2; ++term)
            {
                const T* row = first + shape.rowOfColumn[dx] + term * held;
                const T* right = unindexed(row + dx);
                for (int i = 0; i < kVectors; ++i)
                    blurred[term][i] = v_fma(
                        v_add(vx_load(row - dx + i * kLanes<T>), vx_load(right + i * kLanes<T>)),
                        weight, blurred[term][i]);
            }
        }
        for (int i = 0; i < kVectors; ++i)
            combine(sums, held, x + i * kLanes<T>, blurred[0][i], blurred[1][i]);
    }
}

template <typename T>
int divide(const T* guide, const T* weights, const T* sums, const T* source, T middle, T floor,
           T slope, int count, T* changes, int* doubtful)
{
    int doubts = 0;
    for (int x = 0; x < count; x += kLanes<T>)
    {
        const Vector<T> weight = vx_load(weights + x);
        Vector<T> change = v_div(vx_load(sums + x), v_max(weight, broadcast(floor)));
        if (source != nullptr)
            change = v_sub(change, v_sub(vx_load(source + x), broadcast(middle)));
        const Vector<T> present = v_lt(vx_load(guide + x), broadcast(kMissing<T>));
        v_store(changes + x, v_and(present, change));
        const Vector<T> doubt =
            v_and(present, v_le(weight, v_fma(v_abs(change), broadcast(slope), broadcast(floor))));
        if (v_check_any(doubt))
            doubts += listLanes(doubt, x, doubtful + doubts);
    }
    return doubts;
}

} // namespace

template <typename T>
DiscKernels<T> discKernels()
{
    return {makeTerms<T>, multiply<T>, sumColumns<T>, sumAcross<T>, divide<T>};
}

template DiscKernels<float> discKernels();
template DiscKernels<double> discKernels();

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
