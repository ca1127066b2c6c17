// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "command_line.hpp"
#include "image_files.hpp"

#include <opencv2/fastbilateral.hpp>
#include <opencv2/highgui.hpp>
#include <opencv2/imgproc.hpp>

#include <array>
#include <cstdlib>

using namespace cv;
using namespace cv::ximgproc;

namespace {

const char* const kUsage = R"(usage: viewer IMAGE [OPTION...]

Shows the filter, with sliders for the sigmas and the method, and the time of each frame. Escape
or Q closes it. Without a display, it prints the time of each method instead.

  --gray  convert the image to gray first
)";

const char* const kWindow = "fastbilateral";
const std::array<const char*, 5> kMethods = {"auto", "exact", "Fourier", "polynomial",
                                             "subsampled"};

struct Sliders
{
    int sigmaColor = 30;
    int sigmaSpace = 5;
    int method = FBF_METHOD_AUTO;

    bool operator==(const Sliders& other) const
    {
        return sigmaColor == other.sigmaColor && sigmaSpace == other.sigmaSpace &&
               method == other.method;
    }
};

// Returns the caption: the time, or why the method cannot serve.
std::string render(FastBilateralFilter& filter, const Sliders& sliders, const Mat& image,
                   Mat& result)
{
    filter.setSigmaColor(sliders.sigmaColor);
    filter.setSigmaSpace(sliders.sigmaSpace);
    filter.setMethod(sliders.method);
    const bool fitted =
        sliders.method == FBF_METHOD_FOURIER || sliders.method == FBF_METHOD_POLYNOMIAL;
    filter.setColorDistance(fitted ? FBF_COLOR_PER_CHANNEL : FBF_COLOR_L1);
    const std::string name = kMethods.at(sliders.method);
    try
    {
        TickMeter timer;
        timer.start();
        filter.filter(image, result);
        timer.stop();
        return name + format(": %.1f ms", timer.getTimeMilli());
    }
    catch (const Exception& error)
    {
        image.copyTo(result);
        return name + ": " + error.err;
    }
}

bool hasDisplay()
{
#ifdef __linux__
    // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing changes the environment
    return std::getenv("DISPLAY") != nullptr || std::getenv("WAYLAND_DISPLAY") != nullptr;
#else
    return true;
#endif
}

void show(FastBilateralFilter& filter, const Mat& image)
{
    Sliders shown;
    namedWindow(kWindow, WINDOW_AUTOSIZE | WINDOW_GUI_NORMAL);
    const auto addSlider = [](const char* name, int position, int highest) {
        createTrackbar(name, kWindow, nullptr, highest);
        setTrackbarPos(name, kWindow, position);
    };
    addSlider("sigmaColor", shown.sigmaColor, 150);
    addSlider("sigmaSpace", shown.sigmaSpace, 40);
    addSlider("method", shown.method, FBF_METHOD_SUBSAMPLED);

    Mat frame;
    for (int key = 0; key != 27 && key != 'q'; key = waitKey(20))
    {
        // A window that has been closed is no longer visible or, with GTK, has no properties.
        if (!frame.empty() && (getWindowProperty(kWindow, WND_PROP_VISIBLE) == 0 ||
                               getWindowProperty(kWindow, WND_PROP_AUTOSIZE) < 0))
            return;
        const Sliders sliders{getTrackbarPos("sigmaColor", kWindow),
                              getTrackbarPos("sigmaSpace", kWindow),
                              getTrackbarPos("method", kWindow)};
        if (!frame.empty() && sliders == shown)
            continue;
        shown = sliders;
        Mat result;
        const std::string caption = render(filter, sliders, image, result);
        copyMakeBorder(result, frame, 28, 0, 0, 0, BORDER_CONSTANT);
        putText(frame, caption, Point(6, 19), FONT_HERSHEY_SIMPLEX, 0.55, Scalar::all(255), 1,
                LINE_AA);
        imshow(kWindow, frame);
    }
}

void run(const CommandLine& options)
{
    const Mat image =
        readImage(options.file(0), options.has("--gray") ? IMREAD_GRAYSCALE : IMREAD_ANYCOLOR);
    const Ptr<FastBilateralFilter> filter = createFastBilateralFilter(0, 0, 0);
    if (hasDisplay())
        return show(*filter, image);
    std::cout << "There is no display. With the sliders at their start:\n";
    Mat result;
    for (Sliders sliders; sliders.method <= FBF_METHOD_SUBSAMPLED; ++sliders.method)
        std::cout << render(*filter, sliders, image, result) << '\n';
}

} // namespace

int main(int argc, char** argv)
{
    return runSample(argc, argv, kUsage, 1, run);
}
