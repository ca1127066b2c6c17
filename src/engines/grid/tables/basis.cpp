// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/tables/basis.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Of the budget: the least for the bells, and what the closing of gaps may take from that.
constexpr double kBellShare = 0.22;
constexpr double kLeakShare = 0.01;
// In values. Two such tables take 4 MB.
constexpr double kMaxBellTable = 1 << 19;
// As AVX2 has; plans are the same on every CPU.
constexpr int kTermsPerVector = 8;

int termsOf(const Job& job, int order)
{
    return harmonicTerms(order, needsConstantTerm(job));
}

// Terms come in whole vectors. Those that are left over buy a closer fit, and so less repair.
CosineFit fitFillingVectors(const Job& job, FitRequest request, FitCache& fits)
{
    CosineFit fit = fits.fit(request);
    const int spareTerms = -termsOf(job, fit.order()) & (kTermsPerVector - 1);
    if (spareTerms < 2 || !fit.meets(request))
        return fit;
    request.maxOrder = fit.order() + spareTerms / 2;
    request.tolerance /= 4;
    request.momentTolerance /= 4;
    CosineFit closer = fits.fit(request);
    return closer.kernelError <= fit.kernelError && closer.momentError <= fit.momentError ? closer
                                                                                          : fit;
}

} // namespace

GridBasis::GridBasis(const Job& job, const Budget& budget, bool mayUseBells)
    : job_(job), budget_(budget)
{
    if (mayUseBells && job.kernel.shape == FBF_RANGE_GAUSSIAN && !job.pixels.doubles &&
        chooseBells())
        return;
    bells_.reset();
    shape_ = GridSizing(job, budget, Budget::kFitShare).shape;
    inDouble_ = budget.termsNeedDoubles(job);
    leak_ = budget.fitRequest(job, roundingNoise(inDouble_)).tolerance / 16;
}

bool GridBasis::chooseBells()
{
    const GridSizing sizing(job_, budget_, kBellShare);
    const Operand& guide = job_.pixels.guide;
    BellRequest request;
    request.sigma = job_.kernel.width;
    request.range = guide.span();
    // With a whole spacing, whole values need no rounding. Narrower bells would lose too much by it.
    request.wholeSpacing = guide.integer && !guide.hasFewLevels() && request.sigma > 12;
    request.joint = job_.pixels.joint;
    request.deviation = budget_.deviation;
    request.leastWeight = job_.centreShare();
    request.error = (sizing.basisError - kLeakShare * budget_.error) / (isExactWhereFlat() ? 2 : 1);
    bells_ = fitBells(request);
    shape_ = sizing.shape;
    leak_ = kLeakShare * budget_.error * job_.centreShare() / budget_.spread;
    return bells_ && std::isfinite(load(std::min(guide.span(), 20 * request.sigma)).terms);
}

double GridBasis::gap() const
{
    const double distance = job_.kernel.support(leak_);
    return job_.pixels.guide.integer ? std::ceil(distance) : distance;
}

// Rounding to 8 bits takes the ripple out anyway.
bool GridBasis::isExactWhereFlat() const
{
    return !job_.pixels.joint && job_.pixels.frames[0].source.parent.depth() != CV_8U;
}

FitRequest GridBasis::requestFor(double range) const
{
    FitRequest request = budget_.fitRequest(job_, roundingNoise(inDouble_));
    // Six steps to an octave, so that tiles share their fits.
    if (range > 0)
        range = std::exp2(std::ceil(6 * std::log2(range)) / 6);
    request.range = std::min(request.integer ? std::ceil(range) : range, request.range);
    return request;
}

GridLoad GridBasis::load(double range) const
{
    const GuideLevels levels = guideLevels(job_, budget_, 0, range);
    const double terms =
        bells_ ? bells_->countFor(range) : termsOf(job_, estimatedOrder(requestFor(range)));
    const double levelCount = range / (levels.integer ? levels.step() : levels.coarsestStep);
    const double rows = bells_ ? std::min(levelCount, bells_->spacing / levels.coarsestStep) : 0;
    const bool inReach = levelCount <= kMaxLevels && rows * (terms + 32) <= kMaxBellTable;
    return {shape_, inReach ? terms : std::numeric_limits<double>::infinity(), bells_.has_value(),
            inDouble_};
}

template <typename T>
std::optional<ReadyBasis<T>> GridBasis::make(double low, double range, bool folded,
                                             FitCache& fits) const
{
    const GuideLevels levels = guideLevels(job_, budget_, low, range);
    if constexpr (std::is_same_v<T, float>)
        if (bells_)
            return ReadyBasis<T>{bellTables(*bells_, isExactWhereFlat(), levels), {}};

    FitRequest request = requestFor(range);
    request.maxOrder = 2 * estimatedOrder(request) + kTermsPerVector;
    const CosineFit fit = fitFillingVectors(job_, request, fits);
    if (!fit.meets(request))
        return std::nullopt;
    const double leak = folded ? leak_ : 0;
    return ReadyBasis<T>{tablesOfFit<T>(job_, fit, levels),
                         budget_.trust(job_, fit.kernelError + leak, fit.momentError + leak * gap(),
                                       roundingNoise(inDouble_))};
}

template std::optional<ReadyBasis<float>> GridBasis::make(double, double, bool, FitCache&) const;
template std::optional<ReadyBasis<double>> GridBasis::make(double, double, bool, FitCache&) const;

} // namespace cv::ximgproc::fbf
