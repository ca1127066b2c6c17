// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/held_layout.hpp"
#include "engines/subsampled/sampler.hpp"
#include "engines/taps/weigher.hpp"
#include "rows/reader.hpp"

namespace cv::ximgproc::fbf {

namespace {

constexpr CombShape kComb{kNeighbourRun, kPhases};

template <typename T>
struct FloatCombs
{
    std::array<std::vector<int>, kPhases> offsets; // for a pixel of each phase
    std::vector<T> decays;
};

template <typename T>
class FloatSampler final : public Sampler<T>
{
public:
    FloatSampler(const Job& job, const SubsampledRecipe& recipe,
                 const std::vector<Density>& densities)
        : Sampler<T>(job, recipe, densities), weigher_(job, recipe.precision),
          layout_(job, recipe, kComb, kPhases, job.pixels.planes(), kRowAlignment)
    {
    }

    std::unique_ptr<TileSampler<T>> open(const Rect& tile, Scratch& scratch) override
    {
        return std::make_unique<Tile>(*this, tile, scratch);
    }

private:
    class Tile;
    using Taps = std::vector<Tap<T>>;

    const std::vector<Taps>& patterns(int density)
    {
        return patterns_.at(density, [&] {
            std::vector<Taps> entries;
            for (const Pattern& pattern : this->patternsOf(density))
            {
                const int phase = static_cast<int>(entries.size() % kPhases);
                entries.emplace_back().reserve(pattern.size());
                for (const Sample& sample : pattern)
                    entries.back().push_back(weigher_.tap(
                        layout_.offset(phase, sample.frame, sample.offset), sample.decay));
            }
            return entries;
        });
    }

    const std::vector<FloatCombs<T>>& combs(int density)
    {
        return combs_.at(density, [&] {
            std::vector<FloatCombs<T>> entries;
            for (const CombSet& set : this->combsOf(density, kComb))
                entries.push_back({layout_.offsets(set), {set.decays.begin(), set.decays.end()}});
            return entries;
        });
    }

    const Weigher<T> weigher_;
    const HeldLayout layout_;
    SampleCache<Taps> patterns_;
    SampleCache<FloatCombs<T>> combs_;
};

template <typename T>
class FloatSampler<T>::Tile final : public TileSampler<T>
{
public:
    Tile(FloatSampler& shared, const Rect& tile, Scratch& scratch)
        : shared_(shared), pixels_(shared.job_.pixels), layout_(shared.layout_), corner_(tile.tl()),
          channels_(pixels_.source.channels.size()),
          held_(scratch.take<T>(layout_.frameStride * pixels_.frameCount())),
          phases_(scratch.take<T>(size_t{kFloatSegment} * (channels_ + 1))),
          centre_(pixels_.planes()), sums_(channels_ + 1)
    {
        const int reach = layout_.reach;
        const int count = tile.width + 2 * reach;
        const RowReader<T> reader(pixels_, count, scratch);
        T* row = scratch.takeZeros<T>(layout_.rowStride);
        for (int frame = 0; frame < pixels_.frameCount(); ++frame)
        {
            for (int y = -reach; y < tile.height + reach; ++y)
            {
                reader.read(frame, corner_ + Point(-reach, y), count,
                            row + layout_.leftMargin - reach, layout_.width);
                for (ptrdiff_t at = 0; at < pixels_.planes() * layout_.width; at += layout_.width)
                    kernels_.deinterleave(row + at, kPhases, layout_.width / kPhases,
                                          held_ + layout_.rowAt(frame, y) + at,
                                          layout_.phaseStride);
            }
        }
    }

    void sample(Point start, int density, const Draw& draw, T* results) override
    {
        CV_DbgAssert((start.x - corner_.x) % kFloatSegment == 0);
        const std::vector<Taps>& patterns = shared_.patterns(density);
        const T* centres = held_ + layout_.indexOf(pixels_.centre, start - corner_);
        for (int phase = 0; phase < kPhases; ++phase, centres += layout_.phaseStride)
        {
            T* part = phases_ + phase * kRowAlignment;
            shared_.weigher_.average(centres, layout_.width, kRowAlignment,
                                     patterns[draw[phase] * kPhases + phase], part, kFloatSegment);
            weighMissing(shared_.job_, centres, kRowAlignment, part + channels_ * kFloatSegment);
        }
        for (ptrdiff_t at = 0; at <= channels_ * kFloatSegment; at += kFloatSegment)
            kernels_.interleave(phases_ + at, kRowAlignment, kPhases, kRowAlignment, results + at);
    }

    void resample(Point pixel, int density, unsigned set, T* results) override
    {
        const std::vector<FloatCombs<T>>& entries = shared_.combs(density);
        const FloatCombs<T>& combs = entries[set % entries.size()];
        const T* held = held_ + layout_.indexOf(pixels_.centre, pixel - corner_);
        for (size_t plane = 0; plane < centre_.size(); ++plane)
            centre_[plane] = held[plane * layout_.width];
        std::fill(sums_.begin(), sums_.end(), 0);
        sums_[0] = 1;
        shared_.weigher_.addNeighbours(
            centre_.data(),
            {held, layout_.width, combs.offsets[(pixel.x - corner_.x) % kPhases].data(),
             static_cast<int>(combs.decays.size()), combs.decays.data(), 0},
            sums_.data());
        for (ptrdiff_t c = 0; c < channels_; ++c)
            results[c * kFloatSegment] = static_cast<T>(sums_[1 + c] / sums_[0]);
        results[channels_ * kFloatSegment] = static_cast<T>(sums_[0]);
    }

private:
    FloatSampler& shared_;
    const Pixels& pixels_;
    const HeldLayout& layout_;
    const RowKernels<T> kernels_ = rowKernels<T>();
    const Point corner_;
    const int channels_;
    T* held_;
    T* phases_; // the results, before their phases are interleaved
    std::vector<T> centre_;
    std::vector<double> sums_;
};

} // namespace

template <typename T>
std::unique_ptr<Sampler<T>> floatSampler(const Job& job, const SubsampledRecipe& recipe,
                                         const std::vector<Density>& densities)
{
    return std::make_unique<FloatSampler<T>>(job, recipe, densities);
}

template std::unique_ptr<Sampler<float>> floatSampler(const Job&, const SubsampledRecipe&,
                                                      const std::vector<Density>&);
template std::unique_ptr<Sampler<double>> floatSampler(const Job&, const SubsampledRecipe&,
                                                       const std::vector<Density>&);

} // namespace cv::ximgproc::fbf
