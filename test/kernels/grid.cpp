// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "twins.hpp"

#include "engines/grid/tables/tables.hpp"
#include "support/tiling.hpp"

#include <array>

namespace cv::ximgproc::fbf {
namespace {

constexpr int kCount = 240; // whole vectors, and whole cells of up to 6 pixels

class GridKernel : public Twin
{
protected:
    // Random rows for 16 levels, or for 64 with turns.
    template <typename T>
    TermTables<T> randomTables(int vectors, bool turned)
    {
        TermTables<T> tables;
        tables.width = vectors * gridKernels<T>().lanes;
        tables.terms = draw<T>(34 * tables.width, -1, 1);
        tables.weights = draw<T>(34 * tables.width, -1, 1);
        tables.moments = draw<T>(34 * tables.width, -1, 1);
        tables.rowStep = turned ? 1 : tables.width;
        tables.shift = turned ? 2 : 0;
        tables.turns = turned ? draw<T>(8 * tables.width, -1, 1) : nullptr;
        tables.low = -3;
        tables.missingLevel = 16 << tables.shift;
        tables.levelsPerUnit = T(tables.missingLevel) / 8;
        return tables;
    }

    template <typename T>
    static double lookUp(const TermTables<T>& tables, const T* table, int entry, int term)
    {
        if (tables.turns == nullptr)
            return table[entry + term];
        const T* nearby = table + entry / 4 * 2 * tables.width + term;
        const T* turn = tables.turns + entry % 4 * 2 * tables.width + term;
        return double{nearby[0]} * turn[0] + double{nearby[tables.width]} * turn[tables.width];
    }

    template <typename T>
    int* randomEntries(const TermTables<T>& tables, int count)
    {
        T* guide = draw<T>(count, -3, 5);
        guide[1] = kMissing<T>;
        int* entries = zeros<int>(count + kRowAlignment);
        gridKernels<T>().findEntries(tables, guide, count, entries);
        for (int x = 0; x < count; ++x)
            EXPECT_NEAR(1.0 * entries[x] / tables.rowStep,
                        x == 1 ? tables.missingLevel : (guide[x] + 3.0) * tables.levelsPerUnit,
                        0.5001);
        return entries;
    }

    template <typename T>
    void checkSplat(const TermTables<T>& tables, int cell, bool scaled)
    {
        const T* pairWeights = draw<T>(4 * cell, 0.25, 1);
        const SplatRow<T> row{randomEntries(tables, kCount),
                              scaled ? draw<T>(kCount, -1, 1) : nullptr,
                              9,
                              cell,
                              Range(0, tables.width),
                              pairWeights};
        T* nodes = zeros<T>(row.cells * tables.width);
        gridKernels<T>().splat(tables, row, nodes);

        std::vector<double> expected((row.cells + kSplineNodes) * tables.width);
        for (int x = 0; x < row.cells * cell; ++x)
        {
            const int pair = std::min(x % cell, cell - 1 - x % cell);
            const int side = pair == cell - 1 - pair ? 0 : pair == x % cell ? 1 : -1;
            const auto part = [&](int i) {
                return double{pairWeights[i]} * (pair > 0 ? pairWeights[4 * pair + i] : 1);
            };
            const Vec4d spline = cell == 1
                                     ? Vec4d(1, 0, 0, 0)
                                     : Vec4d(part(0) + side * part(2), part(1) + side * part(3),
                                             part(1) - side * part(3), part(0) - side * part(2));
            for (int i = 0; i < kSplineNodes * tables.width; ++i)
                expected[x / cell * tables.width + i] +=
                    spline[i / tables.width] *
                    lookUp(tables, tables.terms, row.entries[x], i % tables.width) *
                    (scaled ? row.source[x] : 1);
        }
        for (int i = 0; i < row.cells * tables.width; ++i)
            ASSERT_NEAR(nodes[i], expected[i], 10 * kRounding<T>) << "cell " << cell;
    }

    template <typename T>
    void checkFrames(const TermTables<T>& tables, int resultCount, bool scaled)
    {
        constexpr int kFrames = 7;
        const FrameRows<T> rows{randomEntries(tables, kFrames * 16),
                                scaled ? draw<T>(kFrames * 16, -1, 1) : nullptr,
                                16,
                                kFrames,
                                12,
                                draw<T>(kFrames * kMixBatch, 0, 1),
                                nullptr};
        std::array<T*, kMixBatch> results{};
        std::generate(results.begin(), results.end(), [&] { return zeros<T>(16 * tables.width); });
        gridKernels<T>().sumFrames(tables, rows, resultCount, results.data());
        for (int r = 0; r < resultCount; ++r)
        {
            for (int i = 0; i < rows.count * tables.width; ++i)
            {
                double sum = 0;
                for (int frame = 0, at = i / tables.width; frame < kFrames; ++frame, at += 16)
                    sum += rows.weights[frame * kMixBatch + r] *
                           lookUp(tables, tables.terms, rows.entries[at], i % tables.width) *
                           (scaled ? rows.sources[at] : 1);
                ASSERT_NEAR(results[r][i], sum, 10 * kRounding<T>);
            }
        }
    }

    // The spline is symmetric and the same in each cell, as the kernels assume.
    template <typename T>
    SliceRow<T> sliceRow(int cell, int width)
    {
        T* spline = zeros<T>(kCount * kSplineNodes);
        int* firstNodes = zeros<int>(kCount);
        for (int x = 0; x < kCount; ++x)
        {
            firstNodes[x] = x / cell * width;
            for (int i = 0; i < kSplineNodes; ++i)
                spline[x * kSplineNodes + i] =
                    cell == 1 ? T(i == 0) : T(std::exp(-std::abs(i - 1 - (x % cell + 0.5) / cell)));
        }
        return {kCount,
                cell,
                spline,
                firstNodes,
                zeros<int>(kCount + kRowAlignment),
                zeros<int>(kCount),
                zeros<T>(kCount)};
    }

    template <typename T>
    static double interpolated(const SliceRow<T>& row, const T* nodes, int width, int x, int term)
    {
        double sum = 0;
        for (int i = 0; i < kSplineNodes; ++i)
            sum += double{row.spline[x * kSplineNodes + i]} *
                   nodes[row.firstNodes[x] + i * width + term];
        return sum;
    }

    template <typename T>
    void checkHarmonicSlice(const TermTables<T>& tables, int cell)
    {
        SliceRow<T> row = sliceRow<T>(cell, tables.width);
        row.entries = randomEntries(tables, kCount);
        const T* nodes = draw<T>((kCount + kSplineNodes) * tables.width, -1, 1);
        T* sums = zeros<T>(2 * kCount);
        gridKernels<T>().slice(tables, row, nodes, sums, sums + kCount);
        for (int i = 0; i < 2 * kCount; ++i)
        {
            double sum = 0;
            for (int term = 0, x = i % kCount; term < tables.width; ++term)
                sum += interpolated(row, nodes, tables.width, x, term) *
                       lookUp(tables, i < kCount ? tables.weights : tables.moments, row.entries[x],
                              term);
            ASSERT_NEAR(sums[i], sum, 10 * kRounding<T>);
        }
    }

    template <typename T>
    void checkTables()
    {
        for (int i = 0; i < 8; ++i)
        {
            const TermTables<T> tables = randomTables<T>(i < 4 ? 1 : 3, i % 2 == 0);
            for (int cell = 1; cell < 9; ++cell)
                checkSplat(tables, cell, i % 4 < 2);
            for (const int count : {1, kMixBatch})
            {
                checkFrames(tables, count, i % 4 < 2);
                checkHarmonicSlice(tables, count);
            }
        }
    }

    template <typename T>
    void checkMix(const RowParts& parts, bool adds)
    {
        constexpr int kRows = 7;
        constexpr int kLength = 400;
        std::array<const T*, kRows> rows{};
        std::generate(rows.begin(), rows.end(), [&] { return draw<T>(kLength, -1, 1); });
        const T* weights = draw<T>(kRows * kMixBatch, 0, 1);
        std::array<T*, kMixBatch> results{};
        std::generate(results.begin(), results.end(),
                      [&] { return std::fill_n(zeros<T>(kLength), kLength, T(5)) - kLength; });
        gridKernels<T>().mix(rows.data(), weights, kRows, parts, adds, results.data());
        T* line = zeros<T>(kLength);
        const bool listed = parts.starts != nullptr;
        const RowParts lineParts{listed ? parts.count : 1, parts.length, 0, parts.starts, 3};
        gridKernels<T>().interpolate(rows.data(), weights, lineParts, line);

        for (int i = 0; i < kMixBatch * parts.count * parts.length; ++i)
        {
            const ptrdiff_t part = i / kMixBatch / parts.length;
            const ptrdiff_t at =
                (parts.starts != nullptr ? parts.starts[part] : part * parts.step) +
                i / kMixBatch % parts.length;
            double sum = adds ? 5 : 0;
            for (int row = 0; row < kRows; ++row)
                sum += double{weights[row * kMixBatch + i % kMixBatch]} * rows[row][at];
            ASSERT_NEAR(results[i % kMixBatch][at], sum, 2 * kRounding<T>);
        }
        for (int i = 0; i < lineParts.count * parts.length; ++i)
        {
            const ptrdiff_t x = (listed ? parts.starts[i / parts.length] : 0) + i % parts.length;
            ASSERT_NEAR(
                line[x],
                Vec4d(Vec<T, 4>(weights))
                    .dot(Vec4d(rows[0][x + 3], rows[1][x + 3], rows[2][x + 3], rows[3][x + 3])),
                kRounding<T>);
        }
    }

    template <typename T>
    void checkRows()
    {
        const GridKernels<T> kernels = gridKernels<T>();
        const int starts[] = {160, 16, 64, 320, 0};
        checkMix<T>({5, kernels.lanes, 0, starts}, false);
        for (int vectors = 1; vectors < 8; ++vectors)
            checkMix<T>({3, vectors * kernels.lanes, 128}, vectors % 2 == 0);

        for (int missing = 0; missing < kFoldChunk; ++missing)
        {
            T* values = draw<T>(kFoldChunk, -9, 9);
            std::vector<T> known(values, values + kFoldChunk);
            values[missing] = kMissing<T>;
            known[missing] = known[(missing + 1) % kFoldChunk];
            ASSERT_EQ(kernels.extremes(values).low, *std::min_element(known.begin(), known.end()));
            ASSERT_EQ(kernels.extremes(values).high, *std::max_element(known.begin(), known.end()));
            kernels.shift(values, 2, 7);
            kernels.subtract(values, kFoldChunk, 1);
            for (int x = 0; x < kFoldChunk; ++x)
                ASSERT_EQ(values[x], x == missing ? kMissing<T> : known[x] - 2 + 7 - 1);
        }

        TermTables<T> tables;
        tables.constantWeight = 0.25;
        T* guide = zeros<T>(kCount);
        guide[4] = kMissing<T>;
        const T* weights = draw<T>(kCount, -0.3, 1);
        const T* sums = draw<T>(2 * kCount, -1, 1);
        T* changes = zeros<T>(kCount);
        EXPECT_FALSE(kernels.divide(tables, {0.125, 0.03}, guide, weights, sums, sums + kCount,
                                    kCount, changes));
        for (int x = 0; x < kCount; ++x)
        {
            const double change = sums[x] / std::max(weights[x] + 0.25, 0.125) - sums[kCount + x];
            ASSERT_NEAR(changes[x],
                        x == 4                                                 ? 0
                        : weights[x] + 0.25 <= 0.125 + 0.03 * std::abs(change) ? kMissing<T>
                                                                               : change,
                        kRounding<T>);
        }
    }
};

TEST_F(GridKernel, LoopsOverTables)
{
    checkTables<float>();
    checkTables<double>();
}

TEST_F(GridKernel, LoopsOverRows)
{
    checkRows<float>();
    checkRows<double>();
}

// A row for each level, and rows that serve by a shift. The weights may have any common factor.
TEST_F(GridKernel, SlicesBells)
{
    const GridKernels<float> kernels = gridKernels<float>();
    const Bells bells{20, 15, 26, 30};
    for (int i = 0; i < 16; ++i)
    {
        const OwnedTables<float> owned = bellTables(bells, false, {0, 255, i % 2 == 0, 0.125});
        const TermTables<float>& tables = owned.tables;
        const int* levels = draw<int>(kCount, 0, 255);
        const std::vector<float> guide(levels, levels + kCount);
        const float* nodes = draw<float>((kCount + kSplineNodes) * tables.width, 0.1, 1);
        const SliceRow<float> row = sliceRow<float>(i / 2 + 1, tables.width);
        auto* sums = zeros<float>(2 * kCount);
        auto* ends = zeros<float>(kCount);
        std::vector<float> starts(kCount, 1e6);
        kernels.includeWindows(tables, guide.data(), kCount, starts.data(), ends);
        kernels.locate(tables, guide.data(), row);
        kernels.slice(tables, row, nodes, sums, sums + kCount);
        kernels.divide(tables, {}, guide.data(), sums, sums + kCount, nullptr, kCount, sums);

        const double count = bells.countFor(255);
        for (int x = 0; x < kCount; ++x)
        {
            const double place = (count - 1) / 2 + (guide[x] - 127.5) / bells.spacing;
            ASSERT_NEAR(starts[x], std::clamp(place - 3.5, 0.0, count - kBellWindow), 0.501);
            ASSERT_EQ(ends[x], starts[x] + kBellWindow);
            Vec2d expected;
            for (int k = cvRound(starts[x]); k < cvRound(ends[x]); ++k)
            {
                const double offset = (k - place) * bells.spacing;
                expected += interpolated(row, nodes, tables.width, x, k) *
                            std::exp(-std::pow(offset / bells.narrowSigma, 2) / 2) *
                            Vec2d(1, offset * bells.slope());
            }
            ASSERT_NEAR(sums[x], expected[1] / expected[0], 2e-3) << i << ", " << x;
        }
    }
}

} // namespace
} // namespace cv::ximgproc::fbf
