// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/pattern_library.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Lone pixels are rarely neighbours, so their patterns need less variety.
constexpr unsigned kPatternsPerRunPattern = 4;

} // namespace

template <typename T>
const Pattern<T>& PatternLibrary<T>::pattern(int level, int phase, unsigned number)
{
    return patterns_[level].get(
        [&] { return makePatterns(level); })[number % choice_.variety * kPhases + phase];
}

template <typename T>
const RunPattern<T>& PatternLibrary<T>::runPattern(int level, unsigned number)
{
    return runPatterns_[level].get([&] {
        return makeRunPatterns(level);
    })[number % (choice_.variety / kPatternsPerRunPattern)];
}

template <typename T>
std::vector<Pattern<T>> PatternLibrary<T>::makePatterns(int level) const
{
    const PatternMaker maker(choice_.window, samplesAt(level));
    RNG rng(hashed(hashed(0, choice_.seed), level));
    std::vector<Pattern<T>> patterns(size_t{choice_.variety} * kPhases);
    std::vector<Sample> samples;
    for (size_t i = 0; i < patterns.size(); ++i)
    {
        // Drawing takes long, so each phase gets the pattern of the one before, a quarter turn on.
        const int phase = static_cast<int>(i % kPhases);
        if (phase == 0)
            samples = maker.make(choice_.sampling, rng);
        for (Sample& sample : samples)
            sample.offset = {-sample.offset.y, sample.offset.x};
        if (layout_ == nullptr)
        {
            patterns[i].samples = samples;
            continue;
        }
        patterns[i].taps.reserve(samples.size());
        for (const Sample& sample : samples)
            patterns[i].taps.push_back(
                weigher_.tap(layout_->offset(phase, sample.frame, sample.offset), sample.decay));
    }
    return patterns;
}

template <typename T>
std::vector<RunPattern<T>> PatternLibrary<T>::makeRunPatterns(int level) const
{
    const RunMaker maker(choice_.window, layout_->margin.x, samplesAt(level));
    RNG rng(hashed(hashed(1, choice_.seed), level));
    std::vector<RunPattern<T>> patterns(choice_.variety / kPatternsPerRunPattern);
    for (RunPattern<T>& pattern : patterns)
    {
        for (const SampleRun& run : maker.make(rng))
        {
            pattern.decays.insert(pattern.decays.end(), run.decays.begin(), run.decays.end());
            for (int phase = 0; phase < kPhases; ++phase)
                pattern.offsets[phase].push_back(layout_->offset(phase, run.frame, run.first));
        }
        // The widest vectors take two runs at once.
        pattern.decays.resize(roundUp(static_cast<int>(pattern.decays.size()), kRowAlignment),
                              kNoWeight);
        for (std::vector<int>& offsets : pattern.offsets)
            offsets.resize(pattern.decays.size() / kRunSamples, offsets[0]);
    }
    return patterns;
}

template class PatternLibrary<float>;
template class PatternLibrary<double>;

} // namespace cv::ximgproc::fbf
