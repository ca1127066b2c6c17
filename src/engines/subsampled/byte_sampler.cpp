// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/byte_tables.hpp"
#include "engines/subsampled/held_layout.hpp"
#include "engines/subsampled/sampler.hpp"
#include "rows/missing.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {

namespace {

constexpr int kLineBytes = 64;
// Coarse combs put each weight off by about a fifth, which adds 0.2^2 to Density::variance. They serve
// where the sampling has twice that.
constexpr double kLeastCoarseVariance = 0.08;

struct HeldPattern
{
    std::vector<ByteTap> taps;
    BytePattern view{}; // of the taps
};

struct HeldCombs
{
    std::array<std::vector<int>, kPhases> offsets; // for a pixel of each phase
    // Coarse combs have the first, and fine ones the second.
    std::vector<CoarseGroup> groups;
    std::vector<short> peaks;
    ByteCombs view;
};

class ByteSampler final : public Sampler<float>
{
public:
    ByteSampler(const Job& job, const SubsampledRecipe& recipe,
                const std::vector<Density>& densities)
        : Sampler(job, recipe, densities), channels_(job.pixels.source.channels.size()),
          planes_(channels_ + (job.pixels.hasMissing ? 1 : 0)), comb_(byteCombShape(job)),
          layout_(job, recipe, comb_, kPhases, planes_, kLineBytes),
          combLayout_(job, recipe, comb_, comb_.spacing, planes_, kLineBytes),
          tables_(job.kernel.width, ByteSteps::ofPatterns(job.kernel.width)),
          combTables_(job.kernel.width, ByteSteps::ofCombs(job.kernel.width)),
          weighing_(tables_.weighing(layout_.width, layout_.phaseStride)),
          kernels_(byteKernels({channels_, tables_.steps().quartered, combTables_.steps().quartered,
                                job.pixels.hasMissing}))
    {
    }

    std::unique_ptr<TileSampler<float>> open(const Rect& tile, Scratch& scratch) override;

private:
    class Tile;

    std::vector<HeldPattern> heldPatterns(int density) const;
    std::vector<HeldCombs> heldCombs(int density) const;

    const int channels_;
    const int planes_;
    const CombShape comb_;
    const HeldLayout layout_;
    const HeldLayout combLayout_; // of a second copy of the tile, unless it has as many phases
    const ByteTables tables_;
    const ByteTables combTables_;
    const ByteWeighing weighing_;
    const ByteKernels kernels_;
    SampleCache<HeldPattern> patterns_;
    SampleCache<HeldCombs> combs_;
};

std::vector<HeldPattern> ByteSampler::heldPatterns(int density) const
{
    const std::vector<Pattern> patterns = patternsOf(density);
    std::vector<HeldPattern> entries(recipe_.variety);
    for (size_t i = 0; i < entries.size(); ++i)
    {
        entries[i].view = tables_.encode(patterns[i * kPhases], entries[i].taps);
        for (int phase = 0; phase < kPhases; ++phase)
        {
            ByteTap* tap = entries[i].taps.data();
            for (const Sample& sample : patterns[i * kPhases + phase])
                (tap++)->offsets[phase] = layout_.offset(phase, sample.frame, sample.offset);
        }
    }
    return entries;
}

std::vector<HeldCombs> ByteSampler::heldCombs(int density) const
{
    const std::vector<CombSet> sets = combsOf(density, comb_);
    std::vector<HeldCombs> entries(sets.size());
    for (size_t i = 0; i < sets.size(); ++i)
    {
        HeldCombs& combs = entries[i];
        combs.offsets = combLayout_.offsets(sets[i]);
        combs.view = densities_[density].variance >= kLeastCoarseVariance
                         ? combTables_.encode(sets[i], combs.groups)
                         : encodeFinely(sets[i], job_.kernel.width, combs.peaks);
        combs.view.planeStride = combLayout_.width;
    }
    return entries;
}

class ByteSampler::Tile final : public TileSampler<float>
{
public:
    Tile(ByteSampler& shared, const Rect& tile, Scratch& scratch)
        : shared_(shared), pixels_(shared.job_.pixels), layout_(shared.layout_), corner_(tile.tl()),
          windowWeight_(static_cast<float>(1 / shared.job_.centreShare()))
    {
        const size_t size = layout_.frameStride * pixels_.frameCount();
        const bool needsCopy = shared.recipe_.resamples && shared.comb_.spacing != kPhases;
        held_ = scratch.take<schar>(size);
        combHeld_ = needsCopy ? scratch.take<schar>(size) : held_;
        hold(tile.size(), scratch);
    }

    void sample(Point start, int density, const Draw& draw, float* results) override
    {
        CV_DbgAssert((start.x - corner_.x) % kByteSegment == 0);
        const std::vector<HeldPattern>& entries =
            shared_.patterns_.at(density, [&] { return shared_.heldPatterns(density); });
        BytePattern patterns[kPhases];
        for (int phase = 0; phase < kPhases; ++phase)
            patterns[phase] = entries[draw[phase]].view;
        shared_.kernels_.sample(shared_.weighing_,
                                held_ + layout_.indexOf(pixels_.centre, start - corner_), patterns,
                                windowWeight_, results);
    }

    void resample(Point pixel, int density, unsigned set, float* results) override
    {
        const std::vector<HeldCombs>& entries =
            shared_.combs_.at(density, [&] { return shared_.heldCombs(density); });
        const HeldCombs& combs = entries[set % entries.size()];
        const HeldLayout& layout = shared_.combLayout_;
        const std::vector<int>& offsets = combs.offsets[layout.phaseOf(pixel.x - corner_.x)];
        const ByteKernels& kernels = shared_.kernels_;
        (combs.groups.empty() ? kernels.resampleFinely : kernels.resampleCoarsely)(
            combs.view, combHeld_ + layout.indexOf(pixels_.centre, pixel - corner_), offsets.data(),
            results);
    }

private:
    void hold(Size size, Scratch& scratch)
    {
        const int reach = layout_.reach;
        const int count = size.width + 2 * reach;
        const int channels = shared_.channels_;
        const MissingReader missing(pixels_, count, scratch);
        uchar* buffer = scratch.take<uchar>(static_cast<size_t>(count) * channels);
        schar* planes = scratch.takeZeros<schar>(layout_.rowStride);
        schar* first = planes + layout_.leftMargin - reach;
        for (int frame = 0; frame < pixels_.frameCount(); ++frame)
        {
            for (int y = -reach; y < size.height + reach; ++y)
            {
                const Point start = corner_ + Point(-reach, y);
                const uchar* row = fetchRow(pixels_.frames[frame].source, start, count, buffer);
                shared_.kernels_.split(row, count, first, layout_.width);
                if (pixels_.hasMissing)
                    std::memcpy(first + channels * layout_.width,
                                missing.find(frame, start, count, row, row), count);
                deal(planes, kPhases, held_ + layout_.rowAt(frame, y));
                if (combHeld_ != held_)
                    deal(planes, shared_.comb_.spacing, combHeld_ + layout_.rowAt(frame, y));
            }
        }
    }

    void deal(const schar* planes, int phases, schar* row) const
    {
        const int width = layout_.width;
        if (phases == 1)
            return void(std::copy_n(planes, shared_.planes_ * width, row));
        for (int at = 0; at < shared_.planes_ * width; at += width)
            shared_.kernels_.deal(planes + at, phases, width / phases, row + at);
    }

    ByteSampler& shared_;
    const Pixels& pixels_;
    const HeldLayout& layout_;
    const Point corner_;
    const float windowWeight_;
    schar* held_;
    schar* combHeld_;
};

std::unique_ptr<TileSampler<float>> ByteSampler::open(const Rect& tile, Scratch& scratch)
{
    return std::make_unique<Tile>(*this, tile, scratch);
}

} // namespace

std::unique_ptr<Sampler<float>> byteSampler(const Job& job, const SubsampledRecipe& recipe,
                                            const std::vector<Density>& densities)
{
    return std::make_unique<ByteSampler>(job, recipe, densities);
}

} // namespace cv::ximgproc::fbf
