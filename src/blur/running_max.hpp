// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_BLUR_RUNNING_MAX_HPP
#define OPENCV_FASTBILATERAL_BLUR_RUNNING_MAX_HPP

#include "blur/lines.hpp"

namespace cv::ximgproc::fbf {

// The largest value within the margin of each position, in three comparisons whatever the margin
// (van Herk; Gil and Werman).
template <typename T>
void runningMax(const Lines<T>& lines, T* result)
{
    // Cut into blocks of its own length, a window is the end of one block and the start of the next.
    const int window = 2 * lines.margin + 1;
    T largest[kBundle];
    const auto restart = [&] { std::fill_n(largest, kBundle, std::numeric_limits<T>::lowest()); };
    const auto take = [&](int position) {
        const T* values = lines.values + kBundle * lines.at[position];
        for (int line = 0; line < kBundle; ++line)
            largest[line] = largest[line] > values[line] ? largest[line] : values[line];
    };
    for (int first = 0; first < lines.count; first += window)
    {
        const int end = std::min(first + window, lines.count);
        restart();
        for (int position = first + window - 1; position >= first; --position)
        {
            take(position - lines.margin);
            if (position < end)
                std::copy_n(largest, kBundle, result + kBundle * position);
        }
        restart();
        for (int position = first + 1; position < end; ++position)
        {
            take(position + lines.margin);
            T* out = result + kBundle * position;
            for (int line = 0; line < kBundle; ++line)
                out[line] = out[line] > largest[line] ? out[line] : largest[line];
        }
    }
}

} // namespace cv::ximgproc::fbf

#endif
