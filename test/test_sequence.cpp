// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Frames of a video and slices of a volume.

#include "images.hpp"
#include "reference.hpp"

namespace opencv_test {
namespace {

std::vector<Mat> panning(int count, int flags)
{
    const Mat scene = portrait({26 + count, 14}, flags);
    std::vector<Mat> frames(count);
    for (int i = 0; i < count; ++i)
        frames[i] = scene.colRange(i, i + 26);
    return frames;
}

std::vector<Mat> filtered(const std::vector<Mat>& frames, const Options& options, double sigmaTime,
                          int method = FBF_METHOD_AUTO, const std::vector<Mat>& joints = {})
{
    std::vector<Mat> results;
    options.create(method)->filterSequence(frames, results, sigmaTime, joints);
    return results;
}

TEST(FastBilateral_Sequence, GrayFramesKeepThePromise)
{
    const std::vector<Mat> gray = panning(7, IMREAD_GRAYSCALE);
    const std::vector<Mat> colour = panning(7, IMREAD_COLOR);
    const Options options{0, 30, 3};
    for (const int method : {FBF_METHOD_AUTO, FBF_METHOD_EXACT, FBF_METHOD_FOURIER})
    {
        const std::vector<Mat> plain = filtered(gray, options, 0.8, method);
        const std::vector<Mat> guided = filtered(colour, options, 0.8, method, gray);
        ASSERT_EQ(plain.size(), gray.size());
        for (const int i : {0, 3, 6})
        {
            EXPECT_LE(largestError(plain[i], naiveFrame(gray, i, options, 0.8)), 1) << i;
            EXPECT_LE(largestError(guided[i], naiveFrame(colour, i, options, 0.8, gray)), 1) << i;
        }
    }
}

TEST(FastBilateral_Sequence, ColourFramesMatchTheDefinition)
{
    const std::vector<Mat> frames = panning(6, IMREAD_COLOR);
    const Options whole{0, 40, 3};
    const Options disc{5, 40, 3};
    const std::vector<Mat> sampled = filtered(frames, whole, 1.5, FBF_METHOD_SUBSAMPLED);
    const std::vector<Mat> summed = filtered(frames, disc, 1.5);
    for (const int i : {0, 2, 5})
    {
        EXPECT_GE(psnr(sampled[i], naiveFrame(frames, i, whole, 1.5)), 45) << i;
        EXPECT_LE(largestError(summed[i], naiveFrame(frames, i, disc, 1.5)), 1) << i;
    }
}

TEST(FastBilateral_Sequence, DenoisesAStillSceneBetterThanFrameByFrame)
{
    for (const int flags : {IMREAD_GRAYSCALE, IMREAD_COLOR})
    {
        const Mat scene = portrait({96, 64}, flags);
        RNG rng(2);
        std::vector<Mat> frames(9);
        for (Mat& frame : frames)
        {
            Mat noise(scene.size(), CV_16SC(scene.channels()));
            rng.fill(noise, RNG::NORMAL, Scalar::all(0), Scalar::all(12));
            cv::add(scene, noise, frame, noArray(), CV_8U);
        }
        const Options options{0, 25.0 * scene.channels(), 0.8};
        EXPECT_GE(psnr(filtered(frames, options, 2)[4], scene),
                  psnr(options.apply(frames[4]), scene) + 1);
    }
}

TEST(FastBilateral_Sequence, WithoutSigmaTimeEachFrameIsAlone)
{
    const std::vector<Mat> frames = panning(3, IMREAD_GRAYSCALE);
    for (const double sigmaTime : {0.0, -1.0, 1e-200})
        EXPECT_TRUE(
            sameBits(filtered(frames, {}, sigmaTime)[1], Options().apply(frames[1].clone())));
}

TEST(FastBilateral_Sequence, TakesAVolumeAndWorksInPlace)
{
    Mat volume(std::vector<int>{5, 14, 26}, CV_8U);
    std::vector<Mat> slices = panning(5, IMREAD_GRAYSCALE);
    const std::vector<Mat> expected = filtered(slices, {}, 1);
    for (int i = 0; i < 5; ++i)
    {
        slices[i] = slices[i].clone();
        slices[i].copyTo(Mat(14, 26, CV_8U, volume.ptr(i)));
    }
    std::vector<Mat> results;
    Options().create()->filterSequence(volume, results, 1);
    Options().create()->filterSequence(slices, slices, 1);
    for (int i = 0; i < 5; ++i)
    {
        EXPECT_TRUE(sameBits(results[i], expected[i]));
        EXPECT_TRUE(sameBits(slices[i], expected[i]));
    }
}

TEST(FastBilateral_Sequence, AStreamGivesTheSameResultsAfterItsDelay)
{
    const Ptr<FastBilateralStream> stream = Options().create()->createStream(0.9);
    ASSERT_EQ(stream->getDelay(), 3);
    for (const int length : {9, 2})
    {
        const std::vector<Mat> frames = panning(length, IMREAD_COLOR);
        std::vector<Mat> results;
        Mat buffer; // reused for frames and results, as a capture loop would
        for (int i = 0; i < length; ++i)
        {
            frames[i].copyTo(buffer);
            ASSERT_EQ(stream->push(buffer, buffer), i >= 3);
            if (i >= 3)
                results.push_back(buffer.clone());
        }
        while (stream->flush(buffer))
            results.push_back(buffer.clone());

        const std::vector<Mat> expected = filtered(frames, {}, 0.9);
        ASSERT_EQ(results.size(), expected.size());
        for (int i = 0; i < length; ++i)
            EXPECT_TRUE(sameBits(results[i], expected[i])) << i;
    }
}

TEST(FastBilateral_Sequence, AnErrorNamesTheFrame)
{
    std::vector<Mat> frames = panning(4, IMREAD_GRAYSCALE);
    const std::vector<Mat> good = frames;
    frames[2] = portrait({5, 6});
    EXPECT_TRUE(mentions(errorOf([&] { filtered(frames, {}, 1); }), {"frame 2", "5x6", "26x14"}));
    EXPECT_TRUE(mentions(errorOf([&] { filtered(good, {}, 1, FBF_METHOD_AUTO, frames); }),
                         {"joint of frame 2", "5x6"}));
    frames[2] = converted(good[2], CV_32F);
    EXPECT_TRUE(
        mentions(errorOf([&] { filtered(frames, {}, 1); }), {"frame 2", "CV_32FC1", "CV_8UC1"}));
    EXPECT_TRUE(mentions(errorOf([&] { filtered(good, {}, 1, FBF_METHOD_AUTO, {good[0]}); }),
                         {"joints", "1", "4"}));
    EXPECT_TRUE(mentions(errorOf([&] { filtered({}, {}, 1); }), {"frames", "empty"}));
    EXPECT_TRUE(mentions(errorOf([&] { filtered(good, {}, 101); }), {"sigmaTime", "100"}));

    const Ptr<FastBilateralStream> stream = Options().create()->createStream(1);
    Mat result;
    stream->push(good[0], result);
    EXPECT_TRUE(mentions(errorOf([&] { stream->push(frames[2], result); }), {"frame 1"}));
    EXPECT_TRUE(
        mentions(errorOf([&] { stream->push(good[1], result, good[1]); }), {"joint of frame 1"}));
    ASSERT_TRUE(stream->flush(result));
    EXPECT_TRUE(sameBits(result, Options().apply(good[0].clone())));
}

} // namespace
} // namespace opencv_test
