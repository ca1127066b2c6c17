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
        return settings.discRadius();
    return cvCeil(16 * std::max(settings.sigmaSpace, 0.0)) + 16;
}

bool areTheSame(const Mat& a, const Mat& b)
{
    return a.data == b.data && a.type() == b.type() && a.step[0] == b.step[0] &&
           a.datastart == b.datastart && a.dataend == b.dataend;
}

// Scales `unit`, or the largest value if that is smaller, to about 1.
Operand makeOperand(const Mat& image, const ValueRange& values, double unit, int maxExponent)
{
    Operand operand;
    operand.channels = Range(0, image.channels());
    operand.integer = !isFloatDepth(image.depth());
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
        pixels.frames.push_back({guide.image, frame.source.image, window.weights[i]});
        pixels.joint = pixels.joint || frame.joint;
        guideValues.include(guide.reachable);
        sourceValues.include(frame.source.reachable);
    }
    pixels.hasMissing = guideValues.hasNonFinite || sourceValues.hasNonFinite;

    const Mat& guide = pixels.frames[0].guide.parent;
    const Mat& source = pixels.frames[0].source.parent;
    pixels.guide = makeOperand(guide, guideValues, sigmaColor, kFloatExponent);
    const bool tooNarrowForFloat =
        !pixels.guide.integer && sigmaColor * pixels.guide.scale < std::ldexp(1.0, -kFloatExponent);
    pixels.doubles = guide.depth() == CV_64F || source.depth() == CV_64F || tooNarrowForFloat;

    const int maxExponent = pixels.doubles ? kDoubleExponent : kFloatExponent;
    pixels.guide = makeOperand(guide, guideValues, sigmaColor, maxExponent);
    pixels.source = pixels.joint ? makeOperand(source, sourceValues,
                                               std::numeric_limits<double>::max(), maxExponent)
                                 : pixels.guide;
    return pixels;
}

} // namespace

SurveyedFrame::SurveyedFrame(const Mat& image, const Mat& guide, const Settings& settings,
                             Workers& workers)
    : source(image, settings.borderType, reach(settings), workers)
{
    if (!guide.empty() && !areTheSame(guide, image))
        joint.emplace(guide, settings.borderType, reach(settings), workers);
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
    job.discRadius = settings.discRadius();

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
