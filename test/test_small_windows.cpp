// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The engines that AUTO takes for the everyday calls: pairs, and Fourier terms under a disc.

#include "engines.hpp"
#include "holes.hpp"

namespace opencv_test {
namespace {

struct Call
{
    const char* engine;
    Options options;
    int type;
    int guideChannels = 0; // of a joint image
    Size size = {75, 23};

    double scale() const
    {
        const int depth = CV_MAT_DEPTH(type);
        return depth == CV_8U ? 1 : depth == CV_16U ? 200 : 1 / 255.0;
    }

    Options scaled() const
    {
        Options result = options;
        result.sigmaColor *= guideChannels > 0 ? 1 : scale();
        return result;
    }

    Mat source(Size imageSize) const
    {
        return converted(portraitChannels(imageSize, CV_MAT_CN(type)), CV_MAT_DEPTH(type), scale());
    }

    Mat joint(Size imageSize) const
    {
        Mat guide;
        if (guideChannels > 0)
            flip(portraitChannels(imageSize, guideChannels), guide, 1);
        return guide;
    }
};

std::ostream& operator<<(std::ostream& stream, const Call& call)
{
    return stream << call.engine << ", " << typeToString(call.type) << ", guide "
                  << call.guideChannels << ", " << call.options;
}

// Wider than one of its tiles.
const Size kDiscSize(230, 60);

const Call kCalls[] = {
    {kFixedPairs, {9, 75, 75}, CV_8UC3},
    {kFixedPairs, {9, 250, 250}, CV_8UC3},
    {kFixedPairs, {11, 17, 17}, CV_8UC3},
    {kFixedPairs, {15, 75, 75}, CV_8UC3},
    {kFixedPairs, {5, 50, 50}, CV_8UC4},
    {kFixedPairs, {3, 25, 25}, CV_8UC1},
    {kFixedPairs, {5, 50, 50}, CV_8UC1},
    {kFixedPairs, {0, 30, 1}, CV_8UC1},
    {kFixedPairs, {7, 30, 5}, CV_8UC1, 3},
    {kFixedPairs, {9, 30, 75}, CV_8UC3, 1},
    {kFixedPairs, {5, 60, 2}, CV_8UC3, 3},
    {kFloatPairs, {5, 13, 3}, CV_32FC1},
    {kFloatPairs, {9, 25, 10}, CV_32FC3},
    {kFloatPairs, {7, 10, 3}, CV_16UC1},
    {kFloatPairs, {7, 30, 3}, CV_16UC1, 3},
    {kFloatPairs, {5, 30, 3, BORDER_DEFAULT, FBF_COLOR_L2}, CV_8UC3},
    {kFixedDisc, {25, 50, 12.5}, CV_8UC1, 0, kDiscSize},
    {kFixedDisc, {21, 75, 75}, CV_32FC1, 0, kDiscSize},
    {kFloatDisc, {41, 75, 75}, CV_64FC1, 0, {100, 30}},
};

using FastBilateral_SmallWindows = testing::TestWithParam<Call>;

TEST_P(FastBilateral_SmallWindows, KeepsThePromise)
{
    const ForcedEngine forced(GetParam().engine);
    const Call& call = GetParam();
    EXPECT_TRUE(keepsPromise(call.source(call.size), call.scaled(), call.joint(call.size)));
    EXPECT_EQ(call.engine, lastEngine());
}

TEST_P(FastBilateral_SmallWindows, LeavesOutMaskedPixels)
{
    const ForcedEngine forced(GetParam().engine);
    const Call& call = GetParam();
    const Mat src = call.source(call.size);
    const Mat joint = call.joint(call.size);
    const Mat mask = randomMask(call.size, 0.8);
    const Options options = call.scaled();
    Mat dst;
    options.create()->filterMasked(src, mask, dst, joint);
    EXPECT_EQ(call.engine, lastEngine());
    EXPECT_TRUE(isRightAroundHoles(dst, src, mask, naiveFilter(withNaNs(src, mask), options, joint),
                                   promisedError(src, options, !joint.empty())));
}

TEST_P(FastBilateral_SmallWindows, GivesTheSameBitsAtAnyThreadCount)
{
    const ForcedEngine forced(GetParam().engine);
    const Call& call = GetParam();
    const Size size(call.size.width, 200);
    const auto filtered = [&](int threads) {
        const ThreadCount count(threads);
        return call.scaled().apply(call.source(size), call.joint(size));
    };
    EXPECT_TRUE(sameBits(filtered(1), filtered(7)));
}

INSTANTIATE_TEST_CASE_P(, FastBilateral_SmallWindows, ValuesIn(kCalls));

TEST(FastBilateral_Pairs, JoinsTilesAndReadsEveryBorder)
{
    const ForcedEngine forced(kFixedPairs);
    Mat parent;
    repeat(portrait({200, 16}, IMREAD_COLOR), 1, 3, parent);
    for (const int border : {BORDER_CONSTANT, BORDER_REPLICATE, BORDER_WRAP, BORDER_REFLECT})
    {
        for (const Mat& src : {parent(Rect(1, 2, 597, 9)), parent(Rect(7, 1, 3, 14)).clone()})
        {
            EXPECT_TRUE(keepsPromise(src, {7, 60, 9, border})) << border << src.size();
            EXPECT_EQ(kFixedPairs, lastEngine());
        }
    }
}

TEST(FastBilateral_Pairs, JoinsTheWiderTilesOfGray)
{
    const ForcedEngine forced(kFixedPairs);
    Mat gray;
    repeat(portrait({204, 6}), 1, 10, gray); // two tiles, each as wide as it can be
    for (const Mat& src : {gray, converted(gray, CV_16U, 3)})
    {
        EXPECT_TRUE(keepsPromise(src, {5, 60, 9})) << src.depth();
        EXPECT_EQ(kFixedPairs, lastEngine());
    }
}

// Two levels put the same rounding into every tap, which is the worst case for a sum in 16 bits.
Mat twoLevels(RNG& random, Size size, int channels, double sigmaColor)
{
    Scalar low;
    Scalar high;
    const double distance = std::min(random.uniform(0.0, 5 * sigmaColor), 255.0 * channels);
    const bool spread = distance > 255 || random.uniform(0, 2) == 0;
    for (int c = 0; c < channels; ++c)
    {
        const int step = cvRound(spread ? distance / channels : c == 0 ? distance : 0);
        low[c] = random.uniform(0, 256 - step);
        high[c] = low[c] + step;
    }
    Mat image(size, CV_8UC(channels), low);
    // From lone specks on the left to an even mix on the right.
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            if (random.uniform(0.0, 1.0) < 0.01 + 0.6 * std::pow(1.0 * x / size.width, 3))
                image(Rect(x, y, 1, 1)).setTo(high);
    return image;
}

double logUniform(RNG& random, double low, double high)
{
    return std::exp(random.uniform(std::log(low), std::log(high)));
}

void searchTwoLevels(int seed, int draws)
{
    const ForcedEngine forced(kFixedPairs);
    RNG random(seed);
    int inFixedPoint = 0;
    for (int draw = 0; draw < draws; ++draw)
    {
        const int channels = std::vector<int>{1, 1, 3, 3, 4}[random.uniform(0, 5)];
        const Options options{random.uniform(1, 18), logUniform(random, 1, 600),
                              logUniform(random, 0.5, 200)};
        const Mat src = twoLevels(random, {48, 12}, channels, options.sigmaColor);
        const Mat joint =
            random.uniform(0, 4) == 0
                ? twoLevels(random, src.size(), 1 + 2 * random.uniform(0, 2), options.sigmaColor)
                : Mat();
        ASSERT_TRUE(keepsPromise(src, options, joint)) << "draw " << draw << ": " << options;
        inFixedPoint += lastEngine() == kFixedPairs ? 1 : 0;
    }
    EXPECT_GT(inFixedPoint, draws * 2 / 3);
}

TEST(FastBilateral_Pairs, NoTwoLevelImageIsMoreThanALevelOff)
{
    searchTwoLevels(1, 200);
}

TEST(FastBilateral_Pairs, SlowSearchOfTwoLevelImages)
{
    searchTwoLevels(2, 5000);
}

TEST(FastBilateral_Pairs, RepairsNoiseAndLeavesAWholeImageOfItToFloat)
{
    Mat noise(30, 140, CV_8UC3);
    RNG(3).fill(noise, RNG::UNIFORM, 0, 256);
    Mat patched(noise.size(), noise.type(), Scalar::all(90));
    noise.colRange(110, 135).copyTo(patched.colRange(110, 135));
    for (const double sigmaColor : {30, 75})
    {
        const ForcedEngine forced(kFixedPairs);
        EXPECT_TRUE(keepsPromise(noise, {15, sigmaColor, 75}));
        EXPECT_TRUE(keepsPromise(patched, {15, sigmaColor, 75}));
        EXPECT_EQ(kFixedPairs, lastEngine());
    }
    EXPECT_TRUE(keepsPromise(noise, {9, 75, 75}));
    EXPECT_NE(kFixedPairs, lastEngine());
}

TEST(FastBilateral_Pairs, KeepsTheColourPromiseUnderASmallGaussian)
{
    const ForcedEngine forced(kFixedPairs);
    const Mat src = portrait({90, 40}, IMREAD_COLOR);
    for (const Options& options : {Options{0, 30, 1.5}, Options{0, 20, 2}, Options{0, 75, 2}})
    {
        const Mat reference = naiveFilter(src, options);
        const Mat dst = options.apply(src);
        EXPECT_EQ(kFixedPairs, lastEngine()) << options;
        EXPECT_GE(psnr(dst, reference), 50) << options;
        EXPECT_LE(largestError(dst, reference), 10) << options;
    }
}

TEST(FastBilateral_Disc, SlowSearchOfTwoLevelImages)
{
    const ForcedEngine forced(kFixedDisc);
    RNG random(4);
    int inFixedPoint = 0;
    constexpr int kDraws = 60;
    for (int draw = 0; draw < kDraws; ++draw)
    {
        const Options options{random.uniform(15, 34), logUniform(random, 15, 400),
                              logUniform(random, 2, 100)};
        const Mat src = twoLevels(random, {200, 50}, 1, options.sigmaColor);
        ASSERT_TRUE(keepsPromise(src, options)) << "draw " << draw << ": " << options;
        inFixedPoint += lastEngine() == kFixedDisc ? 1 : 0;
    }
    EXPECT_GT(inFixedPoint, kDraws / 2);
}

// Several of these pixels have a phase of exactly half a turn in some harmonic.
TEST(FastBilateral_Disc, NoiseLeavesNoStrayPixel)
{
    const ForcedEngine forced(kFixedDisc);
    Mat noise(128, 128, CV_32F);
    RNG(3).fill(noise, RNG::NORMAL, 100, 12);
    EXPECT_TRUE(keepsPromise(noise, {25, 25, 8}));
    EXPECT_EQ(kFixedDisc, lastEngine());
}

TEST(FastBilateral_Disc, ALongSumInFloatKeepsThePromise)
{
    const ForcedEngine forced(kFloatDisc);
    Mat_<float> src = converted(portrait({12, 6}), CV_32F);
    src.colRange(0, 5) = 77.7F;
    for (const double sigmaSpace : {90.0, 1e9})
        EXPECT_TRUE(keepsPromise(src, {401, 30, sigmaSpace, BORDER_REPLICATE}));
    EXPECT_EQ(kFloatDisc, lastEngine());
}

TEST(FastBilateral_Disc, FourierTakesAnyDiameter)
{
    const Mat src = portrait({70, 30});
    const Mat colour = portrait(src.size(), IMREAD_COLOR);
    for (const int d : {1, 4, 13})
    {
        EXPECT_TRUE(keepsPromise(src, {d, 40, 3}, Mat(), FBF_METHOD_FOURIER)) << d;
        EXPECT_TRUE(keepsPromise(colour, {d, 40, 30}, src, FBF_METHOD_FOURIER)) << d;
    }
    const Ptr<FastBilateralFilter> filter = Options{9, 40, 3}.create(FBF_METHOD_FOURIER);
    filter->setBlur(FBF_BLUR_YOUNG);
    Mat dst;
    EXPECT_TRUE(mentions(errorOf([&] { filter->filter(src, dst); }), {"d is 9", "FBF_BLUR_FIR"}));
}

} // namespace
} // namespace opencv_test
