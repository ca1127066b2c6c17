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
    return cvCeil(16 * std::max(settings.sigmaSpace, 0.0)) + 16;
}

bool areTheSame(const Mat& a, const Mat& b)
{
    return a.data == b.data && a.type() == b.type() && a.step[0] == b.step[0] &&
           a.datastart == b.datastart && a.dataend == b.dataend;
}

bool lieAlike(const Image& a, const Image& b)
{
    return a.roi == b.roi && a.parent.size() == b.parent.size();
}

void checkWhole(const char* argument, const SurveyedImage& surveyed)
{
    const ValueRange& values = surveyed.reachable;
    const double largest = values.high > -values.low ? values.high : values.low;
    if (!isFloatDepth(surveyed.image.parent.depth()) && !values.empty() &&
        std::abs(largest) > kLargestWhole)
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

bool needsDoubles(const Mat& image, const ValueRange& values)
{
    return workingDepth(image.depth()) == CV_64F && !hasLevels(image, values);
}

// Scales `unit`, or the largest value if that is smaller, to about 1.
Operand makeOperand(const Mat& image, const ValueRange& values, double unit, int maxExponent)
{
    Operand operand;
    operand.channels = Range(0, image.channels());
    operand.integer = hasLevels(image, values);
    if (values.empty())
        return operand;
    const double largest = std::max(std::abs(values.low), std::abs(values.high));
    if (!operand.integer && largest > 0)
    {
        const int exponent =
            std::min(-std::ilogb(std::min(unit, largest)), maxExponent - std::ilogb(largest));
        operand.scale = std::ldexp(1.0, std::clamp(exponent, -maxExponent - 20, maxExponent + 20));
    }
    operand.low = values.low * operand.scale;
    operand.high = values.high * operand.scale;
    return operand;
}

Pixels gatherPixels(const Window& window, double sigmaColor)
{
    Pixels pixels;
    pixels.centre = window.centre;
    ValueRange guideValues;
    ValueRange sourceValues;
    for (size_t i = 0; i < window.frames.size(); ++i)
    {
        const SurveyedFrame& frame = *window.frames[i];
        const SurveyedImage& guide = frame.joint ? *frame.joint : frame.source;
        pixels.frames.push_back({guide.image, frame.source.image, window.weights[i], frame.mask});
        pixels.missingValue = frame.missingValue;
        pixels.joint = pixels.joint || frame.joint;
        guideValues.include(guide.reachable);
        sourceValues.include(frame.source.reachable);
    }
    pixels.hasMissing = guideValues.hasMissing || sourceValues.hasMissing;

    const Mat& guide = pixels.frames[0].guide.parent;
    const Mat& source = pixels.frames[0].source.parent;
    pixels.guide = makeOperand(guide, guideValues, sigmaColor, kFloatExponent);
    const bool tooNarrowForFloat =
        !pixels.guide.integer && sigmaColor * pixels.guide.scale < std::ldexp(1.0, -kFloatExponent);
    pixels.doubles =
        needsDoubles(guide, guideValues) || needsDoubles(source, sourceValues) || tooNarrowForFloat;

    const int maxExponent = pixels.doubles ? kDoubleExponent : kFloatExponent;
    pixels.guide = makeOperand(guide, guideValues, sigmaColor, maxExponent);
    pixels.source = pixels.joint ? makeOperand(source, sourceValues,
                                               std::numeric_limits<double>::max(), maxExponent)
                                 : pixels.guide;
    return pixels;
}

} // namespace

SurveyedFrame::SurveyedFrame(const Mat& image, const Mat& guide, const Settings& settings,
                             Workers& workers, const Mat& maskImage)
    : source{Image(image, settings.borderType)},
      mask(maskImage.empty() ? Image() : Image(maskImage, settings.borderType)),
      missingValue(heldAs(image.depth(), settings.missingValue))
{
    if (settings.fillMissing && guide.empty())
        CV_Error(Error::StsBadArg, "joint is missing, but setFillMissing needs one to guide it");
    if (!guide.empty() && (settings.fillMissing || !areTheSame(guide, image)))
        joint = SurveyedImage{Image(guide, settings.borderType)};

    // Filling reads the guide at missing pixels too.
    const bool together = joint && !settings.fillMissing && lieAlike(joint->image, source.image);
    survey(source, together ? &*joint : nullptr, mask, missingValue, reach(settings), workers);
    if (joint && !together)
        survey(*joint, nullptr, Image(), std::numeric_limits<double>::quiet_NaN(), reach(settings),
               workers);
    checkWhole("src", source);
    if (joint)
        checkWhole("joint", *joint);
}

std::vector<Job> makeJobs(const Window& window, const Settings& settings)
{
    Job job;
    job.pixels = gatherPixels(window, settings.sigmaColor);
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
