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

// A weight in 16 bits is a long chain of products that wait for each other. With one plane there are
// registers for more chains, so a step of the loop takes two vectors where the row's padding allows.
template <typename Values>
constexpr int columnsPerStep(int planes)
{
    const bool chains = std::is_same_v<Values, v_int16> && planes == 1;
    return kSpecialises && chains && 2 * VTraits<Values>::max_nlanes <= kPairBlock / 2 ? 2 : 1;
}

template <typename Arithmetic, int Guide, int Source, bool Joint, int Rows, bool Mutual = true>
void addPairs(const typename Arithmetic::Format& format,
              const PairPass<typename Arithmetic::Lane>& shared, int count)
{
    using Lane = typename Arithmetic::Lane;
    using Values = typename Arithmetic::Values;
    constexpr int kFirstSource = Joint ? Guide : 0;
    constexpr int kPlanes = kFirstSource + Source;
    constexpr ptrdiff_t kVector = VTraits<Values>::max_nlanes;
    constexpr int kColumns = columnsPerStep<Values>(kPlanes);
    constexpr int kPairs = Rows * kColumns;
    constexpr ptrdiff_t kStep = kColumns * kVector;

    // The compiler must assume that a vector store changes the originals.
    const Arithmetic math(format);
    PairPass<Lane> pass = shared;
    Values spatial[kPairs];
    for (int pair = 0; pair < kPairs; ++pair)
        spatial[pair] = Arithmetic::all(pass.spatial[pair % Rows]);

    for (const Lane* end = pass.upper + count; pass.upper < end;
         pass.upper += kStep, pass.upperSums = unindexed(pass.upperSums + kStep))
    {
        Values differences[kPairs][kPlanes];
        for (int column = 0; column < kColumns; ++column)
        {
            for (int plane = 0; plane < kPlanes; ++plane)
            {
                const ptrdiff_t at = plane * kPairPlane + column * kVector;
                const Values upper = inRegister(vx_load(pass.upper + at));
                for (int row = 0; row < Rows; ++row)
                    differences[column * Rows + row][plane] =
                        math.subtract(upper, vx_load(pass.lower[row] + at));
            }
        }
        typename Arithmetic::Distances distances[kPairs];
        for (int pair = 0; pair < kPairs; ++pair)
            distances[pair] = math.template distance<Guide>(differences[pair]);
        Values weights[kPairs];
        math.weigh(distances, spatial, weights);

        for (int column = 0; column < kColumns; ++column)
        {
            for (int c = 0; c <= Source; ++c)
            {
                const auto added = [&](const Values& sum, int row) {
                    const int pair = column * Rows + row;
                    return c == Source
                               ? Arithmetic::add(sum, math.summable(weights[pair]))
                               : Arithmetic::addProduct(sum, weights[pair],
                                                        differences[pair][kFirstSource + c]);
                };
                const ptrdiff_t at = c * kPairPlane + column * kVector;
                Values upperSum = vx_load(pass.upperSums + at);
                for (int row = 0; row < Rows; ++row)
                {
                    upperSum = added(upperSum, row);
                    if constexpr (Mutual)
                    {
                        Lane* lowerSum = pass.lower[row] + kPlanes * kPairPlane + at;
                        v_store(lowerSum, added(vx_load(lowerSum), row));
                    }
                }
                v_store(pass.upperSums + at, upperSum);
            }
        }
        for (int row = 0; row < Rows; ++row)
            pass.lower[row] = unindexed(pass.lower[row] + kStep);
    }
}

// The same sums, by a pass for each row.
template <typename Arithmetic, int Guide, int Source, bool Joint, int Rows, bool Mutual = true>
void addPairsByRow(const typename Arithmetic::Format& format,
                   const PairPass<typename Arithmetic::Lane>& pass, int count)
{
    for (int row = 0; row < Rows; ++row)
        addPairs<Arithmetic, Guide, Source, Joint, 1, Mutual>(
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
