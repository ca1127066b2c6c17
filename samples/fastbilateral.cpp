// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "command_line.hpp"
#include "image_files.hpp"

#include <opencv2/fastbilateral.hpp>

#include <optional>

using namespace cv;
using namespace cv::ximgproc;

namespace {

const char* const kUsage = R"(usage: fastbilateral IN OUT [OPTION...]

Smooths an image and keeps its edges. Depth and alpha stay as they are.

  --sigma-color=X       how different two values may be and still mix; by default 30 for
                        8 bits, and otherwise 12% of the range of most pixels
  --sigma-space=X       how far the smoothing reaches, in pixels (5)
  --diameter=N          a disc as in cv::bilateralFilter, not the whole Gaussian (0)
  --guide=FILE          keep the edges of this image instead
  --border=NAME         reflect101, reflect, replicate, constant, wrap
  --color-distance=NAME l1, l2, per-channel
  --range-kernel=NAME   gaussian, exponential, tukey
  --method=NAME         auto, exact, fourier, polynomial, subsampled
  --tolerance=X         the error that is accepted, from 0 to 1; 0 keeps the promise (0)
  --fit=NAME            optimized, dft, raised-cosine, interpolating, constrained
  --order=N             of the fit; 0 follows the tolerance (0)
  --blur=NAME           auto, grid, deriche, deriche3, young, fir, box
  --sampling=NAME       regular, poisson, random, stratified
  --samples=N           for each pixel; 0 follows the tolerance (0)
  --uniform             take as many samples in flat regions as in busy ones
  --seed=N              of the sampling patterns (0)
  --compare             print the error against the exact filter, which is slow
  --error-picture=FILE  compare, and draw the error: white is the largest

The first name of each list is the default.
)";

// From the 1st to the 99th percentile, so that neither a few lamps nor unused bits matter.
double typicalRange(const Mat& image)
{
    std::vector<double> values;
    Mat_<double> row;
    for (int y = 0; y < image.rows; y += image.rows / 200 + 1)
    {
        image.row(y).reshape(1).convertTo(row, CV_64F);
        std::copy_if(row.begin(), row.end(), std::back_inserter(values),
                     [](double value) { return std::isfinite(value); });
    }
    if (values.empty())
        return 0;
    std::sort(values.begin(), values.end());
    const size_t tail = values.size() / 100;
    const double range = values[values.size() - 1 - tail] - values[tail];
    return range > 0 ? range : values.back() - values.front();
}

Ptr<FastBilateralFilter> makeFilter(const CommandLine& options, const Mat& guide)
{
    const Mat colours = guide.channels() == 4
                            ? guide.reshape(1, static_cast<int>(guide.total())).colRange(0, 3)
                            : guide;
    const double sigmaColor = guide.depth() == CV_8U ? 30 : 0.12 * typicalRange(colours);
    Ptr<FastBilateralFilter> filter = createFastBilateralFilter(
        options.number("--diameter", 0), options.number("--sigma-color", sigmaColor),
        options.number("--sigma-space", 5.0));
    filter->setBorderType(options.choice("--border", {{"reflect101", BORDER_REFLECT_101},
                                                      {"reflect", BORDER_REFLECT},
                                                      {"replicate", BORDER_REPLICATE},
                                                      {"constant", BORDER_CONSTANT},
                                                      {"wrap", BORDER_WRAP}}));
    filter->setColorDistance(options.choice(
        "--color-distance",
        {{"l1", FBF_COLOR_L1}, {"l2", FBF_COLOR_L2}, {"per-channel", FBF_COLOR_PER_CHANNEL}}));
    filter->setRangeKernel(options.choice("--range-kernel", {{"gaussian", FBF_RANGE_GAUSSIAN},
                                                             {"exponential", FBF_RANGE_EXPONENTIAL},
                                                             {"tukey", FBF_RANGE_TUKEY}}));
    filter->setMethod(options.choice("--method", {{"auto", FBF_METHOD_AUTO},
                                                  {"exact", FBF_METHOD_EXACT},
                                                  {"fourier", FBF_METHOD_FOURIER},
                                                  {"polynomial", FBF_METHOD_POLYNOMIAL},
                                                  {"subsampled", FBF_METHOD_SUBSAMPLED}}));
    filter->setTolerance(options.number("--tolerance", 0.0));
    filter->setKernelFit(options.choice("--fit", {{"optimized", FBF_FIT_OPTIMIZED},
                                                  {"dft", FBF_FIT_DFT},
                                                  {"raised-cosine", FBF_FIT_RAISED_COSINE},
                                                  {"interpolating", FBF_FIT_INTERPOLATING},
                                                  {"constrained", FBF_FIT_CONSTRAINED}}));
    filter->setOrder(options.number("--order", 0));
    filter->setBlur(options.choice("--blur", {{"auto", FBF_BLUR_AUTO},
                                              {"grid", FBF_BLUR_GRID},
                                              {"deriche", FBF_BLUR_DERICHE},
                                              {"deriche3", FBF_BLUR_DERICHE3},
                                              {"young", FBF_BLUR_YOUNG},
                                              {"fir", FBF_BLUR_FIR},
                                              {"box", FBF_BLUR_BOX}}));
    filter->setSampling(options.choice("--sampling", {{"regular", FBF_SAMPLING_REGULAR},
                                                      {"poisson", FBF_SAMPLING_POISSON},
                                                      {"random", FBF_SAMPLING_RANDOM},
                                                      {"stratified", FBF_SAMPLING_STRATIFIED}}));
    filter->setSampleCount(options.number("--samples", 0));
    filter->setAdaptiveSampling(!options.has("--uniform"));
    filter->setSeed(options.number("--seed", 0));
    return filter;
}

// Alpha takes part in the distance, so that hidden pixels do not bleed, and is then put back.
Mat filtered(FastBilateralFilter& filter, const Mat& image, const Mat& guide)
{
    Mat result;
    filter.filter(image, result, guide);
    if (image.channels() == 4)
        mixChannels(image, result, {3, 3});
    return result;
}

// Prints the error against the exact filter, and returns its picture.
Mat compare(FastBilateralFilter& filter, const Mat& image, const Mat& guide, const Mat& result)
{
    filter.setMethod(FBF_METHOD_EXACT);
    filter.setTolerance(0);
    Mat error;
    subtract(result, filtered(filter, image, guide), error, noArray(), CV_32F);
    patchNaNs(error, 0);
    const double largest = norm(error, NORM_INF);
    const double rms = norm(error) / std::sqrt(error.total() * error.channels());
    const double peak = image.depth() == CV_8U    ? 255
                        : image.depth() == CV_16U ? 65535
                                                  : typicalRange(image);
    std::cout << format("against the exact filter: PSNR %.1f dB, largest error %g\n",
                        rms > 0 ? 20 * std::log10(peak / rms) : HUGE_VAL, largest);

    Mat worstChannel;
    reduce(abs(error.reshape(1, static_cast<int>(error.total()))), worstChannel, 1, REDUCE_MAX);
    Mat picture;
    worstChannel.reshape(1, image.rows).convertTo(picture, CV_8U, largest > 0 ? 255 / largest : 0);
    return picture;
}

void run(const CommandLine& options)
{
    const Mat image = readImage(options.file(0));
    const Mat guide = options.has("--guide") ? readImage(options.text("--guide")) : image;
    const Ptr<FastBilateralFilter> filter = makeFilter(options, guide);
    const OutputFile output(options.file(1));
    output.checkHolds(image.type());
    std::optional<OutputFile> errorPicture;
    if (options.has("--error-picture"))
    {
        errorPicture.emplace(options.text("--error-picture")).checkHolds(CV_8UC1);
        if (errorPicture->isAt(options.file(0)) || errorPicture->isAt(options.file(1)))
            throw std::runtime_error("--error-picture must be a file other than IN and OUT");
    }

    const Mat result = filtered(*filter, image, guide);
    output.draft(result);
    if (errorPicture)
    {
        errorPicture->draft(compare(*filter, image, guide, result));
        errorPicture->commit();
    }
    else if (options.has("--compare"))
        compare(*filter, image, guide, result);
    output.commit();
}

} // namespace

int main(int argc, char** argv)
{
    return runSample(argc, argv, kUsage, 2, run);
}
