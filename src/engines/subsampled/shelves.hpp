// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_SHELVES_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_SHELVES_HPP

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

// The patterns or combs of one call, a shelf for each level. A shelf is filled when it is first asked
// for, as most images need only a few. Workers may share it.
template <typename Entry>
class Shelves
{
public:
    template <typename Fill>
    const std::vector<Entry>& at(int level, const Fill& fill)
    {
        CV_DbgAssert(level >= 0 && level < kMaxLevels);
        Shelf& shelf = shelves_[level];
        if (!shelf.filled)
        {
            const std::lock_guard<std::mutex> lock(shelf.filling);
            if (!shelf.filled)
                shelf.entries = fill();
            shelf.filled = true;
        }
        return shelf.entries;
    }

private:
    struct Shelf
    {
        std::mutex filling;
        std::atomic<bool> filled{false};
        std::vector<Entry> entries;
    };

    std::array<Shelf, kMaxLevels> shelves_;
};

} // namespace cv::ximgproc::fbf

#endif
