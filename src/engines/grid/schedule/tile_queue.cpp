// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/schedule/tile_queue.hpp"

namespace cv::ximgproc::fbf {

TileQueue::TileQueue(const Tiling& tiles, int rowMultiple, int startCost)
    : tiles_(tiles), rowMultiple_(rowMultiple), startCost_(startCost)
{
}

void TileQueue::drain(const std::function<void(const Rect&, const Claim&)>& filter)
{
    std::unique_lock<std::mutex> lock(mutex_);
    while (Lease* lease = next())
    {
        const Rect tile = lease->tile;
        lock.unlock();
        filter(tile, [&](int rows) {
            const std::lock_guard<std::mutex> claiming(mutex_);
            lease->claimed = std::clamp(rows, 0, lease->tile.height);
            return lease->tile.height;
        });
        lock.lock();
    }
}

TileQueue::Lease* TileQueue::next()
{
    const int index = static_cast<int>(leases_.size());
    if (index < tiles_.count())
        return &leases_.emplace_back(Lease{tiles_[index]});

    Lease& slowest =
        *std::max_element(leases_.begin(), leases_.end(),
                          [](const Lease& a, const Lease& b) { return a.left() < b.left(); });
    // Both then finish at about the same time.
    const int kept = roundUp(slowest.claimed + (slowest.left() + startCost_) / 2, rowMultiple_);
    if (slowest.tile.height - kept < startCost_ / 4 + rowMultiple_)
        return nullptr;
    const Rect rest(slowest.tile.tl() + Point(0, kept), slowest.tile.br());
    slowest.tile.height = kept;
    return &leases_.emplace_back(Lease{rest});
}

} // namespace cv::ximgproc::fbf
