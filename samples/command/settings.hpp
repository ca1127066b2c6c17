// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_COMMAND_SETTINGS_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_COMMAND_SETTINGS_HPP

// What the command's options ask for. All of them are checked before any file is opened.

#include "../command_line.hpp"
#include "../files/document.hpp"

#include <opencv2/fastbilateral.hpp>

// Its sigmas are set for each page.
inline cv::Ptr<cv::ximgproc::FastBilateralFilter> makeFilter(const CommandLine& options)
{
    using namespace cv;
    using namespace cv::ximgproc;
    Ptr<FastBilateralFilter> filter =
        createFastBilateralFilter(options.number("--diameter", 0), 1, 1);
    filter->setWindowShape(
        options.choice("--window", {{"disc", FBF_WINDOW_DISC}, {"square", FBF_WINDOW_SQUARE}}));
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
    filter->setFillMissing(options.has("--fill"));
    return filter;
}

struct Settings
{
    explicit Settings(const CommandLine& options)
        : filter(makeFilter(options)), sigmaTime(options.notNegative("--sigma-time", 0.0)),
          passes(options.positive("--rolling", 1)), fill(options.has("--fill")),
          upsample(options.has("--upsample")),
          limit(options.positive("--max-pixels", PixelLimit::kDefault))
    {
        if (options.has("--sigma-color"))
            sigmaColor = options.notNegative("--sigma-color", 0.0);
        if (options.has("--sigma-space"))
            sigmaSpace = options.notNegative("--sigma-space", 0.0);
        if (sigmaSpace == 0.0 && sigmaTime > 0)
            throw std::runtime_error("--sigma-space=0 copies, whatever --sigma-time is; to smooth "
                                     "across pages alone, use --sigma-space=0.1");
        // NaN is missing in any case.
        if (options.has("--missing") && cv::toLowerCase(options.text("--missing")) != "nan")
            missing = options.number("--missing", 0.0);

        if (options.has("--window") && filter->getDiameter() <= 0)
            throw std::runtime_error("--window needs a positive --diameter");
        if (options.has("--rolling") && options.has("--guide"))
            throw std::runtime_error("--rolling cannot be used with --guide, as it makes its own");
        for (const std::string name : {"--fill", "--upsample"})
            if (options.has(name) && !options.has("--guide"))
                throw std::runtime_error(name + " needs --guide");
        for (const std::string name :
             {"--diameter", "--sigma-time", "--color-distance", "--range-kernel", "--method",
              "--tolerance", "--fit", "--order", "--blur", "--sampling", "--samples", "--uniform",
              "--seed", "--compare", "--error-picture"})
            if (upsample && options.has(name))
                throw std::runtime_error("--upsample cannot be used with " + name);
    }

    cv::Ptr<cv::ximgproc::FastBilateralFilter> filter;
    std::optional<double> sigmaColor, sigmaSpace, missing;
    double sigmaTime;
    int passes; // of rolling guidance
    bool fill, upsample;
    PixelLimit limit;
};

#endif
