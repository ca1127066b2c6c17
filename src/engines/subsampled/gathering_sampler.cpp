// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/sampler.hpp"
#include "engines/taps/weigher.hpp"
#include "rows/reader.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Reads each sample where it lies. In place of a phase, a pattern serves kRowAlignment adjacent pixels.
template <typename T>
class GatheringSampler final : public Sampler<T>
{
public:
    GatheringSampler(const Job& job, const SubsampledRecipe& recipe,
                     const std::vector<Density>& densities)
        : Sampler<T>(job, recipe, densities), weigher_(job, recipe.precision)
    {
    }

    std::unique_ptr<TileSampler<T>> open(const Rect&, Scratch& scratch) override
    {
        return std::make_unique<Tile>(*this, scratch);
    }

private:
    class Tile;

    const Weigher<T> weigher_;
    SampleCache<Pattern> patterns_;
};

template <typename T>
class GatheringSampler<T>::Tile final : public TileSampler<T>
{
public:
    Tile(GatheringSampler& shared, Scratch& scratch)
        : shared_(shared), pixels_(shared.job_.pixels), reader_(pixels_, kRowAlignment, scratch)
    {
    }

    void sample(Point start, int density, const Draw& draw, T* results) override
    {
        const std::vector<Pattern>& patterns =
            shared_.patterns_.at(density, [&] { return shared_.patternsOf(density); });
        for (int part = 0; part < kPhases && start.x < pixels_.size().width; ++part)
        {
            samplePart(start, patterns[draw[part] * kPhases + part],
                       results + part * kRowAlignment);
            start.x += kRowAlignment;
        }
    }

    void resample(Point, int, unsigned, T*) override
    {
        CV_Error(Error::StsInternal, "combs need a tile that is held");
    }

private:
    void samplePart(Point start, const Pattern& pattern, T* results)
    {
        const int count = std::min(kRowAlignment, pixels_.size().width - start.x);
        const int block = pixels_.planes() * kRowAlignment;
        values_.resize(std::max(values_.size(), (pattern.size() + 1) * block));
        reader_.read(pixels_.centre, start, count, values_.data(), kRowAlignment);
        taps_.clear();
        int offset = 0;
        for (const Sample& sample : pattern)
        {
            offset += block;
            reader_.read(sample.frame, start + sample.offset, count, &values_[offset],
                         kRowAlignment);
            taps_.push_back(shared_.weigher_.tap(offset, sample.decay));
        }
        shared_.weigher_.average(values_.data(), kRowAlignment, kRowAlignment, taps_, results,
                                 kFloatSegment);
        weighMissing(shared_.job_, values_.data(), count,
                     results + pixels_.source.channels.size() * kFloatSegment);
    }

    GatheringSampler& shared_;
    const Pixels& pixels_;
    const RowReader<T> reader_;
    std::vector<T> values_;
    std::vector<Tap<T>> taps_;
};

} // namespace

template <typename T>
std::unique_ptr<Sampler<T>> gatheringSampler(const Job& job, const SubsampledRecipe& recipe,
                                             const std::vector<Density>& densities)
{
    return std::make_unique<GatheringSampler<T>>(job, recipe, densities);
}

template std::unique_ptr<Sampler<float>> gatheringSampler(const Job&, const SubsampledRecipe&,
                                                          const std::vector<Density>&);
template std::unique_ptr<Sampler<double>> gatheringSampler(const Job&, const SubsampledRecipe&,
                                                           const std::vector<Density>&);

} // namespace cv::ximgproc::fbf
