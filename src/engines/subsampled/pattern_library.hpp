// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_PATTERN_LIBRARY_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_PATTERN_LIBRARY_HPP

#include "engines/subsampled/samplers.hpp"

#include <array>
#include <atomic>
#include <mutex>

namespace cv::ximgproc::fbf {

// Every bit of the result depends on every bit of the arguments.
inline uint64 hashed(uint64 state, int value)
{
    for (const uint64 odd : {0x9E3779B97F4A7C15U, 0xD6E8FEB86659FD93U})
    {
        state = (state + static_cast<uint32_t>(value) + 1) * odd;
        state ^= state >> 32U;
    }
    return state;
}

struct PatternChoice
{
    SampledWindow window;
    int sampling = FBF_SAMPLING_REGULAR;
    int seed = 0;
    unsigned variety = 16; // patterns of each size for each phase; at least 4
};

// The patterns of one call, in several sizes. Each size is made when it is first asked for, as most
// images need only a few. Workers may share a library.
template <typename T>
class PatternLibrary
{
public:
    // Each level has the square root of two times the samples of the one before.
    static constexpr int kLevels = 21;

    // Without a layout, patterns have their samples alone.
    PatternLibrary(const PatternChoice& choice, double fewestSamples, const Weigher<T>& weigher,
                   const HeldLayout* layout)
        : choice_(choice), fewestSamples_(fewestSamples), weigher_(weigher), layout_(layout)
    {
    }

    // Any numbers pick one, and successive numbers never the same.
    const Pattern<T>& pattern(int level, int phase, unsigned number);
    const RunPattern<T>& runPattern(int level, unsigned number);

private:
    template <typename Entry>
    class Shelf
    {
    public:
        template <typename Make>
        const std::vector<Entry>& get(const Make& make)
        {
            if (!made_)
            {
                const std::lock_guard<std::mutex> lock(making_);
                if (!made_)
                    entries_ = make();
                made_ = true;
            }
            return entries_;
        }

    private:
        std::mutex making_;
        std::atomic<bool> made_{false};
        std::vector<Entry> entries_;
    };

    double samplesAt(int level) const { return fewestSamples_ * std::exp2(level / 2.0); }
    std::vector<Pattern<T>> makePatterns(int level) const;
    std::vector<RunPattern<T>> makeRunPatterns(int level) const;

    const PatternChoice& choice_;
    const double fewestSamples_;
    const Weigher<T>& weigher_;
    const HeldLayout* const layout_;
    std::array<Shelf<Pattern<T>>, kLevels> patterns_;
    std::array<Shelf<RunPattern<T>>, kLevels> runPatterns_;
};

} // namespace cv::ximgproc::fbf

#endif
