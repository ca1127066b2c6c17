// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_RANGE_FITS_HARMONICS_HPP
#define OPENCV_FASTBILATERAL_RANGE_FITS_HARMONICS_HPP

#include "range/fits/samples.hpp"

namespace cv::ximgproc::fbf {

enum class Wave
{
    Cosine,
    Sine
};

// The multiples of one frequency, at the distances of some samples.
class Harmonics
{
public:
    Harmonics(const KernelSamples& samples, double period);

    // At angles that are unevenly spaced, for Wave::Cosine only. The first is at distance zero.
    explicit Harmonics(std::vector<double> cosines) : cosines_(std::move(cosines)) {}

    // values - the sum of coefficients[k] * harmonic k
    std::vector<double> residual(Wave wave, const std::vector<double>& coefficients,
                                 std::vector<double> values) const;

    // The inner products of the values with harmonics 0 to `order`, over distances of both signs.
    std::vector<double> project(Wave wave, const std::vector<double>& values, int order) const;

    // The inner products of those harmonics with each other.
    Mat_<double> gram(Wave wave, int order) const;

    // Calls visit(k, the values of harmonic k). Each harmonic follows from the two before it.
    template <typename Visitor>
    void forEach(Wave wave, int order, const Visitor& visit) const
    {
        std::vector<double> older(cosines_.size(), wave == Wave::Cosine ? 1 : 0);
        std::vector<double> newer = wave == Wave::Cosine ? cosines_ : sines_;
        for (int k = 0; k <= order; ++k)
        {
            visit(k, older.data());
            for (size_t i = 0; i < older.size(); ++i)
                older[i] = 2 * cosines_[i] * newer[i] - older[i];
            older.swap(newer);
        }
    }

private:
    double angle_ = 0; // of the first harmonic, over one step
    std::vector<double> cosines_;
    std::vector<double> sines_;
};

} // namespace cv::ximgproc::fbf

#endif
