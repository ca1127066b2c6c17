// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "images.hpp"
#include "reference.hpp"

#include <thread>

namespace opencv_test {
namespace {

TEST(FastBilateral_Concurrency, ThreadsTakeTurnsAtAStream)
{
    constexpr int kFramesEach = 20;
    // With equal frames, the order of the turns changes no result.
    const Mat frame = portrait({80, 40});
    const Options options{5, 30, 2};
    const Ptr<FastBilateralStream> stream = options.create()->createStream(1);

    std::vector<Mat> results[2];
    const auto inBothThreads = [&](const auto& work) {
        std::thread other([&] { work(results[1]); });
        work(results[0]);
        other.join();
    };
    inBothThreads([&](std::vector<Mat>& own) {
        for (int i = 0; i < kFramesEach; ++i)
            if (Mat result; stream->push(frame, result))
                own.push_back(result);
    });
    inBothThreads([&](std::vector<Mat>& own) {
        for (Mat result; stream->flush(result); result.release())
            own.push_back(result);
    });

    EXPECT_EQ(results[0].size() + results[1].size(), size_t{2 * kFramesEach});
    const Mat expected = naiveFilter(frame, options);
    for (const std::vector<Mat>& own : results)
        for (const Mat& result : own)
            EXPECT_LE(largestError(result, expected), 1);
}

} // namespace
} // namespace opencv_test
