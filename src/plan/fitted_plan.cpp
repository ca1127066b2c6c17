// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "plan/fitted_plan.hpp"

#include "blur/blur.hpp"
#include "engines/disc/disc.hpp"
#include "engines/grid/grid.hpp"
#include "engines/terms/local_range.hpp"
#include "engines/terms/terms.hpp"
#include "plan/chosen_fit.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Recomputing pixels with more of the window's weight than this would cost more than the terms.
constexpr double kHighestFloor = 1.0 / 64;

// Under these tolerances, a coarse blur and then Deriche's would cause most of the error.
constexpr double kCoarseTolerance = 1e-3;
constexpr double kDericheTolerance = 1e-5;

// Past these, a recurrence in float drifts by more than the rounding that a Budget allows for.
constexpr double kFloatSigma = 64;
constexpr int kFloatOrder = 96;
// Over a span of more kernel widths, which a local range allows, a float blurs the angle.
constexpr double kFloatWidths = 4096;
constexpr double kDoubleWidths = 0x1p32; // the same for a double

// Deriche's filter is off by some 2e-4 of a step's height, so the budget must be ten times that.
constexpr double kDericheLeastError = 2e-3;

// Drops the last harmonics while they are lost in rounding, as most of a raised cosine's are.
void trim(CosineFit& fit, double negligible)
{
    for (double dropped = std::abs(fit.cosines.back());
         fit.order() > 0 && fit.sines.empty() && dropped < negligible;
         dropped += std::abs(fit.cosines.back()))
        fit.cosines.pop_back();
}

// With a tolerance or an order in the settings, these are the papers' filters. With neither, fit and
// repair are chosen to keep the accuracy promise.
class FittedPlan
{
public:
    FittedPlan(const Job& job, const Settings& settings, const Budget& budget, Workspace& workspace)
        : job_(job), settings_(settings), budget_(budget), workspace_(workspace),
          polynomial_(settings.method == FBF_METHOD_POLYNOMIAL),
          promised_(settings.tolerance == 0 && settings.order == 0 &&
                    settings.kernelFit != FBF_FIT_RAISED_COSINE),
          withMoment_(!job.pixels.joint && settings.kernelFit != FBF_FIT_RAISED_COSINE &&
                      (polynomial_ || settings.order == 0)),
          request_(chosenRequest(settings, job.kernel, job.pixels.guide.span(),
                                 job.pixels.guide.integer))
    {
        if (promised_)
            aimAtPromise();
        else
            inDouble_ = job.pixels.doubles || roundingFloor() > kHighestFloor / 4 ||
                        (request_.order == 0 && request_.tolerance < kDericheTolerance);
        inDouble_ = inDouble_ || request_.range > kFloatWidths * request_.kernel.width;
        const double tail = request_.order > 0 ? 1e-9 : std::max(request_.tolerance, 1e-14);
        radius_ =
            cvCeil(std::max(budget.exactRadius(job, 0), promised_ ? 0 : job.radiusLeaving(tail)));
    }

    Filtering filtering() { return polynomial_ ? byPolynomial() : byFourierTerms(); }

private:
    void aimAtPromise()
    {
        // A polynomial's moment is not fitted, so its error counts across the whole span.
        Job weighed = job_;
        weighed.pixels.joint = job_.pixels.joint || polynomial_;
        Budget budget = budget_;
        if (weighed.pixels.joint)
            budget.spread = job_.pixels.source.span();
        inDouble_ = budget.termsNeedDoubles(weighed);
        const FitRequest needed = budget.fitRequest(weighed, roundingNoise(inDouble_));
        request_.tolerance = needed.tolerance;
        if (settings_.kernelFit == FBF_FIT_OPTIMIZED)
            request_.momentTolerance = needed.momentTolerance;
        else if (withMoment_ && !polynomial_)
            request_.tolerance /= 4; // about what the moment's error needs, at the same order
    }

    double roundingFloor() const
    {
        return budget_.trust(job_, 0, -1, roundingNoise(inDouble_)).floor;
    }

    template <typename Fit>
    Trust trustOf(const Fit& fit, double momentError) const
    {
        const double share = job_.centreShare();
        if (promised_)
        {
            // A fit that falls a little short only leaves more pixels to recompute.
            const Trust trust =
                budget_.trust(job_, fit.kernelError, momentError, roundingNoise(inDouble_));
            if (trust.floor > std::max(kHighestFloor, 4 * share) &&
                fit.kernelError > request_.tolerance)
                refuseTolerance(settings_, request_, fit.kernelError, fit.order());
            return trust;
        }
        // A denominator near the fit's ripple means nothing. A raised cosine has no ripple. Few pixels
        // of a window can weigh under 64 centres, which keeps the repair cheap at a large sigma.
        const double ripple = settings_.kernelFit == FBF_FIT_RAISED_COSINE ? 0 : fit.kernelError;
        const double floor = std::clamp(64 * share, 2 * ripple, 8 * ripple);
        return {std::min(std::max(floor, roundingFloor()), kHighestFloor), 0};
    }

    // `coarse` is the blur that suits the method at the papers' tolerances.
    int blurFor(double kernelError, int coarse) const
    {
        constexpr double kCheapFirSigma = 3;
        if (settings_.blur != FBF_BLUR_AUTO)
            return settings_.blur;
        if (promised_ && polynomial_)
            return job_.sigmaSpace <= kCheapFirSigma ? FBF_BLUR_FIR : FBF_BLUR_DERICHE;
        if (promised_)
            return FBF_BLUR_GRID;
        const double error =
            request_.order > 0 ? std::max(kernelError, kDericheTolerance) : request_.tolerance;
        return error >= kCoarseTolerance    ? coarse
               : error >= kDericheTolerance ? FBF_BLUR_DERICHE
                                            : FBF_BLUR_FIR;
    }

    Filtering byPolynomial()
    {
        if (settings_.blur == FBF_BLUR_GRID)
            CV_Error(Error::StsBadArg, "blur is FBF_BLUR_GRID, which needs FBF_METHOD_FOURIER; "
                                       "FBF_METHOD_POLYNOMIAL takes any other blur");
        const PolynomialFit fit = chosenPolynomial(settings_, request_, job_.pixels.guide.scale);
        if (!promised_)
            checkTolerance(settings_, request_, fit);
        inDouble_ = inDouble_ || fit.order() > kFloatOrder;
        const Trust trust = trustOf(fit, -1);
        return atFullResolution(Expansion(fit, withMoment_), blurFor(fit.kernelError, FBF_BLUR_BOX),
                                trust);
    }

    CosineFit fitCosines(double tailWeight)
    {
        CosineFit fit = settings_.kernelFit == FBF_FIT_OPTIMIZED
                            ? workspace_.fits.fit(request_)
                            : chosenCosines(settings_, request_, tailWeight);
        if (!promised_)
            checkTolerance(settings_, request_, fit);
        trim(fit, inDouble_ ? 1e-17 : 1e-8);
        // The moment halves the blurs. It is kept where it errs no more than the papers' numerator.
        if (withMoment_ && fit.sines.empty())
        {
            addMoment(request_, fit);
            if (fit.momentError > job_.pixels.source.span() * fit.kernelError)
                fit.sines.clear();
        }
        return fit;
    }

    Filtering byFourierTerms()
    {
        const bool dft = settings_.kernelFit == FBF_FIT_DFT;
        const double tailWeight = promised_ ? request_.tolerance / 4 : nairTailWeight();
        if (dft && dftHalfPeriod(request_, tailWeight) <= request_.range &&
            request_.range <= kDoubleWidths * request_.kernel.width)
            request_.range =
                localRange(job_.pixels, radius_, workspace_.workers, workspace_.planes);
        const CosineFit fit = fitCosines(tailWeight);
        inDouble_ = inDouble_ || fit.order() > kFloatOrder ||
                    (job_.windowRadius > 0 && radius_ > kShortSum);
        const Trust trust = trustOf(fit, fit.sines.empty() ? -1 : fit.momentError);

        if (job_.windowRadius > 0)
            return planDisc(job_, budget_, fit, trust, inDouble_, workspace_);

        // Nair's rule: Deriche's filter where Tmax is at most 3.5 sigma, else Young's.
        const bool wideKernel = dftHalfPeriod(request_, tailWeight) <= 3.5 * request_.kernel.width;
        const int nairBlur = wideKernel ? FBF_BLUR_DERICHE3 : FBF_BLUR_YOUNG;
        const int blur = blurFor(fit.kernelError, dft ? nairBlur : FBF_BLUR_GRID);
        return blur == FBF_BLUR_GRID ? onGrid(fit, trust)
                                     : atFullResolution(Expansion(fit), blur, trust);
    }

    Filtering onGrid(const CosineFit& fit, const Trust& trust) const
    {
        // Without the moment, a source is weighted like any joint source.
        const auto job = std::make_shared<Job>(job_);
        job->pixels.joint = fit.sines.empty();
        const int terms = job->pixels.planes() * (2 * fit.order() + 1);
        if (terms <= kMaxGridTerms)
            return [job, filter = planGrid(*job, budget_, fit, trust, inDouble_, workspace_)](
                       Mat& dst) { filter(dst); };
        if (settings_.blur == FBF_BLUR_GRID)
            CV_Error_(Error::StsOutOfRange,
                      ("the fit and the channels need %d terms, but FBF_BLUR_GRID takes at most %d",
                       terms, kMaxGridTerms));
        return atFullResolution(Expansion(fit), FBF_BLUR_DERICHE, trust);
    }

    Filtering atFullResolution(Expansion expansion, int blur, Trust trust) const
    {
        // A border or a parent can have steps far higher than the span.
        if (promised_ && blur == FBF_BLUR_DERICHE &&
            budget_.error < kDericheLeastError * budget_.spread)
            blur = FBF_BLUR_FIR;
        if (settings_.tolerance == 0 && settings_.order == 0 && blur == FBF_BLUR_DERICHE)
        {
            // Far from the centre, Deriche's ripple can outweigh a pixel that has few like it.
            const double allowed = 0.3 * budget_.error;
            const double slack = allowed / std::min(budget_.spread, 2.5 * budget_.moment);
            const double stray = 2 * strayWeight(blur, job_.sigmaSpace, radius_, slack);
            trust.floor += std::min(
                {stray * budget_.moment / allowed, kHighestFloor, 16 * job_.centreShare()});
        }
        const bool inDouble = inDouble_ || (blur != FBF_BLUR_FIR && job_.sigmaSpace > kFloatSigma);
        return [&job = job_, &workspace = workspace_,
                filter = inDouble ? filterByTerms<double> : filterByTerms<float>,
                recipe = TermRecipe{std::move(expansion), blur, radius_, trust}](Mat& dst) {
            filter(job, recipe, dst, workspace.workers, workspace.planes);
        };
    }

    const Job& job_;
    const Settings& settings_;
    const Budget& budget_;
    Workspace& workspace_;
    const bool polynomial_;
    const bool promised_;
    const bool withMoment_;
    FitRequest request_;
    bool inDouble_ = false;
    int radius_ = 0;
};

} // namespace

Filtering planFitted(const Job& job, const Settings& settings, const Budget& budget,
                     Workspace& workspace)
{
    return FittedPlan(job, settings, budget, workspace).filtering();
}

} // namespace cv::ximgproc::fbf
