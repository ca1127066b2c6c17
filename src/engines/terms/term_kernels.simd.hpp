// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/terms/term_kernels.hpp"
#include "rows/pixels.hpp"
#include "support/sincos.simd.inl.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <typename T>
TermKernels<T> termKernels();

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

// Added to every term, so that no recursive blur decays into denormals, which are very slow.
template <typename T>
constexpr T kBackground = T(std::is_same_v<T, float> ? 1e-12 : 1e-30);

template <typename T>
inline Vector<T> isPresent(const T* guide)
{
    return v_lt(vx_load(guide), broadcast(kMissing<T>));
}

template <typename T>
inline Vector<T> argument(const TermBasis<T>& basis, const T* guide)
{
    return v_mul(v_and(isPresent(guide), v_sub(vx_load(guide), broadcast(basis.middle))),
                 broadcast(basis.scale));
}

template <typename T>
inline Vector<T> fraction(const Vector<T>& turns)
{
    return v_sub(turns, v_sub(v_add(turns, broadcast(kRounder<T>)), broadcast(kRounder<T>)));
}

// Each harmonic is the last one, rotated by the first (Nair 2017, equation 22).
template <typename T>
CV_ALWAYS_INLINE void fourierGroup(const Vector<T>& x, int first, Vector<T>* group)
{
    const Vector<T> turns = fraction<T>(x);
    const int harmonic = first / 2;
    Vector<T> sine;
    Vector<T> cosine;
    sinCosOfTurns<T>(turns, sine, cosine);
    sinCosOfTurns<T>(fraction<T>(v_mul(turns, broadcast(T(harmonic)))), group[1], group[0]);
    for (int i = 2; i < kGroupTerms; i += 2)
    {
        group[i] = v_sub(v_mul(group[i - 2], cosine), v_mul(group[i - 1], sine));
        group[i + 1] = v_fma(group[i - 1], cosine, v_mul(group[i - 2], sine));
    }
}

// 2 a b - c, which is T_(m+n) for a = T_m, b = T_n and c = T_(m-n).
template <typename V>
inline V chebyshevStep(const V& a, const V& b, const V& c)
{
    return v_sub(v_mul(v_add(a, a), b), c);
}

template <typename T>
CV_ALWAYS_INLINE void chebyshevGroup(const Vector<T>& x, int first, Vector<T>* group)
{
    const Vector<T> one = broadcast(T(1));
    group[0] = one;
    group[1] = x;
    int bit = 1;
    while (2 * bit <= first)
        bit *= 2;
    // Each bit of `first` doubles the degree of the pair, and may add one.
    for (; bit > 0; bit /= 2)
    {
        const bool set = (first & bit) != 0;
        const Vector<T> odd = chebyshevStep(group[0], group[1], x);
        const Vector<T> half = set ? group[1] : group[0];
        const Vector<T> even = chebyshevStep(half, half, one);
        group[0] = set ? odd : even;
        group[1] = set ? even : odd;
    }
    for (int i = 2; i < kGroupTerms; ++i)
        group[i] = chebyshevStep(x, group[i - 1], group[i - 2]);
}

template <typename T>
void expand(const TermBasis<T>& basis, int first, const T* guide, const TermFactor<T>& factor,
            ptrdiff_t count, bool add, T* terms, ptrdiff_t stride)
{
    CV_DbgAssert(count % kBundle == 0 && count <= stride && first % kGroupTerms == 0);
    for (ptrdiff_t at = 0; at < count; at += kLanes<T>)
    {
        Vector<T> amplitude = broadcast(factor.weight);
        if (factor.values != nullptr)
            amplitude = v_mul(v_sub(vx_load(factor.values + at), broadcast(factor.middle)),
                              broadcast(factor.scale * factor.weight));
        amplitude = v_and(isPresent(guide + at), amplitude);

        Vector<T> group[kGroupTerms];
        if (basis.polynomial)
            chebyshevGroup<T>(argument(basis, guide + at), first, group);
        else
            fourierGroup<T>(argument(basis, guide + at), first, group);
        for (int i = 0; i < kGroupTerms; ++i)
        {
            T* out = terms + i * stride + at;
            v_store(out,
                    v_fma(group[i], amplitude, add ? vx_load(out) : broadcast(kBackground<T>)));
        }
    }
}

// cos(q - p) = cos q cos p + sin q sin p, and sin(q - p) = sin q cos p - cos q sin p.
template <typename T>
CV_ALWAYS_INLINE void gatherFourier(const TermBasis<T>& basis, int first, const Vector<T>& x,
                                    const Vector<T>* blurred, Vector<T>* sums)
{
    Vector<T> centre[kGroupTerms];
    fourierGroup<T>(x, first, centre);
    for (int i = 0; i < kGroupTerms; i += 2)
    {
        const Vector<T> cosine = v_fma(blurred[i], centre[i], v_mul(blurred[i + 1], centre[i + 1]));
        const Vector<T> sine =
            v_sub(v_mul(blurred[i + 1], centre[i]), v_mul(blurred[i], centre[i + 1]));
        sums[0] = v_fma(cosine, broadcast(basis.weights[first + i]), sums[0]);
        sums[1] = v_fma(sine, broadcast(basis.weights[first + i + 1]), sums[1]);
    }
}

template <typename T>
CV_ALWAYS_INLINE void gatherChebyshev(const TermBasis<T>& basis, int first, const Vector<T>& x,
                                      const Vector<T>* blurred, Vector<T>* sums)
{
    const ptrdiff_t rowSize = (basis.count + kGroupTerms - 1) / kGroupTerms * kGroupTerms;
    const T* weights = basis.weights + first * rowSize;
    Vector<T> centre[] = {broadcast(T(1)), x};
    // The degrees at the neighbour and at the centre add up to less than the count.
    for (int j = 0; j < basis.count - first; j += 2)
    {
        for (int odd = 0; odd < 2; ++odd)
        {
            Vector<T> parts[] = {zero<T>(), zero<T>()};
            for (int i = 0; i < kGroupTerms; ++i)
                parts[(i + odd) % 2] = v_fma(blurred[i], broadcast(weights[i * rowSize + j + odd]),
                                             parts[(i + odd) % 2]);
            sums[0] = v_fma(parts[0], centre[odd], sums[0]);
            sums[1] = v_fma(parts[1], centre[odd], sums[1]);
        }
        centre[0] = chebyshevStep(x, centre[1], centre[0]);
        centre[1] = chebyshevStep(x, centre[0], centre[1]);
    }
}

template <typename T>
void gather(const TermBasis<T>& basis, int first, const T* guide, const T* terms, ptrdiff_t stride,
            ptrdiff_t count, T* kernelSums, T* momentSums)
{
    CV_DbgAssert(count % kBundle == 0 && count <= stride && first < basis.count);
    for (ptrdiff_t at = 0; at < count; at += kLanes<T>)
    {
        Vector<T> blurred[kGroupTerms];
        for (int i = 0; i < kGroupTerms; ++i)
            blurred[i] = vx_load(terms + i * stride + at);
        Vector<T> sums[] = {zero<T>(), zero<T>()};
        if (basis.polynomial)
            gatherChebyshev(basis, first, argument(basis, guide + at), blurred, sums);
        else
            gatherFourier(basis, first, argument(basis, guide + at), blurred, sums);
        v_store(kernelSums + at, v_add(vx_load(kernelSums + at), sums[0]));
        if (momentSums != nullptr)
            v_store(momentSums + at, v_add(vx_load(momentSums + at), sums[1]));
    }
}

// Each perfect shuffle of the rows rotates the bits of (row, column) by one place.
template <typename T, int Shuffled = 1>
CV_ALWAYS_INLINE void storeTransposed(const Vector<T>* rows, T* to)
{
    if constexpr (Shuffled == kLanes<T>)
    {
        for (int i = 0; i < kLanes<T>; ++i)
            v_store(to + i * kBundle, rows[i]);
    }
    else
    {
        Vector<T> shuffled[kLanes<T>];
        for (int i = 0; i < kLanes<T> / 2; ++i)
            v_zip(rows[i], rows[i + kLanes<T> / 2], shuffled[2 * i], shuffled[2 * i + 1]);
        storeTransposed<T, 2 * Shuffled>(shuffled, to);
    }
}

template <typename T>
void transpose(const T* from, ptrdiff_t fromStride, T* to)
{
    for (int x = 0; x < kBundle; x += kLanes<T>)
    {
        for (int y = 0; y < kBundle; y += kLanes<T>)
        {
            Vector<T> rows[kLanes<T>];
            for (int i = 0; i < kLanes<T>; ++i)
                rows[i] = vx_load(from + (y + i) * fromStride + x);
            storeTransposed<T>(rows, to + x * kBundle + y);
        }
    }
}

} // namespace

template <typename T>
TermKernels<T> termKernels()
{
    return {expand<T>, gather<T>, transpose<T>};
}

template TermKernels<float> termKernels();
template TermKernels<double> termKernels();

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
