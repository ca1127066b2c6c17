// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Frames of a video and slices of a volume.

#include "engines.hpp"
#include "holes.hpp"

#include <atomic>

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

std::vector<Mat> streamed(FastBilateralStream& stream, const std::vector<Mat>& frames,
                          const std::vector<Mat>& joints = {})
{
    std::vector<Mat> results;
    Mat result;
    for (size_t i = 0; i < frames.size(); ++i)
        if (stream.push(frames[i], result, joints.empty() ? Mat() : joints[i]))
            results.push_back(result.clone());
    while (stream.flush(result))
        results.push_back(result.clone());
    return results;
}

testing::AssertionResult sameFrames(const std::vector<Mat>& a, const std::vector<Mat>& b)
{
    if (a.size() != b.size())
        return testing::AssertionFailure() << a.size() << " frames against " << b.size();
    for (size_t i = 0; i < a.size(); ++i)
        if (!sameBits(a[i], b[i]))
            return testing::AssertionFailure() << "frame " << i << " differs";
    return testing::AssertionSuccess();
}

// A ball of 1000 more than its surroundings, with noise and a speck in each slice.
std::vector<Mat> scan(int count, Size size, int depth, RNG& rng, double drift = 0)
{
    std::vector<Mat> slices;
    for (int z = 0; z < count; ++z)
    {
        Mat_<double> slice(size);
        rng.fill(slice, RNG::NORMAL, 1000 + drift * z, 40);
        for (int y = 0; y < size.height; ++y)
            for (int x = 0; x < size.width; ++x)
                if (cv::norm(Point3d(x - size.width / 2.0, y, z - count / 2.0)) < size.height / 2.0)
                    slice(y, x) += 1000;
        slice(rng.uniform(0, size.height), rng.uniform(0, size.width)) += rng.uniform(-400, 400);
        slices.push_back(converted(slice, depth, depth == CV_8U ? 0.1 : 1));
    }
    return slices;
}

TEST(FastBilateral_Sequence, AVolumeOnTheGridMatchesTheDefinition)
{
    const ForcedEngine forced(kGrid);
    RNG rng(1);
    // Frames share their lookups at the first sigmaSpace, and their nodes at the second.
    for (const auto& [sigma, depth] : {std::pair(2.0, CV_32F), {4.0, CV_16U}})
    {
        const std::vector<Mat> slices = scan(9, {32, 18}, depth, rng);
        const Options options{0, 80, sigma};
        const std::vector<Mat> results = filtered(slices, options, sigma);
        EXPECT_EQ(lastEngine(), "grid");
        const int i = depth == CV_32F ? 5 : 2;
        EXPECT_LE(largestError(results[i], naiveFrame(slices, i, options, sigma)),
                  promisedError(slices[i], options, false))
            << sigma;
    }
}

// The span is that of all frames of the window, so a blank one does not need the exact engine in double.
TEST(FastBilateral_Sequence, BlankSlicesHaveTheSpanOfTheirNeighbours)
{
    RNG rng(1);
    std::vector<Mat> slices = scan(5, {32, 18}, CV_32F, rng);
    for (int i = 2; i < 5; ++i)
        slices[i] = 0;
    slices[1].colRange(0, 9) -= 900;
    const ForcedEngine forced(kGrid);
    const Options options{0, 80, 2};
    const std::vector<Mat> results = filtered(slices, options, 1);
    EXPECT_EQ(lastEngine(), kGrid);
    EXPECT_LE(largestError(results[2], naiveFrame(slices, 2, options, 1)), 80 / 25.0);
}

// Drifting values outgrow the shared tables, and holes appear part of the way through.
TEST(FastBilateral_Sequence, SlowSharedTermsKeepThePromiseAndTheirBits)
{
    const ForcedEngine forced(kGrid);
    constexpr int kCases = 36;
    int onGrid = 0;
    for (int seed = 0; seed < kCases; ++seed)
    {
        RNG rng(seed + 1);
        const int depth = std::vector<int>{CV_8U, CV_16U, CV_32F, CV_64F}[seed % 4];
        const int count = rng.uniform(2, 12);
        const Size size(rng.uniform(20, 60), rng.uniform(16, 30));
        const double drift = seed % 5 < 2 ? rng.uniform(-60, 60) : 0;
        Options options{0, rng.uniform(50.0, 300.0) / (depth == CV_8U ? 10 : 1),
                        rng.uniform(2.0, 7.0), rng.uniform(0, 5)};
        std::vector<Mat> frames = scan(count, size, depth, rng, drift);
        const std::vector<Mat> others = scan(count, size, depth, rng);
        const std::vector<Mat> joints = seed % 3 == 1 ? others : std::vector<Mat>();
        for (int i = 0; i < count; ++i)
        {
            if (seed % 7 < 2)
                merge(std::vector<Mat>{frames[i].clone(), others[i]}, frames[i]);
            if (seed % 5 > 2 && i >= count / 2)
                frames[i] = withHoles(frames[i], randomMask(size, 0.9, i + 1), 0);
        }
        options.distance = FBF_COLOR_PER_CHANNEL;
        const double sigmaTime = rng.uniform(0.3, 2.0);
        SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << options);
        const Ptr<FastBilateralFilter> filter = options.create();
        filter->setMissingValue(0);

        std::vector<Mat> results;
        filter->filterSequence(frames, results, sigmaTime, joints);
        onGrid += lastEngine() == "grid" ? 1 : 0;
        const ThreadCount threads(3);
        EXPECT_TRUE(
            sameFrames(streamed(*filter->createStream(sigmaTime), frames, joints), results));

        std::vector<Mat> exact;
        filter->setMethod(FBF_METHOD_EXACT);
        filter->filterSequence(frames, exact, sigmaTime, joints);
        for (int i = 0; i < count; ++i)
            EXPECT_LE(largestError(results[i], exact[i]),
                      promisedError(others[i], options, !joints.empty()))
                << "frame " << i;
    }
    EXPECT_GE(onGrid, kCases * 3 / 4);
}

TEST(FastBilateral_Sequence, SlowTheBitsDoNotDependOnHowFramesAreCutIntoTiles)
{
    RNG rng(2);
    std::vector<Mat> frames = scan(5, {421, 163}, CV_32F, rng);
    for (Mat& frame : frames)
        frame(Rect(300, 90, 41, 50)) += 2500;
    const ForcedEngine forced(kGrid);
    for (const Options& options : {Options{0, 80, 2}, Options{0, 80, 4}, Options{0, 25, 4}})
    {
        const ThreadCount one(1);
        const std::vector<Mat> results = filtered(frames, options, 0.6);
        EXPECT_EQ(lastEngine(), "grid");
        const ThreadCount many(6);
        EXPECT_TRUE(sameFrames(filtered(frames, options, 0.6), results)) << options;
        const std::vector<Mat> exact = filtered(frames, options, 0.6, FBF_METHOD_EXACT);
        for (size_t i = 0; i < frames.size(); ++i)
            EXPECT_LE(largestError(results[i], exact[i]), options.sigmaColor / 25) << options;
    }
}

TEST(FastBilateral_Sequence, TheMissingValueHoldsForSequencesAndStreams)
{
    RNG rng(3);
    const Size size(14, 10);
    std::vector<Mat> frames = scan(5, size, CV_16U, rng);
    std::vector<Mat> masks;
    std::vector<Mat> holed;
    for (Mat& frame : frames)
    {
        // The holes are so like their neighbours that they would count if they were read.
        masks.push_back(randomMask(size, 0.7, static_cast<int>(masks.size()) + 1) & (frame != 900));
        frame = withHoles(frame, masks.back(), 900);
        holed.push_back(withNaNs(frame, masks.back()));
    }
    for (const Options& options : {Options{5, 80, 3}, Options{0, 80, 4}})
    {
        const Ptr<FastBilateralFilter> filter = options.create();
        filter->setMissingValue(900);
        std::vector<Mat> results;
        filter->filterSequence(frames, results, 1);
        EXPECT_TRUE(sameFrames(streamed(*filter->createStream(1), frames), results));
        EXPECT_TRUE(isRightAroundHoles(results[1], frames[1], masks[1],
                                       naiveFrame(holed, 1, options, 1), 3));
    }
}

// Counts the bytes that Mats hold.
class CountingAllocator : public MatAllocator
{
public:
    UMatData* allocate(int dims, const int* sizes, int type, void* data, size_t* step,
                       AccessFlag flags, UMatUsageFlags usage) const override
    {
        UMatData* u = Mat::getStdAllocator()->allocate(dims, sizes, type, data, step, flags, usage);
        u->currAllocator = this;
        bytes += u->size;
        return u;
    }

    bool allocate(UMatData* u, AccessFlag, UMatUsageFlags) const override { return u != nullptr; }

    void deallocate(UMatData* u) const override
    {
        bytes -= u->size;
        Mat::getStdAllocator()->deallocate(u);
    }

    mutable std::atomic<size_t> bytes = 0;
};

TEST(FastBilateral_Sequence, AStreamHoldsNoMoreAsItGoesOn)
{
    const ForcedEngine forced(kGrid);
    static CountingAllocator allocator;
    RNG rng(4);
    const std::vector<Mat> frames = scan(8, {40, 24}, CV_16U, rng);
    MatAllocator* const before = Mat::getDefaultAllocator();
    Mat::setDefaultAllocator(&allocator);
    for (const double sigmaSpace : {2.0, 5.0})
    {
        const Ptr<FastBilateralStream> stream =
            Options{0, 80, sigmaSpace}.create()->createStream(1);
        Mat result;
        std::vector<size_t> held;
        for (int i = 0; i < 64; ++i)
        {
            EXPECT_NO_THROW(stream->push(frames[i % 8], result));
            held.push_back(allocator.bytes);
        }
        EXPECT_EQ(lastEngine(), "grid");
        EXPECT_GE(held[23], 6 * frames[0].total() * frames[0].elemSize());
        EXPECT_EQ(held[63], held[23]);
    }
    Mat::setDefaultAllocator(before);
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

// Noise has lone pixels to repair, and wide Gaussians make the sums spill.
TEST(FastBilateral_Sequence, RandomVideosIn16BitsKeepThePromise)
{
    const ForcedEngine forced(kFixedPairs);
    RNG rng(11);
    int served = 0;
    for (int trial = 0; trial < 120; ++trial)
    {
        const int count = rng.uniform(2, 6);
        std::vector<Mat> frames = panning(count, trial % 2 == 0 ? IMREAD_COLOR : IMREAD_GRAYSCALE);
        const std::vector<Mat> joints =
            trial % 5 == 0 ? panning(count, IMREAD_COLOR) : std::vector<Mat>();
        const int noise = 1 << rng.uniform(0, 9);
        for (Mat& frame : frames)
        {
            Mat added(frame.size(), frame.type());
            rng.fill(added, RNG::UNIFORM, 0, noise);
            frame = Mat(frame ^ added);
        }
        Options options{rng.uniform(0, 10), std::exp2(rng.uniform(2.0, 8.0)),
                        rng.uniform(0.4, 1.2)};
        options.d = options.d == 0 && (trial % 2 == 0 || !joints.empty()) ? 3 : options.d;
        options.sigmaSpace *= options.d > 0 ? rng.uniform(1, 9) : 1;
        options.border = rng.uniform(BORDER_CONSTANT, BORDER_REFLECT_101 + 1);
        const double sigmaTime = rng.uniform(0.3, 2.0);

        const std::vector<Mat> results =
            filtered(frames, options, sigmaTime, FBF_METHOD_AUTO, joints);
        served += lastEngine() == kFixedPairs ? 1 : 0;
        for (int i = 0; i < count; ++i)
            ASSERT_LE(largestError(results[i], naiveFrame(frames, i, options, sigmaTime, joints)),
                      1)
                << trial << ": " << options;
        ASSERT_TRUE(sameFrames(
            results, streamed(*options.create()->createStream(sigmaTime), frames, joints)));
    }
    EXPECT_GT(served, 60);
}

TEST(FastBilateral_Sequence, AVideoIn16BitsLeavesItsHolesOut)
{
    const ForcedEngine forced(kFixedPairs);
    const Options options{5, 40, 3};
    const Ptr<FastBilateralFilter> filter = options.create();
    filter->setMissingValue(0);
    std::vector<Mat> frames = panning(3, IMREAD_GRAYSCALE);
    std::vector<Mat> known;
    for (int i = 0; i < 3; ++i)
    {
        frames[i] = withHoles(frames[i], randomMask(frames[i].size(), 0.7, i + 1), 0);
        known.push_back(withNaNs(frames[i], frames[i] > 0));
    }
    std::vector<Mat> results;
    filter->filterSequence(frames, results, 1);
    EXPECT_EQ(lastEngine(), kFixedPairs);
    for (int i = 0; i < 3; ++i)
        EXPECT_TRUE(isRightAroundHoles(results[i], frames[i], frames[i] > 0,
                                       naiveFrame(known, i, options, 1), 1));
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

TEST(FastBilateral_Sequence, AfterARefusalAStreamEndsAndTakesANewVideo)
{
    const Ptr<FastBilateralFilter> filter = Options{0, 30, 2}.create(FBF_METHOD_POLYNOMIAL);
    const Ptr<FastBilateralStream> stream = filter->createStream(1);
    const Mat wide = converted(portrait({26, 14}), CV_16U, 257);
    Mat result;
    for (int i = 0; i < 3; ++i)
        ASSERT_FALSE(stream->push(wide, result));
    EXPECT_TRUE(mentions(errorOf([&] { stream->push(wide, result); }), {"reached"}));
    EXPECT_TRUE(mentions(errorOf([&] { stream->flush(result); }), {"reached"}));
    EXPECT_FALSE(stream->flush(result));
    EXPECT_TRUE(result.empty());

    const std::vector<Mat> frames = panning(5, IMREAD_GRAYSCALE);
    const std::vector<Mat> results = streamed(*stream, frames);
    ASSERT_EQ(results.size(), frames.size());
    EXPECT_LE(largestError(results[2], naiveFrame(frames, 2, {0, 30, 2}, 1)), 1);
}

TEST(FastBilateral_Sequence, ARefusedFrameLeavesTheVideoAsItWas)
{
    std::vector<Mat> frames = panning(6, IMREAD_GRAYSCALE);
    for (Mat& frame : frames)
        frame = converted(frame, CV_16U);
    const Options options{0, 30, 2};
    const Ptr<FastBilateralStream> stream = options.create(FBF_METHOD_POLYNOMIAL)->createStream(1);
    Mat result;
    for (int i = 0; i < 3; ++i)
        stream->push(frames[i], result);
    EXPECT_THROW(stream->push(converted(frames[3], CV_16U, 257), result), cv::Exception);
    EXPECT_TRUE(sameFrames(streamed(*stream, {frames.begin() + 3, frames.end()}),
                           filtered(frames, options, 1, FBF_METHOD_POLYNOMIAL)));
}

TEST(FastBilateral_Sequence, TakesUMatsAndEmptyJoints)
{
    const std::vector<Mat> frames = panning(3, IMREAD_GRAYSCALE);
    const std::vector<Mat> expected = filtered(frames, {}, 1);
    const Ptr<FastBilateralFilter> filter = Options().create();
    Mat volume(std::vector<int>{3, 14, 26}, CV_8U);
    for (int i = 0; i < 3; ++i)
        frames[i].copyTo(Mat(14, 26, CV_8U, volume.ptr(i)));
    UMat mapped;
    volume.copyTo(mapped);

    std::vector<Mat> results[3];
    filter->filterSequence(mapped, results[0], 1);
    filter->filterSequence(frames, results[1], 1, UMat());
    filter->filterSequence(frames, results[2], 1, Mat());
    for (const std::vector<Mat>& result : results)
        EXPECT_TRUE(sameFrames(result, expected));
}

TEST(FastBilateral_Sequence, DstMayBeUMatJointsOfAnotherType)
{
    const std::vector<Mat> frames = panning(3, IMREAD_COLOR);
    const std::vector<Mat> joints = panning(3, IMREAD_GRAYSCALE);
    const std::vector<Mat> expected = filtered(frames, {}, 1, FBF_METHOD_AUTO, joints);
    std::vector<UMat> both(3);
    for (int i = 0; i < 3; ++i)
        joints[i].copyTo(both[i]);
    Options().create()->filterSequence(frames, both, 1, both);
    for (int i = 0; i < 3; ++i)
        EXPECT_TRUE(sameBits(both[i].getMat(ACCESS_READ), expected[i]));

    UMat one;
    joints[0].copyTo(one);
    ASSERT_TRUE(Options().create()->createStream(0)->push(frames[0], one, one));
    EXPECT_TRUE(
        sameBits(one.getMat(ACCESS_READ), Options().apply(frames[0].clone(), joints[0].clone())));
}

TEST(FastBilateral_Sequence, ADstOfTheWrongTypeIsLeftAsItWas)
{
    std::vector<Mat_<float>> dst(1, Mat_<float>(2, 2, 7.0F));
    const std::vector<Mat> frames = panning(3, IMREAD_GRAYSCALE);
    EXPECT_TRUE(mentions(errorOf([&] { Options().create()->filterSequence(frames, dst, 1); }),
                         {"dst", "CV_32FC1", "CV_8UC1"}));
    ASSERT_EQ(dst.size(), 1U);
    EXPECT_TRUE(sameBits(dst[0], Mat_<float>(2, 2, 7.0F)));

    std::vector<Mat_<uchar>> right;
    Options().create()->filterSequence(frames, right, 1);
    EXPECT_TRUE(sameFrames({right.begin(), right.end()}, filtered(frames, {}, 1)));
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
