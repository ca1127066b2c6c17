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
    FloatSampler(const Job& job, const SubsampledRecipe& recipe, const std::vector<Level>& levels)
        : Sampler<T>(job, recipe, levels), weigher_(job, recipe.precision),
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

    const std::vector<Taps>& patterns(int level)
    {
        return patterns_.at(level, [&] {
            std::vector<Taps> shelf;
            for (const Pattern& pattern : this->patternsOf(level))
            {
                const int phase = static_cast<int>(shelf.size() % kPhases);
                shelf.emplace_back().reserve(pattern.size());
                for (const Sample& sample : pattern)
                    shelf.back().push_back(weigher_.tap(
                        layout_.offset(phase, sample.frame, sample.offset), sample.decay));
            }
            return shelf;
        });
    }

    const std::vector<FloatCombs<T>>& combs(int level)
    {
        return combs_.at(level, [&] {
            std::vector<FloatCombs<T>> shelf;
            for (const CombSet& set : this->combsOf(level, kComb))
                shelf.push_back({layout_.offsets(set), {set.decays.begin(), set.decays.end()}});
            return shelf;
        });
    }

    const Weigher<T> weigher_;
    const HeldLayout layout_;
    Shelves<Taps> patterns_;
    Shelves<FloatCombs<T>> combs_;
};

template <typename T>
class FloatSampler<T>::Tile final : public TileSampler<T>
{
public:
    Tile(FloatSampler& shared, const Rect& tile, Scratch& scratch)
        : shared_(shared), pixels_(shared.job_.pixels), layout_(shared.layout_), corner_(tile.tl()),
          channels_(pixels_.source.channels.size()),
          held_(scratch.take<T>(layout_.frameStride * pixels_.frameCount())),
          phases_(scratch.take<T>(size_t{kFloatStretch} * (channels_ + 1))),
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

    void sample(Point start, int level, const Draw& draw, T* results) override
    {
        CV_DbgAssert((start.x - corner_.x) % kFloatStretch == 0);
        const std::vector<Taps>& patterns = shared_.patterns(level);
        const T* centres = held_ + layout_.indexOf(pixels_.centre, start - corner_);
        for (int phase = 0; phase < kPhases; ++phase, centres += layout_.phaseStride)
        {
            T* part = phases_ + phase * kRowAlignment;
            shared_.weigher_.average(centres, layout_.width, kRowAlignment,
                                     patterns[draw[phase] * kPhases + phase], part, kFloatStretch);
            weighMissing(shared_.job_, centres, kRowAlignment, part + channels_ * kFloatStretch);
        }
        for (ptrdiff_t at = 0; at <= channels_ * kFloatStretch; at += kFloatStretch)
            kernels_.interleave(phases_ + at, kRowAlignment, kPhases, kRowAlignment, results + at);
    }

    void resample(Point pixel, int level, unsigned set, T* results) override
    {
        const std::vector<FloatCombs<T>>& shelf = shared_.combs(level);
        const FloatCombs<T>& combs = shelf[set % shelf.size()];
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
            results[c * kFloatStretch] = static_cast<T>(sums_[1 + c] / sums_[0]);
        results[channels_ * kFloatStretch] = static_cast<T>(sums_[0]);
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
                                         const std::vector<Level>& levels)
{
    return std::make_unique<FloatSampler<T>>(job, recipe, levels);
}

template std::unique_ptr<Sampler<float>> floatSampler(const Job&, const SubsampledRecipe&,
                                                      const std::vector<Level>&);
template std::unique_ptr<Sampler<double>> floatSampler(const Job&, const SubsampledRecipe&,
                                                       const std::vector<Level>&);

} // namespace cv::ximgproc::fbf
