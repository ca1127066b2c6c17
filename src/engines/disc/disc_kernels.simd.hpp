// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/disc/fixed_kernels.simd.inl.hpp"
#include "engines/disc/sums.simd.inl.hpp"
#include "rows/pixels.hpp"
#include "support/sincos.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <typename T>
DiscKernels<T> discKernels();
FixedDiscKernels fixedDiscKernels();

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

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

// NOLINTNEXTLINE(misc-definitions-in-headers): each instruction set includes this once
FixedDiscKernels fixedDiscKernels()
{
    return {makePhases, makeFixedTerms, sumColumns<short>, sumAcross<short>, divideFixed};
}

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
