// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "harness.hpp"

#include "engines/grid/shape.hpp"
#include "engines/grid/tables/tables.hpp"

namespace cv::ximgproc::fbf {

namespace {

constexpr int kWidth = 192; // in pixels: whole vectors, and whole cells
constexpr int kCell = 6;
constexpr int kFrames = 16;

// Random 8-bit pixels of several frames, with the bells of one sigmaColor.
struct BellRows
{
    Scratch scratch;
    const GridKernels<float> kernels = gridKernels<float>();
    const OwnedTables<float> owned;
    const TermTables<float>& tables = owned.tables;
    const int stride = kWidth + kRowAlignment;
    const float* guide = takeRandom<float>(scratch, kFrames* stride, 0, 255);
    int* entries = scratch.take<int>(kFrames * stride);

    explicit BellRows(double sigmaColor)
        : owned(bellTables({0.75 * sigmaColor, 0.55 * sigmaColor, 0.83 * sigmaColor, sigmaColor},
                           false, {0, 255, true, 1}))
    {
        kernels.findEntries(tables, guide, kFrames * stride, entries);
    }

    float* takeNodes(int count) { return takeRandom<float>(scratch, count * tables.width, 0, 1); }
};

void splat(benchmark::State& state, double sigmaColor)
{
    BellRows rows(sigmaColor);
    const float* pairWeights = takeRandom<float>(rows.scratch, 2 * kCell, 0, 1);
    const SplatRow<float> row{
        rows.entries, nullptr, kWidth / kCell, kCell, Range(0, rows.tables.width), pairWeights};
    float* nodes = rows.takeNodes(row.cells);
    while (state.KeepRunning())
        rows.kernels.splat(rows.tables, row, nodes);
    reportTimePer(state, "pixel", kWidth);
}

void sumFrames(benchmark::State& state, double sigmaColor)
{
    BellRows rows(sigmaColor);
    const float* weights = takeRandom<float>(rows.scratch, kFrames * kMixBatch, 0, 1);
    const FrameRows<float> frames{rows.entries, nullptr, rows.stride, kFrames,
                                  kWidth,       weights, nullptr};
    float* results[kMixBatch];
    for (float*& result : results)
        result = rows.takeNodes(kWidth);
    while (state.KeepRunning())
        rows.kernels.sumFrames(rows.tables, frames, kMixBatch, results);
    reportTimePer(state, "pixel", kMixBatch * kWidth);
}

void blurDown(benchmark::State& state, double sigmaColor)
{
    constexpr int kRows = 12;
    constexpr int kNodes = kWidth / kCell;
    BellRows rows(sigmaColor);
    const float* weights = takeRandom<float>(rows.scratch, kRows * kMixBatch, 0, 1);
    float* lines[kRows + kMixBatch];
    for (float*& line : lines)
        line = rows.takeNodes(kNodes);
    const RowParts nodes{1, kNodes * rows.tables.width, 0};
    while (state.KeepRunning())
        rows.kernels.mix(lines, weights, kRows, nodes, false, lines + kRows);
    reportTimePer(state, "node", kMixBatch * kNodes);
}

void slice(benchmark::State& state, double sigmaColor)
{
    BellRows rows(sigmaColor);
    Scratch& scratch = rows.scratch;
    int* firstNodes = scratch.take<int>(kWidth);
    for (int x = 0; x < kWidth; ++x)
        firstNodes[x] = x / kCell * rows.tables.width;
    const SliceRow<float> row{kWidth,
                              kCell,
                              takeRandom<float>(scratch, kWidth * kSplineNodes, 0.1, 1),
                              firstNodes,
                              rows.entries,
                              scratch.take<int>(kWidth),
                              scratch.take<float>(kWidth)};
    const float* nodes = rows.takeNodes(kWidth / kCell + kSplineNodes);
    auto* weights = scratch.take<float>(kWidth);
    auto* changes = scratch.take<float>(kWidth);
    while (state.KeepRunning())
    {
        rows.kernels.locate(rows.tables, rows.guide, row);
        rows.kernels.slice(rows.tables, row, nodes, weights, changes);
        rows.kernels.divide(rows.tables, {}, rows.guide, weights, changes, nullptr, kWidth,
                            changes);
    }
    reportTimePer(state, "pixel", kWidth);
}

[[maybe_unused]] const bool kAdded = [] {
    for (const double sigmaColor : {30.0, 10.0})
    {
        const std::string name = sigmaColor == 30 ? "grid/16_bells/" : "grid/40_bells/";
        addCase(name + "splat", [=](auto& state) { splat(state, sigmaColor); });
        addCase(name + "sum_frames", [=](auto& state) { sumFrames(state, sigmaColor); });
        addCase(name + "blur_down", [=](auto& state) { blurDown(state, sigmaColor); });
        addCase(name + "slice", [=](auto& state) { slice(state, sigmaColor); });
    }
    return true;
}();

} // namespace

} // namespace cv::ximgproc::fbf
