// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "command_line.hpp"
#include "image_files.hpp"

#include <opencv2/fastbilateral.hpp>
#include <opencv2/imgproc.hpp>

using namespace cv;
using namespace cv::ximgproc;

namespace {

const char* const kUsage = R"(usage: benchmark IMAGE [OPTION...]

Prints our time and error beside those of cv::bilateralFilter, on the image as 8 bits. Without any
of the first three options, a colour image gets the everyday call (9, 75, 75) before the wide one.

  --sigma-color=X  (30)
  --sigma-space=X  (8)
  --diameter=N     with 0, we take the whole Gaussian and OpenCV a disc of 3 sigmas (0)
  --gray           convert the image to gray first
  --threads=N      for both (all)
)";

template <typename Call>
double milliseconds(const Call& call)
{
    TickMeter timer;
    timer.start();
    call();
    timer.stop();
    return timer.getTimeMilli();
}

double median(std::vector<double> values)
{
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

void compare(const Mat& image, int d, double sigmaColor, double sigmaSpace)
{
    const Ptr<FastBilateralFilter> reference = createFastBilateralFilter(d, sigmaColor, sigmaSpace);
    reference->setMethod(FBF_METHOD_EXACT);
    Mat exact;
    reference->filter(image, exact);

    // The two take turns, so that a slow spell of the machine hits both alike.
    const int theirD = d > 0 ? d : 2 * cvCeil(3 * sigmaSpace) + 1;
    Mat ours;
    Mat theirs;
    std::vector<double> ourTimes;
    std::vector<double> theirTimes;
    for (double total = 0; total < 2000; total += ourTimes.back() + theirTimes.back())
    {
        ourTimes.push_back(
            milliseconds([&] { fastBilateralFilter(image, ours, d, sigmaColor, sigmaSpace); }));
        theirTimes.push_back(
            milliseconds([&] { bilateralFilter(image, theirs, theirD, sigmaColor, sigmaSpace); }));
    }

    const auto report = [&](const char* name, int diameter, double time, const Mat& result) {
        std::cout << format("%-21s d = %-4d %9.2f ms   PSNR %5.1f dB   largest error %g\n", name,
                            diameter, time, PSNR(result, exact), norm(result, exact, NORM_INF));
    };
    std::cout << format(
        "%dx%d, %d channel(s), sigmaColor %g, sigmaSpace %g, %d thread(s), OpenCV " CV_VERSION "\n",
        image.cols, image.rows, image.channels(), sigmaColor, sigmaSpace, getNumThreads());
    report("fastBilateralFilter", d, median(ourTimes), ours);
    report("cv::bilateralFilter", theirD, median(theirTimes), theirs);
    std::cout << format("%.1f times as fast\n", median(theirTimes) / median(ourTimes));
}

void run(const CommandLine& options)
{
    const Mat image =
        readImage(options.file(0), options.has("--gray") ? IMREAD_GRAYSCALE : IMREAD_ANYCOLOR);
    const double sigmaColor = options.positive("--sigma-color", 30.0);
    const double sigmaSpace = options.positive("--sigma-space", 8.0);
    const int d = options.number("--diameter", 0);
    setNumThreads(options.positive("--threads", getNumThreads()));

    if (image.channels() > 1 && !options.has("--sigma-color") && !options.has("--sigma-space") &&
        !options.has("--diameter"))
    {
        compare(image, 9, 75, 75);
        std::cout << '\n';
    }
    compare(image, d, sigmaColor, sigmaSpace);
}

} // namespace

int main(int argc, char** argv)
{
    return runSample(argc, argv, kUsage, 1, run);
}
