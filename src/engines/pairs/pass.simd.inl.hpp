// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_PASS_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_PASS_SIMD_INL_HPP

// The loop over pairs, for either arithmetic.

#include "engines/pairs/pair_kernels.hpp"
#include "support/simd.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

// Calls visit(a constant), for 1, 3 or 4 channels.
template <typename Visit>
inline void withUsualChannels(int channels, const Visit& visit)
{
    if (channels == 1)
        visit(std::integral_constant<int, 1>());
    else if (channels == 3)
        visit(std::integral_constant<int, 3>());
    else
        visit(std::integral_constant<int, 4>());
}

template <typename Arithmetic, int Guide, int Source, bool Joint, int Rows>
void addPairs(const typename Arithmetic::Format& format,
              const PairPass<typename Arithmetic::Lane>& shared, int count)
{
    using Lane = typename Arithmetic::Lane;
    using Values = typename Arithmetic::Values;
    constexpr int kFirstSource = Joint ? Guide : 0;
    constexpr int kPlanes = kFirstSource + Source;
    // The compiler must assume that a vector store changes the originals.
    const Arithmetic math(format);
    constexpr int kStep = VTraits<Values>::max_nlanes;
    PairPass<Lane> pass = shared;
    Values spatial[Rows];
    for (int row = 0; row < Rows; ++row)
        spatial[row] = Arithmetic::all(pass.spatial[row]);

    for (const Lane* end = pass.upper + count; pass.upper < end;
         pass.upper += kStep, pass.upperSums = unindexed(pass.upperSums + kStep))
    {
        Values differences[Rows][kPlanes];
        for (int plane = 0; plane < kPlanes; ++plane)
        {
            const Values upper = inRegister(vx_load(pass.upper + plane * kPairPlane));
            for (int row = 0; row < Rows; ++row)
                differences[row][plane] =
                    Arithmetic::subtract(upper, vx_load(pass.lower[row] + plane * kPairPlane));
        }
        typename Arithmetic::Distances distances[Rows];
        for (int row = 0; row < Rows; ++row)
            distances[row] = math.template distance<Guide>(differences[row]);
        Values weights[Rows];
        math.weigh(distances, spatial, weights);

        for (int c = 0; c <= Source; ++c)
        {
            const auto added = [&](const Values& sum, int row) {
                return c == Source ? Arithmetic::add(sum, math.summable(weights[row]))
                                   : Arithmetic::addProduct(sum, weights[row],
                                                            differences[row][kFirstSource + c]);
            };
            Values upperSum = vx_load(pass.upperSums + c * kPairPlane);
            for (int row = 0; row < Rows; ++row)
            {
                Lane* lowerSum = pass.lower[row] + (kPlanes + c) * kPairPlane;
                upperSum = added(upperSum, row);
                v_store(lowerSum, added(vx_load(lowerSum), row));
            }
            v_store(pass.upperSums + c * kPairPlane, upperSum);
        }
        for (int row = 0; row < Rows; ++row)
            pass.lower[row] = unindexed(pass.lower[row] + kStep);
    }
}

// The same sums, by a pass for each row.
template <typename Arithmetic, int Guide, int Source, bool Joint, int Rows>
void addPairsByRow(const typename Arithmetic::Format& format,
                   const PairPass<typename Arithmetic::Lane>& pass, int count)
{
    for (int row = 0; row < Rows; ++row)
        addPairs<Arithmetic, Guide, Source, Joint, 1>(
            format, {pass.upper, pass.upperSums, {pass.lower[row]}, pass.spatial + row}, count);
}

template <typename Arithmetic, int Guide, int Source, bool Joint, int Rows = maxPassRows(Joint)>
void listPasses(AddPairs<typename Arithmetic::Lane, typename Arithmetic::Format>* passes)
{
    if constexpr (kSpecialises || Rows == 1)
        passes[Rows - 1] = addPairs<Arithmetic, Guide, Source, Joint, Rows>;
    else
        passes[Rows - 1] = addPairsByRow<Arithmetic, Guide, Source, Joint, Rows>;
    if constexpr (Rows > 1)
        listPasses<Arithmetic, Guide, Source, Joint, Rows - 1>(passes);
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
