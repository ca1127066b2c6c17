// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_SCHEDULE_TILE_QUEUE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_SCHEDULE_TILE_QUEUE_HPP

#include "support/tiling.hpp"

#include <deque>
#include <functional>
#include <mutex>

namespace cv::ximgproc::fbf {

// Hands out tiles that are filtered from the top down. Margins make small tiles dear, so there are few,
// and a worker that runs out takes over the bottom of a slower one's.
class TileQueue
{
public:
    // Tiles are cut at multiples of `rowMultiple`. A new tile costs `startCost` rows before its first.
    TileQueue(const Tiling& tiles, int rowMultiple, int startCost);

    // Calls filter(tile, claim) until no work is left. claim(n) reserves the tile's first n rows, as far
    // as it still has them, and returns its height.
    using Claim = std::function<int(int rows)>;
    void drain(const std::function<void(const Rect& tile, const Claim& claim)>& filter);

private:
    struct Lease
    {
        Rect tile;
        int claimed = 0;

        int left() const { return tile.height - claimed; }
    };

    Lease* next();

    const Tiling tiles_;
    const int rowMultiple_;
    const int startCost_;
    std::mutex mutex_;
    std::deque<Lease> leases_;
};

} // namespace cv::ximgproc::fbf

#endif
