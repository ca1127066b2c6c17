// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The hook that lets a language binding end a call.

#include "../src/support/interruption.hpp"
#include "images.hpp"
#include "reference.hpp"

#include <atomic>
#include <thread>

namespace opencv_test {
namespace {

using ximgproc::detail::InterruptionScope;

// Each call would take many seconds or minutes, so one that returns was not interrupted.
void expectInterrupted(const std::function<void()>& call)
{
    const std::thread::id caller = std::this_thread::get_id();
    int polls = 0;
    const InterruptionScope scope([&] {
        EXPECT_EQ(std::this_thread::get_id(), caller);
        return ++polls == 2;
    });
    EXPECT_TRUE(mentions(errorOf(call), {"interrupted"}));
    EXPECT_EQ(polls, 2);
}

TEST(FastBilateral_Interruption, EndsALongCallOnAnyThreads)
{
    const Mat gray = readPhoto("camera.png");
    Mat dst;
    for (const int count : {1, 3})
    {
        const ThreadCount threads(count);
        expectInterrupted([&] { Options{4097, 30, 1000}.apply(gray, Mat(), FBF_METHOD_EXACT); });
        expectInterrupted([&] { Options{0, 30, 100}.apply(gray, Mat(), FBF_METHOD_EXACT); });
        expectInterrupted([&] { fastJointBilateralUpsample(gray, gray, dst, 30, 100); });
    }
}

TEST(FastBilateral_Interruption, CallsNoErrorHandler)
{
    const ThreadCount threads(3);
    std::atomic<int> calls{0};
    const ErrorCallback counting = [](int, const char*, const char*, const char*, int,
                                      void* count) {
        return ++*static_cast<std::atomic<int>*>(count);
    };
    void* usualData = nullptr;
    const ErrorCallback usual = redirectError(counting, &calls, &usualData);
    const Mat gray = readPhoto("camera.png");
    expectInterrupted([&] { Options{0, 30, 100}.apply(gray, Mat(), FBF_METHOD_EXACT); });
    redirectError(usual, usualData);
    EXPECT_EQ(calls.load(), 0);
}

TEST(FastBilateral_Interruption, AScopeThatNeverStopsChangesNothing)
{
    const Mat src = readPhoto("camera.png");
    const Options options{0, 30, 6};
    const Mat expected = options.apply(src);
    const ThreadCount threads(3);
    const InterruptionScope scope([] { return false; });
    EXPECT_TRUE(sameBits(options.apply(src), expected));
}

TEST(FastBilateral_Interruption, TheFilterWorksAfterwards)
{
    const Ptr<FastBilateralFilter> filter = Options{801, 30, 400}.create(FBF_METHOD_EXACT);
    Mat dst;
    expectInterrupted([&] { filter->filter(readPhoto("camera.png"), dst); });
    filter->setDiameter(5);
    filter->filter(portrait({30, 20}), dst);
    EXPECT_LE(largestError(dst, naiveFilter(portrait({30, 20}), {5, 30, 400})), 1);
}

} // namespace
} // namespace opencv_test
