// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_SAMPLE_CACHE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_SAMPLE_CACHE_HPP

#include "engines/subsampled/density.hpp"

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

// The patterns or combs of one call, a slot for each density. A slot is filled when it is first asked
// for, as most images need only a few. Workers may share it.
template <typename Entry>
class SampleCache
{
public:
    template <typename Fill>
    const std::vector<Entry>& at(int density, const Fill& fill)
    {
        CV_DbgAssert(density >= 0 && density < kMaxDensities);
        Slot& slot = slots_[density];
        if (!slot.filled)
        {
            const std::lock_guard<std::mutex> lock(slot.filling);
            if (!slot.filled)
                slot.entries = fill();
            slot.filled = true;
        }
        return slot.entries;
    }

private:
    struct Slot
    {
        std::mutex filling;
        std::atomic<bool> filled{false};
        std::vector<Entry> entries;
    };

    std::array<Slot, kMaxDensities> slots_;
};

} // namespace cv::ximgproc::fbf

#endif
