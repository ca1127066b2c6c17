// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_RANGE_FITS_GAUSSIAN_SERIES_HPP
#define OPENCV_FASTBILATERAL_RANGE_FITS_GAUSSIAN_SERIES_HPP

#include "range/fits/cosine_fit.hpp"

namespace cv::ximgproc::fbf {

// A Gaussian repeated with some period has a Fourier series in closed form. Its errors, from the
// neighbouring copies and from the harmonics left out, have bounds in closed form too.
class GaussianSeries
{
public:
    explicit GaussianSeries(const FitRequest& request);

    // With bounds for its errors.
    CosineFit at(double period, int order) const;

    // The period at which both kinds of error are alike. It is close to that of the best fit.
    double balancedPeriod(int order) const;

    // A period, and the lowest order at it, that meet the tolerances as far as rounding allows.
    double sufficientPeriod() const;
    int sufficientOrder() const;

private:
    struct Errors
    {
        double kernel = 0;
        double moment = 0; // in sigmas
    };

    Errors bounds(double period, int order) const;

    double sigma_;
    double range_; // in sigmas
    bool withMoment_;
    Errors wanted_;
};

} // namespace cv::ximgproc::fbf

#endif
