// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/fits/polynomial_fit.hpp"

#include "range/fits/chebyshev.hpp"
#include "range/fits/harmonics.hpp"
#include "range/fits/normal_equations.hpp"
#include "range/fits/order_search.hpp"

#include <set>

namespace cv::ximgproc::fbf {

namespace {

// Through more whole distances than this, a polynomial swings too far between them (Runge).
constexpr double kLagrangeRange = 8;

// Fits even polynomials with `count` coefficients. As T_2k(x) = T_k(2 x^2 - 1) = cos(k angle), they
// are sums of harmonics of that angle.
class EvenFitter
{
public:
    EvenFitter(const FitRequest& request, int count)
        : request_(request), count_(count),
          samples_(request.kernel, request.range, request.integer, 16 * (count + 1), kWholeLimit),
          weights_(samples_.weights), harmonics_(layNodes())
    {
    }

    // At the Chebyshev nodes, one of which is the peak; or at all whole distances, if they are few.
    std::vector<double> interpolating() const
    {
        if (request_.integer && request_.range <= kLagrangeRange && count_ > request_.range)
            return throughWholeDistances();
        return throughChebyshevNodes();
    }

    // Empty if the constraints cannot be met.
    std::vector<double> leastSquares(const Constraints& constraints = {}) const
    {
        std::vector<double> even = throughChebyshevNodes();
        const NormalEquations equations{
            harmonics_.gram(Wave::Cosine, count_ - 1),
            harmonics_.project(Wave::Cosine, residual(even), count_ - 1),
            static_cast<int>(weights_.size())};
        if (!equations.improve(even, kLargestSum, constraints) && !constraints.rows.empty())
            even.clear();
        return even;
    }

    std::vector<double> constrained(const std::set<double>& exactDistances) const
    {
        if (static_cast<int>(exactDistances.size()) > count_)
            return {};
        // Unless only the nodes occur, the fit must clear zero by as much as it can sag between them.
        double clearance = samples_.whole() ? 0 : 0.05 * error(leastSquares());
        Constraints constraints;
        for (const double distance : exactDistances)
        {
            require(constraints, squared(distance / request_.range), request_.kernel(distance));
            clearance = std::min(clearance, request_.kernel(distance));
        }
        constraints.equalities = constraints.rows.rows;
        for (const double node : nodes_)
            require(constraints, node, clearance);
        return leastSquares(constraints);
    }

    double error(const std::vector<double>& even) const
    {
        return even.empty() ? std::numeric_limits<double>::infinity()
                            : samples_.largest(residual(even));
    }

private:
    static double squared(double x) { return 2 * x * x - 1; }

    // Polynomials wiggle fastest near the end of their range, so nodes that crowd there are added.
    std::vector<double> layNodes()
    {
        for (int i = 0; i < samples_.count(); ++i)
        {
            const double x = std::min(samples_.distance(i) / request_.range, 1.0);
            nodes_.push_back(squared(x));
            weights_[i] = request_.kernel(x * request_.range);
        }
        for (int i = 1; !samples_.whole() && i < 2 * count_; ++i)
        {
            const double x = std::cos(CV_PI * i / (16 * count_));
            nodes_.push_back(squared(x));
            weights_.push_back(request_.kernel(x * request_.range));
        }
        return nodes_;
    }

    std::vector<double> residual(const std::vector<double>& even) const
    {
        return harmonics_.residual(Wave::Cosine, even, weights_);
    }

    void require(Constraints& constraints, double node, double bound) const
    {
        Mat_<double> row(1, count_);
        for (int k = 0; k < count_; ++k)
            row(k) = k == 0 ? 1 : k == 1 ? node : 2 * node * row(k - 1) - row(k - 2);
        constraints.rows.push_back(row);
        constraints.bounds.push_back(bound);
    }

    std::vector<double> throughChebyshevNodes() const
    {
        std::vector<double> values = chebyshevNodes(2 * count_ - 1);
        for (double& value : values)
            value = request_.kernel(value * request_.range);
        const Mat_<double> transform = chebyshevTransform(2 * count_ - 1);
        std::vector<double> even(count_);
        for (int k = 0; k < count_; ++k)
            even[k] = transform.row(2 * k).dot(Mat(values).reshape(1, 1));
        return even;
    }

    std::vector<double> throughWholeDistances() const
    {
        Constraints points;
        for (size_t i = 0; i < nodes_.size(); ++i)
            require(points, nodes_[i], weights_[i]);
        Mat_<double> solution;
        solve(points.rows.colRange(0, points.rows.rows),
              Mat_<double>(points.rows.rows, 1, points.bounds.data()), solution);
        std::vector<double> even(solution.begin(), solution.end());
        even.resize(count_);
        return even;
    }

    const FitRequest& request_;
    int count_;
    KernelSamples samples_;
    std::vector<double> weights_;
    std::vector<double> nodes_; // as 2 x^2 - 1
    Harmonics harmonics_;
};

PolynomialFit fitDegree(const FitRequest& request, int kind, const std::set<double>& exactDistances,
                        int degree)
{
    const EvenFitter fitter(request, degree / 2 + 1);
    const std::vector<double> even = kind == FBF_FIT_INTERPOLATING ? fitter.interpolating()
                                     : kind == FBF_FIT_CONSTRAINED
                                         ? fitter.constrained(exactDistances)
                                         : fitter.leastSquares();
    PolynomialFit fit{request.range, std::vector<double>(degree + 1), fitter.error(even)};
    for (size_t k = 0; k < even.size(); ++k)
        fit.coefficients[2 * k] = even[k];
    return fit;
}

} // namespace

PolynomialFit fitPolynomial(const FitRequest& request, int kind,
                            const std::vector<double>& exactDistances)
{
    if (request.range <= 0)
        return {1, CosineFit::one(request).cosines};
    std::set<double> occurring;
    for (const double distance : exactDistances)
        if (std::abs(distance) <= request.range)
            occurring.insert(std::abs(distance));
    if (request.order > 0)
        return fitDegree(request, kind, occurring, request.order);
    const auto search = [&](int searchedKind, int first, int highest) {
        return lowestOrder(
            first / 2, highest / 2,
            [&](int half) { return fitDegree(request, searchedKind, occurring, 2 * half); },
            [&](const PolynomialFit& fit) { return fit.kernelError / request.tolerance; });
    };
    if (kind != FBF_FIT_CONSTRAINED)
        return search(kind, 6, request.maxOrder);
    // Constraints are dear to solve, so the fit without them shows where to start, and whether to.
    PolynomialFit free = search(FBF_FIT_OPTIMIZED, 6, request.maxOrder);
    if (free.kernelError > std::max(request.tolerance, 0.5))
        return free;
    if (free.kernelError > 2 * request.tolerance)
        return fitDegree(request, kind, occurring, free.order());
    return search(kind, free.order(), request.maxOrder);
}

} // namespace cv::ximgproc::fbf
