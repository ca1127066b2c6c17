// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Upsampling is filling, in which every pixel of the result is a hole, and the known pixels lie between.

#include "api/checks.hpp"
#include "api/destination.hpp"
#include "engines/fill/fill.hpp"
#include "plan/jobs.hpp"

#include "rows/pixel_size.hpp"

#include <cstring>
#include <utility>

namespace cv::ximgproc {

namespace fbf {
namespace {

// Along one axis, the pixels of the guide whose values the source's pixels take.
struct Placement
{
    std::vector<int> positions;
    int furthest = 0; // the distance of any pixel of the guide from the nearest of them

    Placement(int count, int length) : positions(count)
    {
        for (int i = 0; i < count; ++i)
        {
            positions[i] = static_cast<int>((2 * int64{i} + 1) * length / (2 * int64{count}));
            furthest =
                std::max(furthest, i == 0 ? positions[i] : (positions[i] - positions[i - 1]) / 2);
        }
        furthest = std::max(furthest, length - 1 - positions.back());
    }
};

void checkSigmas(double sigmaColor, double sigmaSpace, const Placement& columns,
                 const Placement& rows)
{
    checkFinite("sigmaColor", sigmaColor);
    if (sigmaColor <= 0)
        refuse("sigmaColor", format("%g", sigmaColor), "positive to upsample");
    checkWindow(0, sigmaSpace);
    const double least = std::hypot(columns.furthest, rows.furthest) / 2;
    if (sigmaSpace < least || sigmaSpace <= 0)
        refuse("sigmaSpace", format("%g", sigmaSpace),
               least == 0 ? "positive to upsample"
                          : format("at least %.2f for every pixel to have a source pixel in reach",
                                   std::ceil(100 * least) / 100));
}

// The guide at the source's size.
Mat guideOfSource(const Mat& guide, const Placement& columns, const Placement& rows)
{
    Mat sampled(static_cast<int>(rows.positions.size()), static_cast<int>(columns.positions.size()),
                guide.type());
    withPixelSize(guide.elemSize(), [&](auto bytes) {
        for (int y = 0; y < sampled.rows; ++y)
        {
            const uchar* from = guide.ptr(rows.positions[y]);
            uchar* to = sampled.ptr(y);
            for (const int x : columns.positions)
                std::memcpy(std::exchange(to, to + bytes), from + x * bytes, bytes);
        }
    });
    return sampled;
}

void upsample(const Mat& guide, const Mat& source, OutputArray dst, Settings settings)
{
    checkImage("joint", guide);
    checkImage("src", source);
    if (source.cols > guide.cols || source.rows > guide.rows)
        refuse("src", format("%dx%d", source.cols, source.rows),
               format("no larger than joint, %dx%d, along either axis", guide.cols, guide.rows));
    const Placement columns(source.cols, guide.cols);
    const Placement rows(source.rows, guide.rows);
    checkSigmas(settings.sigmaColor, settings.sigmaSpace, columns, rows);
    checkBorder(settings.borderType);
    checkDestination(dst, guide.size(), source.type());

    settings.borderType |= BORDER_ISOLATED;
    Workers workers;
    const SurveyedFrame large(guide, Mat(), settings, workers);
    settings.fillMissing = true;
    const Image& largeGuide = large.images().guide;
    SurveyedFrame frame(source, guideOfSource(largeGuide.parent, columns, rows), settings, workers);
    frame.values.guide.include(large.values.guide);
    const Job job = makeJobs({{&frame}}, settings).front();
    writeResult(dst, guide, source.type(), {&largeGuide.parent, &frame.images().source.parent},
                [&](Mat& result) { fillEnlarged(job, largeGuide, result, workers); });
}

} // namespace
} // namespace fbf

void fastJointBilateralUpsample(InputArray joint, InputArray src, OutputArray dst,
                                double sigmaColor, double sigmaSpace, int borderType)
{
    CV_INSTRUMENT_REGION();
    const UMat kept = fbf::pixelsToKeep(dst);
    fbf::Settings settings;
    settings.sigmaColor = sigmaColor;
    settings.sigmaSpace = sigmaSpace;
    settings.borderType = borderType;
    fbf::upsample(joint.getMat(), src.getMat(), dst, settings);
}

} // namespace cv::ximgproc
