// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Random calls against the definition. The environment can change the run:
//   FBF_PROPERTY_FIRST     the seed of the first call
//   FBF_PROPERTY_CASES     how many calls there are
//   FBF_PROPERTY_SECONDS   how long calls are made, in place of a count
//   FBF_PROPERTY_PATIENCE  after how many seconds of processor time a call counts as hanging

#include "engines.hpp"
#include "../src/support/interruption.hpp"
#include "fill_reference.hpp"
#include "random_call.hpp"
#include "wide_reference.hpp"

#include <cstdlib>

#include <ctime>
#include <iostream>
#include <map>

namespace opencv_test {
namespace {

int fromEnvironment(const char* name, int otherwise)
{
    // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing changes the environment
    const char* text = std::getenv(name);
    return text != nullptr ? std::stoi(text) : otherwise;
}

// Of the pixels that are not missing, with the rounding of the result's type taken off.
struct Errors
{
    double largest = 0;
    double squares = 0;
    int values = 0;
    Mat missing; // 255 at those that are

    double rms() const { return std::sqrt(squares / std::max(values, 1)); }
};

// With an outlier in its parent, or far from a constant border, a source's own span is so small that the
// faint end of the Gaussian matters. doc/accuracy.md says where it ends then.
Options definitionOf(const RandomCall& call, const Mat& known)
{
    Options options = call.options;
    if (options.d > 0)
        return options;
    const int reach = std::min(cvCeil(16 * options.sigmaSpace), 30);
    double moment = spanOf(padded(call.holed, reach, options.border));
    if (call.joint.empty())
        moment = std::min(moment, 3 * options.sigmaColor);
    if (moment > 1000 * spanOf(known))
    {
        options.d = 2 * cvCeil((call.isFitted() ? 16 : 5) * options.sigmaSpace) + 1;
        options.window = FBF_WINDOW_SQUARE;
    }
    return options;
}

Errors errorsOf(const RandomCall& call, const Mat& known, const Mat& result)
{
    const Mat reference = (call.isWide ? naiveWideFilter : naiveFilter)(
        call.holed, definitionOf(call, known), call.joint);
    const Mat got = converted(result, CV_64F);
    const int channels = result.channels();
    const bool isFloat = result.depth() == CV_32F || result.depth() == CV_64F;
    const double precision = result.depth() == CV_32F ? FLT_EPSILON : 4 * DBL_EPSILON;

    Errors errors;
    errors.missing = Mat::zeros(result.size(), CV_8U);
    for (int i = 0; i < static_cast<int>(result.total()); ++i)
    {
        const Point at(i % result.cols, i / result.cols);
        const double* value = got.ptr<double>(at.y, at.x);
        const double* wanted = reference.ptr<double>(at.y, at.x);
        const double* source = known.ptr<double>(at.y, at.x);
        if (std::isnan(*source))
        {
            errors.missing.at<uchar>(at) = 255;
            continue;
        }
        for (int c = 0; c < channels; ++c, ++errors.values)
        {
            const double error = !std::isfinite(value[c]) ? HUGE_VAL
                                 : isFloat                ? std::abs(value[c] - wanted[c]) -
                                                 precision * std::abs(wanted[c]) -
                                                 1e-12 * std::abs(wanted[c] - source[c])
                                           : std::abs(value[c] - std::nearbyint(wanted[c]));
            errors.largest = std::max(errors.largest, error);
            errors.squares += std::pow(std::max(error, 0.0), 2);
        }
    }
    return errors;
}

// What the header promises, at any pixel and as a root mean square. The rest need only be finite.
struct Promise
{
    double largest = DBL_MAX;
    double rms = DBL_MAX;
};

Promise promiseOf(const RandomCall& call, const Mat& known, const std::string& engine, int values)
{
    const Method& method = call.method;
    const bool isFloat = call.src.depth() == CV_32F || call.src.depth() == CV_64F;
    const bool coarse = method.fit == FBF_FIT_RAISED_COSINE || method.blur == FBF_BLUR_YOUNG ||
                        method.blur == FBF_BLUR_BOX || method.blur == FBF_BLUR_DERICHE3;
    if (call.isFitted() && (coarse || method.tolerance > 0))
        return {};

    const bool oneDistance = (call.joint.empty() ? call.src : call.joint).channels() == 1 ||
                             call.options.distance == FBF_COLOR_PER_CHANNEL;
    const bool mayAverage =
        method.tolerance > 0 ? engine == "subsampled" : call.options.d <= 0 && !oneDistance;
    const bool averaged =
        method.method == FBF_METHOD_SUBSAMPLED || (method.method == FBF_METHOD_AUTO && mayAverage);
    const double span = 128 * promisedError(known, call.options, true);
    if (!averaged && method.tolerance > 0)
        return {method.tolerance * span + (isFloat ? 0 : 1)};
    if (!averaged)
    {
        const double error = promisedError(known, call.options, !call.joint.empty());
        return {isFloat ? error : call.src.depth() == CV_8U ? 1 : std::max(error, 1.0)};
    }
    if (!call.isPhotograph)
        return {};
    // Fewer values than this scatter too widely around their mean square.
    const bool hasMean = values >= 400;
    if (method.tolerance > 0)
        return {DBL_MAX, hasMean ? method.tolerance * span + (isFloat ? 0 : 0.5) : DBL_MAX};
    // As doc/accuracy.md defines a level: an outlier can raise it to sigmaColor / 23, and no further.
    const double most = std::max(span / 255, call.level);
    const double level =
        call.joint.empty() ? std::clamp(call.options.sigmaColor / 23, call.level, most) : most;
    const bool wide = call.options.d <= 0 && call.options.sigmaSpace > 16;
    return {wide ? DBL_MAX : 10 * level,
            hasMean ? 255 * level * std::pow(10, (wide ? -45 : -50) / 20.0) : DBL_MAX};
}

testing::AssertionResult holesAreRight(const RandomCall& call, const Mat& known, const Mat& missing,
                                       const Mat& result)
{
    if (!call.fills)
    {
        Mat expected = result.clone();
        call.src.copyTo(expected, missing);
        return sameBits(result, expected) << ": a missing pixel changed";
    }
    const bool hasTolerance = call.method.tolerance > 0 && !call.isFitted();
    const double error = 128 * promisedError(known, call.options, true) *
                         (hasTolerance ? call.method.tolerance : 1 / 128.0);
    const bool isFloat = result.depth() == CV_32F || result.depth() == CV_64F;
    return NaiveFill({call.holed}, {call.joint}, call.options)
        .matches(result, missing, call.src, isFloat ? error : std::max(error, 0.5));
}

// A method that was asked for by name may find its tolerance out of reach, or not serve the kernel.
bool mayRefuse(const RandomCall& call, const cv::Exception& exception)
{
    const bool named = call.isFitted() ||
                       (call.method.method == FBF_METHOD_SUBSAMPLED && call.method.tolerance > 0);
    return named && (exception.code == Error::StsBadArg || exception.code == Error::StsOutOfRange);
}

// Sets `engine` to the one that served the call.
testing::AssertionResult isRight(const RandomCall& call, std::string& engine)
{
    Mat result;
    try
    {
        const double patience = fromEnvironment("FBF_PROPERTY_PATIENCE", 60);
        const std::clock_t start = std::clock();
        const ximgproc::detail::InterruptionScope scope(
            [&] { return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC > patience; });
        result = call.apply();
    }
    catch (const cv::Exception& exception)
    {
        engine = "refused";
        return mayRefuse(call, exception) ? testing::AssertionSuccess()
                                          : testing::AssertionFailure() << exception.err;
    }
    engine = lastEngine();
    if (result.size() != call.src.size() || result.type() != call.src.type())
        return testing::AssertionFailure() << "the wrong size or type";
    const Mat known = knownPixels(call.holed, call.joint);
    const Errors errors = errorsOf(call, known, result);
    const Promise promise = promiseOf(call, known, engine, errors.values);
    if (testing::AssertionResult holes = holesAreRight(call, known, errors.missing, result); !holes)
        return holes;
    if (errors.largest > promise.largest)
        return testing::AssertionFailure()
               << engine << ": error " << errors.largest << ", allowed " << promise.largest;
    if (errors.rms() > promise.rms && promise.rms < DBL_MAX)
        return testing::AssertionFailure()
               << engine << ": RMS error " << errors.rms() << ", allowed " << promise.rms;
    return testing::AssertionSuccess();
}

void checkRandomCalls(int usualFirst, int usualCases)
{
    const int first = fromEnvironment("FBF_PROPERTY_FIRST", usualFirst);
    const int cases = fromEnvironment("FBF_PROPERTY_CASES", usualCases);
    const int seconds = fromEnvironment("FBF_PROPERTY_SECONDS", 0);
    const double end = static_cast<double>(getTickCount()) + seconds * getTickFrequency();
    std::map<std::string, int> served;
    int seed = first;
    for (; seconds > 0 ? static_cast<double>(getTickCount()) < end : seed - first < cases; ++seed)
    {
        const RandomCall call(seed);
        // A crash leaves no other trace of its seed.
        if (seconds > 0)
            std::cerr << "seed " << seed << '\r';
        std::string engine;
        EXPECT_TRUE(isRight(call, engine)) << "seed " << seed << ": " << call;
        ++served[engine];
    }
    for (const auto& [engine, count] : served)
        std::cout << engine << ": " << count << " of " << seed - first << " calls\n";
    EXPECT_LE(served["refused"], 10 + (seed - first) / 5);
}

TEST(FastBilateral_Property, RandomCallsMatchTheDefinition)
{
    checkRandomCalls(0, 200);
}

TEST(FastBilateral_Property, SlowThousandsMoreCalls)
{
    checkRandomCalls(200, 5000);
}

TEST(FastBilateral_Property, RareCallsOfTheNamedMethods)
{
    const std::pair<int, const char*> calls[] = {
        {9956, "sampling an image that is mostly holes"},
        {11800, "Deriche's blur of a step in the parent, 70 spans high"},
        {13663, "sampling beside a parent of 1e38"},
        {14578, "a local range in a guide whose span a double cannot resolve"}};
    for (const auto& [seed, what] : calls)
    {
        std::string engine;
        EXPECT_TRUE(isRight(RandomCall(seed), engine)) << what;
    }
}

TEST(FastBilateral_Property, TheTwoReferencesAgree)
{
    const Mat src = portrait({12, 9}, IMREAD_COLOR)(Rect(1, 2, 5, 4));
    const Mat joint = portraitChannels({9, 14}, 3)(Rect(3, 0, 5, 4));
    for (const int border : {BORDER_CONSTANT, BORDER_REFLECT, BORDER_WRAP, BORDER_REPLICATE})
    {
        const Options options{0, 40, 4, border, border % 3};
        EXPECT_LE(
            largestError(naiveWideFilter(src, options, joint), naiveFilter(src, options, joint)),
            1e-3);
    }
}

} // namespace
} // namespace opencv_test
