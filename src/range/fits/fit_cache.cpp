// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/fits/fit_cache.hpp"

#include <tuple>

namespace cv::ximgproc::fbf {

namespace {

constexpr size_t kMaxEntries = 64;

auto key(const FitRequest& request)
{
    return std::tie(request.range, request.integer, request.tolerance, request.momentTolerance,
                    request.order, request.maxOrder, request.kernel);
}

} // namespace

CosineFit FitCache::fit(const FitRequest& request)
{
    const std::lock_guard<std::mutex> lock(mutex_);
    for (const auto& [known, result] : entries_)
        if (key(known) == key(request))
            return result;
    if (entries_.size() == kMaxEntries)
        entries_.pop_front();
    return entries_.emplace_back(request, fitOptimized(request)).second;
}

} // namespace cv::ximgproc::fbf
