// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SUPPORT_WORKERS_HPP
#define OPENCV_FASTBILATERAL_SUPPORT_WORKERS_HPP

#include "precomp.hpp"

#include <functional>
#include <memory>

namespace cv::ximgproc::fbf {

constexpr int roundUp(int value, int multiple)
{
    return (value + multiple - 1) / multiple * multiple;
}

// The distance between rows of `width` values. An odd number of cache lines spreads a column of
// rows over all of the cache's sets.
constexpr ptrdiff_t rowStride(int width)
{
    return roundUp(width, kRowAlignment) | kRowAlignment;
}

// One worker's memory. Blocks are handed out in order and kept, so the next tile allocates nothing.
class Scratch
{
public:
    // Uninitialised, aligned to a cache line, and valid until the enclosing Scope ends.
    template <typename T>
    T* take(size_t count)
    {
        return static_cast<T*>(takeBytes(count * sizeof(T)));
    }

    template <typename T>
    T* takeZeros(size_t count)
    {
        T* values = take<T>(count);
        std::fill_n(values, count, T(0));
        return values;
    }

    class Scope
    {
    public:
        explicit Scope(Scratch& scratch) : scratch_(scratch), taken_(scratch.taken_) {}
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;
        ~Scope() { scratch_.taken_ = taken_; }

    private:
        Scratch& scratch_;
        size_t taken_;
    };

private:
    struct Block
    {
        std::unique_ptr<void, void (*)(void*)> memory{nullptr, fastFree};
        size_t bytes = 0;
    };

    void* takeBytes(size_t bytes);

    std::vector<Block> blocks_;
    size_t taken_ = 0;
};

// Runs numbered tasks on OpenCV's threads. A task's result must not depend on which worker ran it.
class Workers
{
public:
    using Task = std::function<void(int index, Scratch& scratch)>;

    // The first exception of any task stops the rest, and is thrown here.
    void run(int tasks, const Task& task, int maxWorkers = std::numeric_limits<int>::max());

private:
    std::vector<Scratch> scratch_;
};

// A rectangle cut into tiles, numbered row by row. Those at the right and bottom may be smaller.
struct Tiling
{
    Rect area;
    Size tile;

    int columns() const { return (area.width - 1) / tile.width + 1; }
    int count() const { return columns() * ((area.height - 1) / tile.height + 1); }
    Rect operator[](int index) const
    {
        const Point offset(index % columns() * tile.width, index / columns() * tile.height);
        return {area.x + offset.x, area.y + offset.y, std::min(tile.width, area.width - offset.x),
                std::min(tile.height, area.height - offset.y)};
    }
};

// The length of the fewest equal parts, none much over `longest`, as a multiple of `multiple`.
inline int evenPart(int length, int longest, int multiple = 1)
{
    const int parts = (length - 1) / longest + 1;
    return roundUp((length - 1) / parts + 1, multiple);
}

inline Rect grown(const Rect& rect, int margin)
{
    return {rect.x - margin, rect.y - margin, rect.width + 2 * margin, rect.height + 2 * margin};
}

} // namespace cv::ximgproc::fbf

#endif
