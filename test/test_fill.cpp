// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Filling and upsampling.

#include "holes.hpp"

namespace opencv_test {
namespace {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

// The filling mean, term by term. Frames have NaN at their missing pixels.
class NaiveFill
{
public:
    NaiveFill(const std::vector<Mat>& frames, const std::vector<Mat>& guides,
              const Options& options, double sigmaTime = 1)
        : options_(options), sigmaTime_(sigmaTime),
          radius_(options.d > 0 ? options.d / 2 : cvCeil(7.5 * options.sigmaSpace))
    {
        for (size_t i = 0; i < frames.size(); ++i)
        {
            frames_.push_back(padded(frames[i]));
            guides_.push_back(padded(guides[i]));
        }
    }

    struct Result
    {
        double mean = kNaN;
        double nearest = HUGE_VAL; // known pixel, in standard deviations
    };

    Result at(int frame, Point pixel, int channel) const
    {
        const double* own = guides_[frame].ptr<double>(pixel.y + radius_, pixel.x + radius_);
        std::vector<Vec3d> terms; // the squared distance, the range weight and the value
        for (int other = 0; other < static_cast<int>(frames_.size()); ++other)
        {
            for (int i = 0; i < (2 * radius_ + 1) * (2 * radius_ + 1); ++i)
            {
                const Point q = pixel + Point(i % (2 * radius_ + 1), i / (2 * radius_ + 1));
                const Point step = q - pixel - Point(radius_, radius_);
                const double value = frames_[other].ptr<double>(q.y, q.x)[channel];
                if (std::isnan(value) || step.dot(step) > radius_ * radius_)
                    continue;
                const double apart = distance(own, guides_[other].ptr<double>(q.y, q.x), channel);
                if (std::isfinite(apart))
                    terms.emplace_back(step.dot(step) / std::pow(options_.sigmaSpace, 2) +
                                           std::pow((other - frame) / sigmaTime_, 2),
                                       rangeWeight(options_, apart), value);
            }
        }
        double least = HUGE_VAL;
        for (const Vec3d& term : terms)
            least = std::min(least, term[0]);
        Vec2d sums;
        for (const Vec3d& term : terms)
            sums += std::exp((least - term[0]) / 2) * (term[1] + 1e-4) * Vec2d(term[2], 1);
        return terms.empty() ? Result() : Result{sums[0] / sums[1], std::sqrt(least)};
    }

private:
    Mat padded(const Mat& image) const
    {
        Mat result;
        cv::copyMakeBorder(converted(image, CV_64F), result, radius_, radius_, radius_, radius_,
                           options_.border);
        return result;
    }

    double distance(const double* a, const double* b, int channel) const
    {
        if (options_.distance == FBF_COLOR_PER_CHANNEL)
            return std::abs(a[channel] - b[channel]) / options_.sigmaColor;
        const int power = options_.distance == FBF_COLOR_L2 ? 2 : 1;
        double sum = 0;
        for (int c = 0; c < guides_[0].channels(); ++c)
            sum += std::pow(std::abs(a[c] - b[c]) / options_.sigmaColor, power);
        return power == 2 ? std::sqrt(sum) : sum;
    }

    Options options_;
    double sigmaTime_;
    int radius_;
    std::vector<Mat> frames_;
    std::vector<Mat> guides_;
};

double spanOf(const Mat& holed)
{
    const Mat values = holed.reshape(1);
    double low = 0;
    double high = 0;
    const Mat known = values > -HUGE_VAL;
    cv::minMaxLoc(values, &low, &high, nullptr, nullptr, known);
    return high - low;
}

// Compares the pixels of `targets`. Those out of reach must hold `unfilled`.
testing::AssertionResult fills(const Mat& result, const Mat& targets, const NaiveFill& naive,
                               const Options& options, double allowed, double unfilled,
                               int frame = 0)
{
    const Mat got = converted(result, CV_64F);
    const bool rounded = result.depth() != CV_32F && result.depth() != CV_64F;
    std::vector<Point> pixels;
    findNonZero(targets, pixels);
    for (const Point pixel : pixels)
    {
        for (int c = 0; c < result.channels(); ++c)
        {
            const NaiveFill::Result want = naive.at(frame, pixel, c);
            const double value = got.ptr<double>(pixel.y, pixel.x)[c];
            const bool inReach = options.d > 0 ? want.nearest < HUGE_VAL : want.nearest <= 2;
            const bool beyond = options.d > 0 ? !inReach : want.nearest > 3;
            const bool isFilled = std::abs(value - want.mean) <= allowed + (rounded ? 0.5 : 0);
            const bool isLeft = value == unfilled || (std::isnan(value) && std::isnan(unfilled));
            if (!(isFilled && !beyond) && !(isLeft && !inReach))
                return testing::AssertionFailure()
                       << value << " at " << pixel << ", not " << want.mean << "; nearest "
                       << want.nearest << "; " << options;
        }
    }
    return testing::AssertionSuccess();
}

Ptr<FastBilateralFilter> filling(const Options& options, double missingValue = 0)
{
    Ptr<FastBilateralFilter> filter = options.create();
    filter->setMissingValue(missingValue);
    filter->setFillMissing(true);
    return filter;
}

// Fills the holes of 0 that the mask makes, and filters the other pixels as ever.
testing::AssertionResult fillsHoles(const Mat& values, const Mat& mask, const Mat& guide,
                                    const Options& options, double tolerance = 0)
{
    const Mat src = withHoles(values, mask, 0);
    const Ptr<FastBilateralFilter> filter = filling(options, kNaN);
    filter->setTolerance(tolerance);
    Mat result;
    filter->filterMasked(src, mask, result, guide);
    const Mat holed = withNaNs(src, mask);
    const double span = spanOf(holed) + (options.border == BORDER_CONSTANT ? 500 : 0);
    return fills(result, mask == 0, NaiveFill({holed}, {guide}, options), options,
                 span * (tolerance > 0 ? tolerance : 1 / 128.0), 0);
}

// Two surfaces that the guide tells apart only roughly, with noise.
Mat depthOf(const Mat& gray, int depth = CV_16U)
{
    Mat noise(gray.size(), CV_64F);
    RNG(2).fill(noise, RNG::UNIFORM, 500, 560);
    return converted(noise + converted(gray > 120, CV_64F, 6), depth);
}

TEST(FastBilateral_Fill, ThroughGrayAndColourAcrossTiles)
{
    const Mat colour = portrait({70, 67}, IMREAD_COLOR);
    const Mat gray = portrait(colour.size());
    Mat mask = randomMask(gray.size(), 0.9);
    mask(Rect(50, 50, 17, 17)) = 0;
    for (const Mat& guide : {gray, colour})
        for (const Options& options : {Options{0, 20, 1.5}, Options{7, 20, 4}})
            EXPECT_TRUE(fillsHoles(depthOf(gray), mask, guide, options));
}

TEST(FastBilateral_Fill, TheOtherPixelsAreFilteredAsEver)
{
    const Mat guide = portrait({40, 20});
    const Mat mask = randomMask(guide.size(), 0.8);
    const Mat src = withHoles(depthOf(guide), mask, 0);
    const Options options{0, 20, 2};
    Mat result;
    filling(options)->filter(src, result, guide);
    EXPECT_EQ(countNonZero(result), guide.rows * guide.cols);
    EXPECT_TRUE(isRightAroundHoles(withHoles(result, mask, 0), src, mask,
                                   naiveFilter(withNaNs(src, mask), options, guide),
                                   spanOf(withNaNs(src, mask)) / 128));
}

TEST(FastBilateral_Fill, ADistantLikePixelOutweighsNearUnlikeOnes)
{
    Mat guide(31, 31, CV_8U, Scalar(0));
    Mat values(guide.size(), CV_32F, Scalar(100));
    Mat mask(guide.size(), CV_8U, Scalar(0));
    mask.at<uchar>(15, 19) = 1;
    guide.at<uchar>(15, 19) = 255;
    mask.colRange(0, 6) = 1;
    values.colRange(0, 6) = 900;
    EXPECT_TRUE(fillsHoles(values, mask, guide, {0, 10, 2}));
}

TEST(FastBilateral_Fill, TheDiscDecidesWhateverSigmaSpaceIs)
{
    const Mat guide = portrait({30, 20});
    for (const double sigmaSpace : {0.01, 0.3, 1.0, 1e300})
        EXPECT_TRUE(fillsHoles(depthOf(guide), randomMask(guide.size(), 0.02), guide,
                               {11, 20, sigmaSpace}));
}

TEST(FastBilateral_Fill, AWindowWiderThanTheImage)
{
    const Mat guide = portrait({7, 5});
    for (const int border :
         {BORDER_CONSTANT, BORDER_REPLICATE, BORDER_REFLECT, BORDER_REFLECT_101, BORDER_WRAP})
        EXPECT_TRUE(
            fillsHoles(depthOf(guide), randomMask(guide.size(), 0.7), guide, {0, 30, 6, border}));
}

TEST(FastBilateral_Fill, RandomSettings)
{
    RNG rng(7);
    for (int i = 0; i < 40; ++i)
    {
        const Size size(rng.uniform(1, 24), rng.uniform(1, 12));
        const int channels = rng.uniform(1, 6);
        Options options{rng.uniform(0, 2) * rng.uniform(3, 12),
                        rng.uniform(3.0, 80.0),
                        rng.uniform(0.4, 1.8),
                        rng.uniform(0, 5),
                        rng.uniform(0, 3),
                        rng.uniform(0, 2) * rng.uniform(0, 3)};
        const bool separate = options.distance == FBF_COLOR_PER_CHANNEL;
        const std::vector<int> depths{CV_8S, CV_16U, CV_16S, CV_32S, CV_32F, CV_64F};
        const Mat guide = converted(portraitChannels(size, separate ? channels : rng.uniform(1, 5)),
                                    depths[rng.uniform(0, 6)], -0.5);
        Mat values(size.height, size.width * channels, depths[rng.uniform(1, 6)]);
        rng.fill(values, RNG::UNIFORM, 500, 2000);
        const Mat mask = randomMask(size, rng.uniform(0.05, 0.9), i + 1);
        const double tolerance = i % 5 == 0 ? 1e-6 : i % 5 == 1 ? 1e-3 : 0;
        EXPECT_TRUE(fillsHoles(values.reshape(channels), mask, guide, options, tolerance)) << i;
    }
}

TEST(FastBilateral_Fill, AHoleWhoseGuideIsNotFiniteStays)
{
    Mat_<float> guide = converted(portrait({20, 12}), CV_32F);
    const Mat mask = randomMask(guide.size(), 0.7);
    const Mat src = converted(withNaNs(depthOf(guide), mask), CV_32F);
    guide.col(5) = kNaN;
    const Options options{0, 20, 2};
    Mat result;
    filling(options, kNaN)->filter(src, result, guide);
    EXPECT_TRUE(sameBits(result.col(5), src.col(5)));
    EXPECT_TRUE(fills(result, mask == 0, NaiveFill({src}, {guide}, options), options, 12, kNaN));
}

TEST(FastBilateral_Fill, FromTheFramesAround)
{
    const std::vector<Mat> guides(3, portrait({16, 10}));
    std::vector<Mat> frames;
    std::vector<Mat> holed;
    for (int i = 0; i < 3; ++i)
    {
        const Mat mask = randomMask(guides[i].size(), i == 1 ? 0 : 0.7, i + 1);
        frames.push_back(withHoles(depthOf(guides[i]) + 200 * i, mask, 0));
        holed.push_back(withNaNs(frames[i], mask));
    }
    const Options options{0, 20, 1.2};
    std::vector<Mat> results;
    filling(options)->filterSequence(frames, results, 0.8, guides);
    for (int i = 0; i < 3; ++i)
        EXPECT_TRUE(fills(results[i], frames[i] == 0, NaiveFill(holed, guides, options, 0.8),
                          options, 12, 0, i));
}

TEST(FastBilateral_Fill, NeedsAGuide)
{
    const Mat src = portrait({20, 10});
    Mat dst;
    EXPECT_TRUE(
        mentions(errorOf([&] { filling({})->filter(src, dst); }), {"joint", "setFillMissing"}));
    EXPECT_TRUE(
        mentions(errorOf([&] { filling({})->createStream(1)->push(src, dst); }), {"joint"}));
    EXPECT_TRUE(dst.empty());
}

Mat upsampled(const Mat& guide, const Mat& src, const Options& options)
{
    Mat dst;
    fastJointBilateralUpsample(guide, src, dst, options.sigmaColor, options.sigmaSpace,
                               options.border);
    return dst;
}

testing::AssertionResult upsamples(const Mat& guide, const Mat& src, const Options& options)
{
    const Mat result = upsampled(guide, src, options);
    if (result.size() != guide.size() || result.type() != src.type())
        return testing::AssertionFailure() << "the wrong size or type";
    Mat sparse = withNaNs(result, Mat::zeros(guide.size(), CV_8U));
    for (int y = 0; y < src.rows; ++y)
        for (int x = 0; x < src.cols; ++x)
            src(Rect(x, y, 1, 1))
                .convertTo(sparse(Rect(cvFloor((x + 0.5) * guide.cols / src.cols),
                                       cvFloor((y + 0.5) * guide.rows / src.rows), 1, 1)),
                           CV_64F);
    return fills(result, Mat::ones(guide.size(), CV_8U), NaiveFill({sparse}, {guide}, options),
                 options, spanOf(sparse) / 128, kNaN);
}

TEST(FastBilateral_Upsample, AnyRatio)
{
    const Mat guide = portrait({68, 12}, IMREAD_COLOR);
    for (const Size size : {Size(17, 3), Size(29, 5), Size(68, 4), Size(68, 12)})
        EXPECT_TRUE(upsamples(guide, depthOf(portrait(size)), {0, 20, 1.6})) << size;
    EXPECT_TRUE(upsamples(portrait({6, 5}), depthOf(portrait({1, 1})), {0, 20, 2}));
}

TEST(FastBilateral_Upsample, EveryBorderAndAColourSource)
{
    for (const int border :
         {BORDER_CONSTANT, BORDER_REPLICATE, BORDER_REFLECT, BORDER_REFLECT_101, BORDER_WRAP})
        EXPECT_TRUE(
            upsamples(portrait({16, 9}), portrait({8, 3}, IMREAD_COLOR), {0, 20, 1.5, border}));
}

TEST(FastBilateral_Upsample, NaNsAreLeftOutAndStayWhereNothingIsInReach)
{
    Mat src = depthOf(portrait({15, 4}), CV_32F);
    src.colRange(3, 11) = kNaN;
    EXPECT_TRUE(upsamples(portrait({30, 8}), src, {0, 20, 1.5}));
}

TEST(FastBilateral_Upsample, DstMayBeAnInputAndThreadsChangeNoBit)
{
    const Mat guide = portrait({150, 90});
    const Mat src = portrait({50, 30});
    const Mat expected = upsampled(guide, src, {0, 20, 3});
    for (const int count : {1, 5})
    {
        const ThreadCount threads(count);
        Mat image = guide.clone();
        fastJointBilateralUpsample(image, src, image, 20, 3);
        EXPECT_TRUE(sameBits(image, expected));
    }
    UMat device;
    src.copyTo(device);
    fastJointBilateralUpsample(guide, device, device, 20, 3);
    EXPECT_TRUE(sameBits(device.getMat(ACCESS_READ), expected));
}

TEST(FastBilateral_Upsample, Errors)
{
    const Mat guide = portrait({40, 20});
    Mat dst;
    const auto error = [&](const Mat& joint, Size size, double sigmaColor, double sigmaSpace) {
        return errorOf([&] {
            fastJointBilateralUpsample(joint, portrait(size), dst, sigmaColor, sigmaSpace);
        });
    };
    EXPECT_TRUE(mentions(error(guide, {10, 21}, 20, 4), {"src", "10x21", "40x20"}));
    EXPECT_TRUE(mentions(error(Mat(), {10, 5}, 20, 4), {"joint", "empty"}));
    EXPECT_TRUE(mentions(error(guide, {10, 5}, 0, 4), {"sigmaColor", "positive"}));
    EXPECT_TRUE(mentions(error(guide, {10, 5}, 20, 1.4), {"sigmaSpace", "at least 1.42"}));
    EXPECT_TRUE(mentions(error(guide, {40, 20}, 20, 0), {"sigmaSpace", "positive"}));
    EXPECT_TRUE(dst.empty());
    EXPECT_EQ(countNonZero(upsampled(guide, depthOf(portrait({10, 5})), {0, 20, 1.42})), 800);
}

} // namespace
} // namespace opencv_test
