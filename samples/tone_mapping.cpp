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

const char* const kUsage = R"(usage: tone_mapping HDR OUT [OPTION...]

Fits a high-dynamic-range image onto a screen. The filter splits its brightness into a base,
which is compressed, and detail, which is kept. Keeping the edges in the base avoids halos.

  --contrast=X  between the darkest and the brightest part of the base (20)
  --detail=X    gain of the detail (1)
)";

void run(const CommandLine& options)
{
    Mat radiance;
    readImage(options.file(0), IMREAD_COLOR | IMREAD_ANYDEPTH).convertTo(radiance, CV_32F);
    patchNaNs(radiance, 0);
    threshold(radiance, radiance, 1e30, 0, THRESH_TRUNC);
    threshold(radiance, radiance, 0, 0, THRESH_TOZERO);

    Mat luminance;
    cvtColor(radiance, luminance, COLOR_BGR2GRAY);
    // Black would otherwise be infinitely far from everything.
    Mat logarithm;
    log(max(luminance, 1e-6 * norm(luminance, NORM_INF) + 1e-30), logarithm);

    Mat base;
    fastBilateralFilter(logarithm, base, 0, 0.4 * std::log(10),
                        0.02 * std::max(radiance.rows, radiance.cols));
    double darkest = 0;
    double brightest = 0;
    minMaxLoc(base, &darkest, &brightest);
    const double wanted = std::log(std::max(options.positive("--contrast", 20.0), 1.01));
    const double compression = wanted / std::max(brightest - darkest, wanted);

    Mat gain;
    exp(compression * (base - brightest) + options.number("--detail", 1.0) * (logarithm - base) -
            logarithm,
        gain);
    cvtColor(gain, gain, COLOR_GRAY2BGR);
    Mat display;
    pow(radiance.mul(gain), 1 / 2.2, display);
    display.convertTo(display, CV_8U, 255);
    writeImage(options.file(1), display);
}

} // namespace

int main(int argc, char** argv)
{
    return runSample(argc, argv, kUsage, 2, run);
}
