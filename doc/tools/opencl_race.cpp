// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Runs our filter and cv::bilateralFilter on one OpenCL device, for opencl.sh.
//
//   opencl_race IMAGE                      prints a table of their times
//   opencl_race IMAGE ours|OpenCV CHANNELS filters 64x64 pixels once, for Oclgrind to count

#include "../../src/device/probe.hpp"

#include <opencv2/core/ocl.hpp>
#include <opencv2/fastbilateral.hpp>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cstdio>
#include <functional>

using namespace cv;
using namespace cv::ximgproc;

namespace {

using Call = std::function<void()>;

UMat repeated(const std::string& path, int channels, Size size)
{
    const Mat photo = imread(path, channels == 1 ? IMREAD_GRAYSCALE : IMREAD_COLOR);
    CV_Assert(!photo.empty());
    Mat larger;
    copyMakeBorder(photo, larger, 0, size.height, 0, size.width, BORDER_REFLECT);
    UMat image;
    larger(Rect(Point(), size)).copyTo(image);
    return image;
}

void filterOnDevice(const UMat& src, UMat& dst, int d, double sigmaColor, double sigmaSpace)
{
    const unsigned before = ximgproc::detail::deviceProbe().launches;
    fastBilateralFilter(src, dst, d, sigmaColor, sigmaSpace);
    CV_Assert(ximgproc::detail::deviceProbe().launches > before);
}

double milliseconds(const Call& call, bool untilFinished = true)
{
    TickMeter timer;
    timer.start();
    call();
    if (untilFinished)
        ocl::finish();
    timer.stop();
    ocl::finish();
    return timer.getTimeMilli();
}

double median(std::vector<double> values)
{
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

void race(const UMat& src, int d, double sigmaColor, double sigmaSpace)
{
    const Mat host = src.getMat(ACCESS_READ).clone();
    Mat hostDst;
    UMat dst;
    const Call ours = [&] { filterOnDevice(src, dst, d, sigmaColor, sigmaSpace); };
    const Call theirs = [&] { bilateralFilter(src, dst, d, sigmaColor, sigmaSpace); };
    const Call onHost = [&] { fastBilateralFilter(host, hostDst, d, sigmaColor, sigmaSpace); };
    milliseconds(ours);
    milliseconds(theirs);

    // They take turns, so that a slow spell of the machine hits all alike.
    std::vector<double> ourTimes, theirTimes, ratios, hostTimes, returnTimes;
    for (int round = 0; round < 5; ++round)
    {
        ourTimes.push_back(milliseconds(ours));
        theirTimes.push_back(milliseconds(theirs));
        ratios.push_back(theirTimes.back() / ourTimes.back());
        hostTimes.push_back(milliseconds(onHost));
        returnTimes.push_back(milliseconds(ours, false));
    }
    sigmaColor += 1;
    sigmaSpace += 1;
    const double ourFirst = milliseconds(ours);
    const double theirFirst = milliseconds(theirs);
    printf(
        "| %s | %d, %g, %g | %.1f ms | %.1f ms | %.1f | %.1f ms | %.1f ms | %.2f ms | %.1f ms |\n",
        src.channels() == 1 ? "gray" : "colour", d, sigmaColor - 1, sigmaSpace - 1,
        median(ourTimes), median(theirTimes), median(ratios), ourFirst, theirFirst,
        median(returnTimes), median(hostTimes));
}

int run(const std::vector<std::string>& arguments)
{
    if (!ocl::useOpenCL())
        CV_Error(Error::StsError, "no OpenCL device; OPENCV_OPENCL_DEVICE=:CPU: selects a CPU");
    if (arguments.size() == 3)
    {
        const UMat src = repeated(arguments[0], std::stoi(arguments[2]), {64, 64});
        UMat dst;
        if (arguments[1] == "ours")
            filterOnDevice(src, dst, 9, 75, 75);
        else
            bilateralFilter(src, dst, 9, 75, 75);
        ocl::finish();
        return 0;
    }
    const ocl::Device& device = ocl::Device::getDefault();
    printf("%s, %d compute units, driver %s, OpenCV %s.\n\n", device.name().c_str(),
           device.maxComputeUnits(), device.driverVersion().c_str(), getVersionString().c_str());
    printf("| Image | d, sigmaColor, sigmaSpace | Ours | OpenCV | Speed-up | Ours, new sigmas | "
           "OpenCV, new sigmas | Our call returns | Ours, on a `Mat` |\n"
           "| --- | --- | --- | --- | --- | --- | --- | --- | --- |\n");
    for (const int channels : {1, 3})
        race(repeated(arguments.at(0), channels, {1280, 720}), 9, 75, 75);
    return 0;
}

} // namespace

int main(int argc, char** argv)
{
    try
    {
        return run({argv + 1, argv + argc});
    }
    catch (const std::exception& exception)
    {
        fprintf(stderr, "%s\n", exception.what());
        return 1;
    }
}
