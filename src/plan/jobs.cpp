// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "plan/jobs.hpp"

#include "rows/depth.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Working values stay under 2 to these powers, and the kernel's width over their inverse. That leaves
// room for sums, and for kMissing to lie far from everything.
constexpr int kFloatExponent = 100;
constexpr int kDoubleExponent = 960;
// Wider than this, a kernel is flat to the last bit over any working values.
constexpr double kWidestKernel = 0x1p50;

// No engine reads further than this from a pixel.
int reach(const Settings& settings)
{
    if (settings.diameter > 0)
        return settings.windowRadius();
    return cvCeil(kGaussianReach * std::max(settings.sigmaSpace, 0.0)) + 16;
}

bool areTheSame(const Mat& a, const Mat& b)
{
    return a.data == b.data && a.type() == b.type() && a.step[0] == b.step[0] &&
           a.datastart == b.datastart && a.dataend == b.dataend;
}

void checkWhole(const char* argument, const Mat& image, const ValueRange& values)
{
    const double largest = values.high > -values.low ? values.high : values.low;
    if (!isFloatDepth(image.depth()) && !values.empty() && std::abs(largest) > kLargestWhole)
        CV_Error_(Error::StsBadArg,
                  ("%s has a value of about %g, but its integers must lie between -2^53 and 2^53, "
                   "where a double holds every one",
                   argument, largest));
}

// Engines take integers of up to 16 bits for levels, and larger ones for any other number.
bool hasLevels(const Mat& image, const ValueRange& values)
{
    constexpr double kLargest = std::numeric_limits<ushort>::max();
    return !isFloatDepth(image.depth()) &&
           std::max({-values.low, values.high, values.high - values.low}) <= kLargest;
}

bool exceedsFloat(const Mat& image, const ValueRange& values)
{
    return workingDepth(image.depth()) == CV_64F && !hasLevels(image, values);
}

// Near the middle of the values. It is a multiple of about their span, so that the frames of a video
// mostly agree on it.
double offsetFor(const ValueRange& values)
{
    const double span = values.high - values.low;
    if (span == 0 || !std::isfinite(span))
        return values.low;
    const double step = std::ldexp(2.0, std::ilogb(span));
    return step * std::trunc((values.low + span / 2) / step);
}

double largestLessOffset(const ValueRange& values, double offset)
{
    return std::max(std::abs(values.low - offset), std::abs(values.high - offset));
}

// Whether reading doubles as float, less an offset, costs at most Budget::kRoundingShare of the error.
// A float is off by 2^-24 of its value. With the guide within 512 sigmaColor of its offset, a distance is
// then off by 6e-5 sigma, and a Gaussian weight that matters by 4e-4 of itself. That moves a mean by
// 4e-4 of the standard deviation of its values, which is at most 100 times the promised error.
bool floatsSuffice(const Frame& frame, const Survey& values, const Settings& settings)
{
    const bool sums =
        settings.method == FBF_METHOD_AUTO || settings.method == FBF_METHOD_SUBSAMPLED;
    if (!sums || settings.rangeKernel != FBF_RANGE_GAUSSIAN || values.own.empty())
        return false;
    const double limit =
        512 * (settings.tolerance > 0 ? std::min(128 * settings.tolerance, 1.0) : 1);
    const auto fits = [&](const Mat& image, const ValueRange& range, double unit) {
        const double largest = largestLessOffset(range, offsetFor(range));
        return !exceedsFloat(image, range) || (largest / limit <= unit && largest < 0x1p1000 &&
                                               (largest == 0 || largest > 0x1p-900));
    };
    const Mat& guide = frame.guide.parent;
    return fits(guide, values.guide, settings.sigmaColor / guide.channels()) &&
           fits(frame.source.parent, values.source, values.own.span());
}

// Scales `unit`, or the largest value if that is smaller, to about 1.
Operand makeOperand(const Mat& image, const ValueRange& values, double unit, const Pixels& pixels)
{
    Operand operand;
    operand.channels = Range(0, image.channels());
    operand.integer = hasLevels(image, values);
    if (values.empty())
        return operand;

    const bool rounded = pixels.rounded && exceedsFloat(image, values);
    operand.offset = rounded ? offsetFor(values) : 0;
    const double largest = largestLessOffset(values, operand.offset);
    if (!operand.integer && largest > 0)
    {
        const int most = pixels.doubles || rounded ? kDoubleExponent : kFloatExponent;
        const int exponent =
            std::min(-std::ilogb(std::min(unit, largest)), most - std::ilogb(largest));
        operand.scale = std::ldexp(1.0, std::clamp(exponent, -most - 20, most + 20));
    }
    const auto working = [&](double value) {
        return rounded ? static_cast<float>(operand.working(value)) : operand.working(value);
    };
    operand.low = working(values.low);
    operand.high = working(values.high);
    return operand;
}

Pixels gatherPixels(const Window& window, const Settings& settings)
{
    Pixels pixels;
    pixels.centre = window.centre;
    Survey values;
    for (size_t i = 0; i < window.frames.size(); ++i)
    {
        const SurveyedFrame& frame = *window.frames[i];
        pixels.frames.push_back(frame.images());
        pixels.frames.back().weight = window.weights[i];
        pixels.missingValue = frame.pixels.missingValue;
        pixels.joint = pixels.joint || frame.pixels.joint;
        values.include(frame.values);
    }
    pixels.hasMissing = values.guide.hasMissing || values.source.hasMissing;

    const Mat& guide = pixels.frames[0].guide.parent;
    const Mat& source = pixels.frames[0].source.parent;
    const bool exceeds = exceedsFloat(guide, values.guide) || exceedsFloat(source, values.source);
    pixels.rounded = exceeds && floatsSuffice(pixels.frames[0], values, settings);
    pixels.guide = makeOperand(guide, values.guide, settings.sigmaColor, pixels);
    const bool tooNarrowForFloat =
        !pixels.guide.integer &&
        settings.sigmaColor * pixels.guide.scale < std::ldexp(1.0, -kFloatExponent);
    pixels.doubles = (exceeds && !pixels.rounded) || tooNarrowForFloat;
    pixels.rounded = pixels.rounded && !pixels.doubles;

    pixels.guide = makeOperand(guide, values.guide, settings.sigmaColor, pixels);
    pixels.source = pixels.joint ? makeOperand(source, values.source,
                                               std::numeric_limits<double>::max(), pixels)
                                 : pixels.guide;
    if (!values.own.empty())
    {
        const double low = pixels.source.working(values.own.low);
        pixels.span = pixels.source.working(values.own.high) - low;
        pixels.middle = low + pixels.span / 2;
    }
    return pixels;
}

} // namespace

SurveyedFrame::SurveyedFrame(const Mat& image, const Mat& guide, const Settings& settings,
                             Workers& workers, const Mat& maskImage)
{
    if (settings.fillMissing && guide.empty())
        CV_Error(Error::StsBadArg, "joint is missing, but setFillMissing needs one to guide it");
    pixels.joint = !guide.empty() && (settings.fillMissing || !areTheSame(guide, image));
    pixels.missingValue = heldAs(image.depth(), settings.missingValue);
    const Image source(image, settings.borderType);
    pixels.frames = {{pixels.joint ? Image(guide, settings.borderType) : source, source, 1,
                      maskImage.empty() ? Image() : Image(maskImage, settings.borderType)}};

    values = survey(pixels, reach(settings), settings.fillMissing, workers);
    checkWhole("src", image, values.source);
    if (pixels.joint)
        checkWhole("joint", guide, values.guide);
}

std::vector<Job> makeJobs(const Window& window, const Settings& settings)
{
    Job job;
    job.pixels = gatherPixels(window, settings);
    job.kernel = settings.kernel();
    const int narrowest = job.pixels.doubles ? -kDoubleExponent : -kFloatExponent;
    job.kernel.width = std::clamp(settings.sigmaColor * job.pixels.guide.scale,
                                  std::ldexp(1.0, narrowest), kWidestKernel);
    job.euclidean = settings.colorDistance == FBF_COLOR_L2;
    job.sigmaSpace = settings.sigmaSpace;
    job.windowRadius = settings.windowRadius();
    job.square = settings.windowShape == FBF_WINDOW_SQUARE;

    const int guideChannels = job.pixels.guide.channels.size();
    const int channels = job.pixels.source.channels.size();
    if (settings.colorDistance != FBF_COLOR_PER_CHANNEL || guideChannels == 1)
        return {job};
    if (guideChannels != channels)
        CV_Error_(Error::StsBadArg,
                  ("joint has %d channels, but FBF_COLOR_PER_CHANNEL needs 1 or the source's %d",
                   guideChannels, channels));
    std::vector<Job> jobs(channels, job);
    for (int c = 0; c < channels; ++c)
        jobs[c].pixels.guide.channels = jobs[c].pixels.source.channels = Range(c, c + 1);
    return jobs;
}

} // namespace cv::ximgproc::fbf
