// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PYTHON_SHARED_FILTER_HPP
#define OPENCV_FASTBILATERAL_PYTHON_SHARED_FILTER_HPP

#include <opencv2/fastbilateral.hpp>

#include <memory>
#include <mutex>
#include <string>

namespace cv::ximgproc::python {

// The text that Algorithm::write gives, which has the version of its format.
inline std::string settingsText(const FastBilateralFilter& filter)
{
    FileStorage storage(".yml", FileStorage::WRITE | FileStorage::MEMORY);
    filter.write(storage);
    return storage.releaseAndGetString();
}

inline void readSettingsText(FastBilateralFilter& filter, const std::string& text)
{
    const FileStorage storage(text, FileStorage::READ | FileStorage::MEMORY);
    filter.read(storage.root());
}

// A filter that one thread may change while others use it. A call keeps the settings that it began
// with, and nobody waits for it.
class SharedFilter
{
public:
    SharedFilter(int d, double sigmaColor, double sigmaSpace)
        : current_(createFastBilateralFilter(d, sigmaColor, sigmaSpace))
    {
    }

    // No change reaches the result while it is held.
    std::shared_ptr<FastBilateralFilter> hold() const
    {
        const std::lock_guard<std::mutex> lock(mutex_);
        return current_;
    }

    template <typename Change>
    void change(const Change& apply)
    {
        const std::lock_guard<std::mutex> lock(mutex_);
        if (current_.use_count() > 1)
        {
            const Ptr<FastBilateralFilter> copy = createFastBilateralFilter(0, 0, 0);
            readSettingsText(*copy, settingsText(*current_));
            current_ = copy;
        }
        apply(*current_);
    }

private:
    mutable std::mutex mutex_;
    std::shared_ptr<FastBilateralFilter> current_;
};

} // namespace cv::ximgproc::python

#endif
