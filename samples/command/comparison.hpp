// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_COMMAND_COMPARISON_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_COMMAND_COMPARISON_HPP

#include "layer.hpp"

// The error of a result against that of the exact filter, over all of its images.
struct Comparison
{
    Comparison(const Document& result, const Document& exact, std::optional<double> missing)
    {
        double squares = 0, count = 0, largest = 0;
        TypicalRange typical;
        cv::Mat worst;
        for (size_t i = 0; i < result.pages.size(); ++i)
        {
            const Page& page = result.pages[i];
            if (page.role != Role::Image)
                continue;
            cv::Mat error;
            cv::absdiff(Layer::withNaN(page.pixels, {}), Layer::withNaN(exact.pages[i].pixels, {}),
                        error);
            error.reshape(1).setTo(0, valuesNotFinite(error).reshape(1));
            squares += cv::norm(error, cv::NORM_L2SQR);
            count += static_cast<double>(error.total() * error.channels());
            largest = std::max(largest, cv::norm(error, cv::NORM_INF));
            typical.add(page, Layer(exact, i, missing).ignored());

            if (worst.empty())
                worst = cv::Mat::zeros(error.size(), error.depth());
            if (error.size() == worst.size() && error.depth() == worst.depth())
                for (int c = 0; c < error.channels(); ++c)
                    worst = cv::max(worst, channelOf(error, c));
        }
        const Page& first = result.pages[0];
        const int depth = first.pixels.depth();
        const double peak =
            depth == CV_8U || depth == CV_16U ? first.stored.full() : typical.range();
        report = cv::format(
            "against the exact filter: PSNR %.1f dB, largest error %g\n",
            squares > 0 ? 20 * std::log10(peak / std::sqrt(squares / count)) : HUGE_VAL, largest);
        if (worst.empty())
            throw std::runtime_error("it has only IDs, and no picture to compare");
        turned(worst, first.metadata.orientation)
            .convertTo(picture, CV_8U, largest > 0 ? 255 / largest : 0);
    }

    std::string report;
    cv::Mat picture; // the worst of the channels and pages at each pixel
};

#endif
