// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Types, values and shapes, in every engine.

#include "engines.hpp"
#include "images.hpp"
#include "reference.hpp"

namespace opencv_test {
namespace {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
constexpr double kInfinity = std::numeric_limits<double>::infinity();

struct EngineCase
{
    const char* engine;
    int d;
    int method = FBF_METHOD_AUTO;
    int window = FBF_WINDOW_DISC;
};

std::ostream& operator<<(std::ostream& stream, const EngineCase& chosen)
{
    return stream << chosen.engine << ", d " << chosen.d << ", method " << chosen.method
                  << ", window " << chosen.window;
}

// Each engine meets every input that it accepts. The exact one takes the rest.
class FastBilateral_Engine : public testing::TestWithParam<EngineCase>
{
protected:
    Options options(double sigmaColor, double sigmaSpace = 3, int border = BORDER_DEFAULT) const
    {
        Options chosen{GetParam().d, sigmaColor, sigmaSpace, border};
        chosen.window = GetParam().window;
        return chosen;
    }

    Mat filtered(const Mat& src, const Options& chosen, const Mat& joint = Mat()) const
    {
        return chosen.apply(src, joint, GetParam().method);
    }

    testing::AssertionResult isRight(const Mat& src, const Options& chosen,
                                     const Mat& joint = Mat()) const
    {
        return keepsPromise(src, chosen, joint, GetParam().method);
    }

    const ForcedEngine forced{GetParam().engine};
    const Mat photo = portrait({37, 26});
};

TEST_P(FastBilateral_Engine, EveryDepth)
{
    EXPECT_TRUE(isRight(photo, options(30)));
    EXPECT_EQ(lastEngine(), GetParam().engine);
    EXPECT_TRUE(isRight(converted(photo, CV_16U, 257), options(7000)));
    EXPECT_TRUE(isRight(converted(photo, CV_16S, 257, -32768), options(7000)));
    EXPECT_TRUE(isRight(converted(photo, CV_16S, 8, -1000), options(150)));
    EXPECT_TRUE(isRight(converted(photo, CV_32F, 1 / 255.0), options(0.1)));
    EXPECT_TRUE(isRight(converted(photo, CV_64F, 1 / 255.0), options(0.1)));
}

TEST_P(FastBilateral_Engine, AGuideOfAnotherDepthForAnyChannels)
{
    for (const int channels : {1, 2, 3, 4, 7})
    {
        Mat src;
        flip(portraitChannels(photo.size(), channels), src, 1);
        EXPECT_TRUE(isRight(src, options(0.1), converted(photo, CV_32F, 1 / 255.0)));
        EXPECT_TRUE(isRight(converted(src, CV_32F, 0.01, -1), options(30), photo));
    }
    EXPECT_TRUE(
        isRight(converted(photo, CV_16U, 200), options(0.1), converted(photo, CV_64F, -0.004)));
    EXPECT_TRUE(
        isRight(converted(photo, CV_64F, 1e200), options(900), converted(photo, CV_16S, 30)));
}

TEST_P(FastBilateral_Engine, AConstantImageIsUnchanged)
{
    for (const Mat& flat : {Mat(20, 30, CV_8U, Scalar(0)), Mat(20, 30, CV_32F, Scalar(7.25)),
                            Mat(20, 30, CV_64F, Scalar(-1e300))})
        EXPECT_TRUE(sameBits(filtered(flat, options(0.1)), flat));
    EXPECT_TRUE(isRight(photo, options(10), Mat(photo.size(), CV_32F, Scalar(3))));
    EXPECT_TRUE(isRight(Mat(9, 9, CV_32F, Scalar(50)), options(60, 3, BORDER_CONSTANT)));
}

TEST_P(FastBilateral_Engine, VeryLargeVerySmallAndFarFromZero)
{
    for (const double scale : {1e-42, 1e-30, 1e30, 1.3e36})
        EXPECT_TRUE(isRight(converted(photo, CV_32F, scale), options(30 * scale)));
    for (const double scale : {1e-315, 1e-200, 1e200, 7e305})
        EXPECT_TRUE(isRight(converted(photo, CV_64F, scale), options(30 * scale)));
    EXPECT_TRUE(isRight(converted(photo, CV_32F, 1, 1e6), options(30)));
    EXPECT_TRUE(isRight(converted(photo, CV_64F, 1, -1e13), options(30)));
    EXPECT_TRUE(
        isRight(converted(converted(photo, CV_64F, 2.6e36, -3.3e38), CV_32F), options(2e38)));
}

TEST_P(FastBilateral_Engine, AnOffsetOrAScaleChangesOnlyTheRounding)
{
    const Mat src = converted(photo, CV_32F);
    const Mat plain = filtered(src, options(30));
    EXPECT_LE(largestError(filtered(src - 300, options(30)) + 300, plain), 1e-3);
    EXPECT_LE(largestError(filtered(src / 255, options(30 / 255.0)) * 255, plain), 1e-2);
    EXPECT_TRUE(sameBits(filtered(src * 1024, options(30 * 1024)) / 1024, plain));
}

TEST_P(FastBilateral_Engine, OutliersLeaveTheRestAlone)
{
    Mat_<float> src = converted(photo, CV_32F);
    src(3, 4) = std::numeric_limits<float>::max();
    src(10, 20) = -1e30F;
    src(11, 20) = 1e9F;
    EXPECT_TRUE(isRight(src, options(25)));
    EXPECT_TRUE(isRight(photo, options(25), src));
}

TEST_P(FastBilateral_Engine, ARangeThatIsHugeAgainstSigmaColor)
{
    Mat depth = converted(photo, CV_16U, 3, 800);
    depth.colRange(20, 37) += 20000;
    EXPECT_TRUE(isRight(depth, options(40)));

    Mat radiance;
    cv::exp(converted(photo, CV_32F, 0.06, -6), radiance);
    EXPECT_TRUE(isRight(radiance, options(0.05)));
}

TEST_P(FastBilateral_Engine, PixelsThatAreNotFiniteAreSkippedAndCopied)
{
    for (const int depth : {CV_32F, CV_64F})
    {
        Mat holes = converted(photo, depth);
        holes(Rect(5, 5, 12, 9)) = kNaN;
        holes(Rect(0, 0, 1, 1)) = kInfinity;
        holes(Rect(30, 20, 1, 1)) = -kInfinity;
        EXPECT_TRUE(isRight(holes, options(25)));
        EXPECT_TRUE(isRight(holes, options(1e30)));
        EXPECT_TRUE(isRight(holes, options(25), photo));
        EXPECT_TRUE(isRight(photo, options(25), holes));

        Mat oneChannelBad;
        merge(std::vector<Mat>{converted(photo, depth), holes}, oneChannelBad);
        EXPECT_TRUE(isRight(oneChannelBad, options(25), photo));
        const Mat nothing(6, 5, depth, Scalar(kNaN));
        EXPECT_TRUE(sameBits(filtered(nothing, options(25)), nothing));
    }
}

TEST_P(FastBilateral_Engine, ExtremeSigmas)
{
    const Mat src = converted(photo, CV_32F);
    for (const double sigmaColor : {2.0, 5000.0, 1e300})
        EXPECT_TRUE(isRight(photo, options(sigmaColor)));
    EXPECT_TRUE(isRight(src, options(30, 0.4)));
    for (const Size2d sigmas : {Size2d(0, 5), Size2d(30, 0), Size2d(-1, 5), Size2d(30, -1),
                                Size2d(1e-160, 5), Size2d(5e-324, 5)})
        EXPECT_TRUE(sameBits(filtered(src, options(sigmas.width, sigmas.height)), src)) << sigmas;
    EXPECT_TRUE(isRight(src, options(30, 1e-160)));
}

TEST_P(FastBilateral_Engine, EveryBorderWithAWindowWiderThanTheImage)
{
    for (const int border :
         {BORDER_CONSTANT, BORDER_REPLICATE, BORDER_REFLECT, BORDER_REFLECT_101, BORDER_WRAP})
    {
        EXPECT_TRUE(isRight(converted(photo, CV_32F, 1, 100), options(60, 3, border)));
        for (const Size size : {Size(1, 1), Size(9, 1), Size(1, 7), Size(2, 2), Size(7, 5)})
            EXPECT_TRUE(isRight(portrait(size), options(50, 9, border)));
    }
}

TEST_P(FastBilateral_Engine, WidthsAroundAVector)
{
    for (const int width : {3, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 65, 129})
        EXPECT_TRUE(isRight(portrait({width, 3}), options(30, 2.6)));
}

TEST_P(FastBilateral_Engine, ARegionReadsItsParentUnlessIsolated)
{
    Mat parent = converted(portrait({60, 50}), CV_32F);
    parent.at<float>(8, 18) = static_cast<float>(kNaN);
    parent.at<float>(9, 25) = 900;
    for (const Rect& region : {Rect(20, 10, 21, 17), Rect(1, 35, 14, 15)})
    {
        for (const int border : {BORDER_CONSTANT, BORDER_REFLECT_101, BORDER_WRAP})
        {
            EXPECT_TRUE(isRight(parent(region), options(40, 3, border)));
            EXPECT_TRUE(isRight(parent(region), options(40, 3, border), portrait(region.size())));
            EXPECT_TRUE(sameBits(filtered(parent(region), options(40, 3, border | BORDER_ISOLATED)),
                                 filtered(parent(region).clone(), options(40, 3, border))));
        }
    }
}

TEST_P(FastBilateral_Engine, WhatHasNoWeightDoesNotLoosenThePromise)
{
    Mat_<float> parent = converted(portrait({120, 26}), CV_32F, 1 / 255.0);
    const Mat region = parent(Rect(Point(), photo.size()));
    const Mat guide = portrait(parent.size())(Rect(Point(), photo.size()));
    for (const int column : {84, 100})
    {
        parent(9, column) = -3.4e38F;
        EXPECT_TRUE(isRight(region, options(30), guide)) << column;
    }
}

const EngineCase kEngineCases[] = {
    {kExact, 7},
    {kExact, 0},
    {kFixedPairs, 7},
    {kFloatPairs, 7},
    {kFloatPairs, 0},
    {kFixedDisc, 13},
    {kFixedDisc, 0},
    {kFloatDisc, 13},
    {kGrid, 0},
    {kExact, 0, FBF_METHOD_EXACT},
    {kGrid, 0, FBF_METHOD_FOURIER},
    {kExact, 5, FBF_METHOD_AUTO, FBF_WINDOW_SQUARE},
    {kFixedPairs, 9, FBF_METHOD_AUTO, FBF_WINDOW_SQUARE},
    {kFixedDisc, 9, FBF_METHOD_AUTO, FBF_WINDOW_SQUARE},
};

INSTANTIATE_TEST_CASE_P(All, FastBilateral_Engine, ValuesIn(kEngineCases));

// There the whole Gaussian is a square of 5 sigmaSpace.
TEST(FastBilateral_Inputs, ABorderThatDwarfsTheSpan)
{
    const Mat guide = portrait({50, 45});
    const Mat src = converted(guide, CV_64F, 1 / 255.0, 1.7e9);
    Options square{41, 30, 4, BORDER_CONSTANT};
    square.window = FBF_WINDOW_SQUARE;
    EXPECT_LE(largestError(Options{0, 30, 4, BORDER_CONSTANT}.apply(src, guide),
                           naiveFilter(src, square, guide)),
              promisedError(src, square, true));
}

TEST(FastBilateral_Inputs, AColumnIsFilteredAsItsRowIs)
{
    const Mat row = converted(portrait({300, 1}), CV_32F);
    const Mat column = row.reshape(0, 300);
    const Options options{0, 30, 2, BORDER_CONSTANT};
    EXPECT_TRUE(keepsPromise(column, options));
    EXPECT_TRUE(sameBits(options.apply(column), options.apply(row).reshape(0, 300)));
}

TEST(FastBilateral_Inputs, AnyChannelsUnderEveryDistance)
{
    for (const int channels : {2, 3, 4, 5, 20})
    {
        const Mat src = portraitChannels({35, 14}, channels);
        for (const int distance : {FBF_COLOR_L1, FBF_COLOR_L2, FBF_COLOR_PER_CHANNEL})
        {
            const Options options{7, 20.0 * channels, 3, BORDER_DEFAULT, distance};
            EXPECT_TRUE(keepsPromise(src, options));
            EXPECT_TRUE(keepsPromise(converted(src, CV_32F, -1), options, converted(src, CV_16U)));
        }
    }
    EXPECT_TRUE(keepsPromise(portraitChannels({6, 5}, CV_CN_MAX), {3, 4000, 2}));
}

TEST(FastBilateral_Inputs, ADepthMapWithTilesOfDifferentRanges)
{
    Mat_<ushort> room(330, 700);
    RNG rng(3);
    for (int y = 0; y < room.rows; ++y)
        for (int x = 0; x < room.cols; ++x)
            room(y, x) = saturate_cast<ushort>((x > 480   ? 40 * y + 55 * x
                                                : x > 200 ? 4000
                                                          : 900 + 3 * y) +
                                               rng.gaussian(10));
    room(Rect(180, 100, 60, 40)) = 0;
    const Options options{0, 30, 5};
    EXPECT_LE(largestError(options.apply(room), options.apply(room, Mat(), FBF_METHOD_EXACT)), 1);
}

TEST(FastBilateral_Inputs, AFlatRegionKeepsItsValue)
{
    for (const double value : {0.0, 0.123, 0.5, 0.77, 1.0})
    {
        Mat src = converted(portrait({200, 80}), CV_32F, 1 / 255.0);
        src.colRange(60, 200) = value;
        const Rect flat(110, 0, 90, 80);
        EXPECT_LE(largestError(Options{0, 0.1, 6}.apply(src)(flat), src(flat)), 2e-6) << value;

        const Mat deep = converted(src, CV_16U, 65535);
        EXPECT_TRUE(sameBits(Options{0, 7000, 6}.apply(deep)(flat), deep(flat))) << value;
    }
}

TEST(FastBilateral_Inputs, TheWidestWindowsOnASmallImage)
{
    const Mat src = portrait({12, 9});
    // Every pixel weighs the same in a window that wraps this often.
    const Mat flatWindow = naiveFilter(src, {0, 40, 30, BORDER_WRAP});
    EXPECT_LE(largestError(Options{0, 40, 1024, BORDER_WRAP}.apply(src), flatWindow), 1);
    EXPECT_TRUE(keepsPromise(portrait({3, 2}), {601, 40, 1e300}));

    const Mat colour = portrait({33, 33}, IMREAD_COLOR);
    Options onePeriod{33, 40, 1e300, BORDER_WRAP};
    onePeriod.window = FBF_WINDOW_SQUARE;
    EXPECT_LE(largestError(Options{4097, 40, 1e300, BORDER_WRAP}.apply(colour),
                           naiveFilter(colour, onePeriod)),
              1);
}

// Only the touched pages of the parent become real memory.
TEST(FastBilateral_Inputs, SlowARegionPastTwoGibibytes)
{
    if (sizeof(size_t) < 8)
        return;
    Mat parent(33000, 1 << 16, CV_8U);
    const Rect strip(65400, 0, 24, parent.rows);
    const Mat src = parent(strip);
    repeat(portrait({24, 200}), parent.rows / 200, 1, src);
    Mat dst = parent(strip + Point(40, 0));
    for (const int d : {0, 5})
    {
        const Options options{d, 30, 5, BORDER_DEFAULT | BORDER_ISOLATED};
        options.create()->filter(src, dst);
        EXPECT_TRUE(sameBits(dst, options.apply(src.clone())));
    }
}

} // namespace
} // namespace opencv_test
