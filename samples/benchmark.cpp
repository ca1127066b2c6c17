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

Prints our time and error beside those of cv::bilateralFilter, on the image as 8 bits.

  --sigma-color=X  (30)
  --sigma-space=X  (8)
  --diameter=N     with 0, we take the whole Gaussian and OpenCV a disc of 3 sigmas (0)
  --gray           convert the image to gray first
  --threads=N      for both (all)
)";

// The shortest of the calls that fit in a second, which the rest of the machine disturbs least.
template <typename Call>
double milliseconds(const Call& call)
{
    double shortest = HUGE_VAL;
    for (double total = 0; total < 1000;)
    {
        TickMeter timer;
        timer.start();
        call();
        timer.stop();
        shortest = std::min(shortest, timer.getTimeMilli());
        total += timer.getTimeMilli();
    }
    return shortest;
}

void run(const CommandLine& options)
{
    const Mat image =
        readImage(options.file(0), options.has("--gray") ? IMREAD_GRAYSCALE : IMREAD_ANYCOLOR);
    const double sigmaColor = options.positive("--sigma-color", 30.0);
    const double sigmaSpace = options.positive("--sigma-space", 8.0);
    const int d = options.number("--diameter", 0);
    setNumThreads(options.positive("--threads", getNumThreads()));

    const Ptr<FastBilateralFilter> reference = createFastBilateralFilter(d, sigmaColor, sigmaSpace);
    reference->setMethod(FBF_METHOD_EXACT);
    Mat exact;
    reference->filter(image, exact);

    Mat result;
    const auto report = [&](const char* name, int diameter, double time) {
        std::cout << format("%-21s d = %-4d %9.2f ms   PSNR %5.1f dB   largest error %g\n", name,
                            diameter, time, PSNR(result, exact), norm(result, exact, NORM_INF));
    };
    std::cout << format("%dx%d, %d channel(s), sigmaColor %g, sigmaSpace %g, %d thread(s)\n",
                        image.cols, image.rows, image.channels(), sigmaColor, sigmaSpace,
                        getNumThreads());
    const double ours =
        milliseconds([&] { fastBilateralFilter(image, result, d, sigmaColor, sigmaSpace); });
    report("fastBilateralFilter", d, ours);
    const int theirD = d > 0 ? d : 2 * cvCeil(3 * sigmaSpace) + 1;
    const double theirs =
        milliseconds([&] { bilateralFilter(image, result, theirD, sigmaColor, sigmaSpace); });
    report("cv::bilateralFilter", theirD, theirs);
    std::cout << format("%.1f times as fast\n", theirs / ours);
}

} // namespace

int main(int argc, char** argv)
{
    return runSample(argc, argv, kUsage, 1, run);
}
