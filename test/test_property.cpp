// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Random calls against the definition. FBF_PROPERTY_CASES sets how many, and FBF_PROPERTY_FIRST the
// seed of the first.

#include "images.hpp"
#include "reference.hpp"

#include <cstdlib>

namespace opencv_test {
namespace {

int fromEnvironment(const char* name, int otherwise)
{
    // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing changes the environment
    const char* text = std::getenv(name);
    return text != nullptr ? std::stoi(text) : otherwise;
}

class RandomCall
{
public:
    explicit RandomCall(int seed) : rng_(static_cast<uint64>(seed + 1) * 0x9E3779B97F4A7C15U)
    {
        const Size size(pick({1, 2, 9, 20, 40, 70}), pick({1, 3, 12, 24}));
        size_ = size + Size(rng_.uniform(0, size.width / 2 + 1), 0);
        method = pick({FBF_METHOD_AUTO, FBF_METHOD_AUTO, FBF_METHOD_EXACT, FBF_METHOD_FOURIER,
                       FBF_METHOD_FOURIER, FBF_METHOD_SUBSAMPLED});
        const bool fourier = method == FBF_METHOD_FOURIER;
        options.d = fourier ? 0 : pick({0, 0, -1, 1, 4, 9, 21});
        options.sigmaSpace = logUniform(0.3, size_.area() < 200 ? 16 : 6);
        options.border = pick({BORDER_CONSTANT, BORDER_REPLICATE, BORDER_REFLECT,
                               BORDER_REFLECT_101, BORDER_WRAP}) |
                         pick<int>({0, BORDER_ISOLATED});
        options.distance = pick({FBF_COLOR_L1, FBF_COLOR_L2, FBF_COLOR_PER_CHANNEL});
        options.kernel = chance(0.8) ? FBF_RANGE_GAUSSIAN : rng_.uniform(0, FBF_RANGE_TABLE + 1);
        options.table = {1, rng_.uniform(0.0, 1.0), rng_.uniform(0.0, 0.5)};

        const bool separate = options.distance == FBF_COLOR_PER_CHANNEL;
        const bool guided = chance(0.35);
        const int channels = fourier && !separate && !guided ? 1 : pick({1, 1, 1, 2, 3, 4, 5});
        src = image(channels);
        sourceUnit_ = unit_;
        if (guided)
            joint = image(separate ? pick({1, channels}) : fourier ? 1 : pick({1, 1, 3, 4}));
        options.sigmaColor = unit_ * logUniform(1, 400);
    }

    testing::AssertionResult isRight() const
    {
        const bool oneDistance = (joint.empty() ? src : joint).channels() == 1 ||
                                 options.distance == FBF_COLOR_PER_CHANNEL;
        const bool samples = method == FBF_METHOD_SUBSAMPLED ||
                             (method == FBF_METHOD_AUTO && options.d <= 0 && !oneDistance);
        if (!samples)
            return keepsPromise(src, options, joint, method);
        // The promise is an average over a photograph, and a few pixels scatter widely around it.
        const double needed = src.total() >= 400 ? 43 : 30;
        const Mat reference = naiveFilter(src, options, joint);
        const double peak = std::max(255 * sourceUnit_, 128 * promisedError(src, options, true));
        const double quality = psnr(options.apply(src, joint, method), reference, peak);
        return quality >= needed ? testing::AssertionSuccess()
                                 : testing::AssertionFailure()
                                       << quality << " dB: " << src.size() << " "
                                       << typeToString(src.type()) << ", " << options;
    }

    Options options;
    int method;
    Mat src;
    Mat joint;

private:
    template <typename T>
    T pick(std::initializer_list<T> choices)
    {
        return choices.begin()[rng_.uniform(0, static_cast<int>(choices.size()))];
    }

    bool chance(double probability) { return rng_.uniform(0.0, 1.0) < probability; }

    double logUniform(double low, double high)
    {
        return low * std::pow(high / low, rng_.uniform(0.0, 1.0));
    }

    // A photograph, noise, or stripes of two values, often with specks; all from 0 to 255.
    Mat content(Size size, int channels)
    {
        Mat values = converted(portraitChannels(size, channels), CV_64F);
        Mat_<double> flat = values.reshape(1);
        const int kind = rng_.uniform(0, 3);
        if (kind == 1)
            rng_.fill(flat, RNG::UNIFORM, 0, 255);
        if (kind == 2)
        {
            flat = rng_.uniform(0.0, 255.0);
            const double other = rng_.uniform(0.0, 255.0);
            const int period = rng_.uniform(2, 12);
            for (int x = rng_.uniform(0, size.width); x < size.width; x += period)
                flat.colRange(x * channels, (x + 1) * channels) = other;
        }
        for (int specks = pick({0, 1, 10}); specks > 0; --specks)
            randomValue(flat) = pick({0, 128, 255});
        return values;
    }

    double& randomValue(Mat_<double>& values)
    {
        return values(rng_.uniform(0, static_cast<int>(values.total())));
    }

    // Often a region of a larger image. Sets unit_ to what one 8-bit level has become.
    Mat image(int channels)
    {
        const Point corner = chance(0.4) ? Point(pick({0, 1, 20}), 3) : Point();
        const Mat values = content(size_ + Size(corner * 2), channels);
        const int depth = pick({CV_8U, CV_8U, CV_16U, CV_16S, CV_32F, CV_32F, CV_64F});
        const bool isFloat = depth == CV_32F || depth == CV_64F;
        unit_ = depth == CV_8U ? 1 : isFloat ? logUniform(1e-12, 1e12) : logUniform(1, 128);
        const double offset = isFloat ? pick({0, -128, 300}) : depth == CV_16S ? -128 : 0;
        Mat_<double> flat = values.reshape(1);
        for (int i = 0; isFloat && i < 3 && chance(0.3); ++i)
            randomValue(flat) = pick({std::nan(""), HUGE_VAL, -HUGE_VAL, 3e4});
        return converted(values, depth, unit_, offset * unit_)(Rect(corner, size_));
    }

    RNG rng_;
    Size size_;
    double unit_ = 1;
    double sourceUnit_ = 1;
};

TEST(FastBilateral_Property, RandomCallsMatchTheDefinition)
{
    const int first = fromEnvironment("FBF_PROPERTY_FIRST", 0);
    const int cases = fromEnvironment("FBF_PROPERTY_CASES", 300);
    for (int seed = first; seed < first + cases; ++seed)
    {
        SCOPED_TRACE(format("seed %d", seed));
        EXPECT_NO_THROW(EXPECT_TRUE(RandomCall(seed).isRight()));
    }
}

} // namespace
} // namespace opencv_test
