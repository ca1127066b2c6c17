// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "fill_reference.hpp"

#include <cfloat>
#include <cstring>

namespace opencv_test {

namespace {

// Far enough that no value of the parent or the border could be seen from further away.
int radiusFor(const Mat& frame, const Options& options, Point2d spacing)
{
    if (options.d > 0)
        return std::max(options.d / 2, 1);
    const double sigma = options.sigmaSpace / std::min(spacing.x, spacing.y);
    const double reachable = spanOf(padded(frame, cvCeil(16 * sigma), options.border));
    return cvCeil((reachable > 100 * spanOf(frame) ? 16 : 8) * sigma);
}

// In units of sigmaColor.
double distanceOf(const double* a, const double* b, Range channels, const Options& options)
{
    double sum = 0;
    for (int c = channels.start; c < channels.end; ++c)
    {
        const double step = std::abs(a[c] - b[c]) / options.sigmaColor;
        sum += options.distance == FBF_COLOR_L2 ? step * step : step;
    }
    return options.distance == FBF_COLOR_L2 ? std::sqrt(sum) : sum;
}

} // namespace

NaiveFill::NaiveFill(const std::vector<Mat>& frames, const std::vector<Mat>& guides,
                     const Options& options, double sigmaTime, Point2d spacing)
    : options_(options), sigmaTime_(sigmaTime), radius_(radiusFor(frames[0], options, spacing)),
      spacing_(spacing)
{
    for (size_t i = 0; i < frames.size(); ++i)
    {
        guides_.push_back(padded(guides[i], radius_, options.border));
        frames_.push_back(knownPixels(padded(frames[i], radius_, options.border), guides_[i]));
        holeGuides_.push_back(knownPixels(guides[i], Mat()));
    }
}

NaiveFill NaiveFill::enlarging(const Mat& src, const Mat& guide, const Options& options)
{
    Mat sampled(src.size(), guide.type());
    for (int y = 0; y < src.rows; ++y)
        for (int x = 0; x < src.cols; ++x)
            guide(Rect(cvFloor((x + 0.5) * guide.cols / src.cols),
                       cvFloor((y + 0.5) * guide.rows / src.rows), 1, 1))
                .copyTo(sampled(Rect(x, y, 1, 1)));
    NaiveFill naive({src}, {sampled}, options, 1,
                    Point2d(1.0 * guide.cols / src.cols, 1.0 * guide.rows / src.rows));
    naive.holeGuides_ = {knownPixels(guide, Mat())};
    naive.reach_ = src.size() == guide.size() ? 2.5 : 3;
    return naive;
}

NaiveFill::Mean NaiveFill::meanAt(int frame, Point pixel, int channel) const
{
    const double* own = holeGuides_[frame].ptr<double>(pixel.y, pixel.x);
    const bool separate = options_.distance == FBF_COLOR_PER_CHANNEL && guides_[0].channels() > 1;
    const Range channels = separate ? Range(channel, channel + 1) : Range(0, guides_[0].channels());
    const Point nearest(cvFloor((pixel.x + 0.5) / spacing_.x),
                        cvFloor((pixel.y + 0.5) / spacing_.y));
    const bool inDisc = options_.d > 0 && options_.window == FBF_WINDOW_DISC;
    const int side = 2 * radius_ + 1;

    std::vector<Vec3d> terms; // the squared distance, the range weight and the value
    double least = HUGE_VAL;
    for (int i = 0; i < side * side * static_cast<int>(frames_.size()) && !std::isnan(*own); ++i)
    {
        const int other = i / (side * side);
        const Point q = nearest + Point(i % side, i / side % side);
        const Point2d step((q.x - radius_ + 0.5) * spacing_.x - 0.5 - pixel.x,
                           (q.y - radius_ + 0.5) * spacing_.y - 0.5 - pixel.y);
        const double value = frames_[other].ptr<double>(q.y, q.x)[channel];
        if (std::isnan(value) || (inDisc && step.dot(step) > radius_ * radius_))
            continue;
        // Past this sigma, only the nearest pixels count anyway.
        const double square = step.dot(step) / std::pow(std::max(options_.sigmaSpace, 0.01), 2) +
                              std::pow((other - frame) / sigmaTime_, 2);
        terms.emplace_back(
            square,
            rangeWeight(options_,
                        distanceOf(own, guides_[other].ptr<double>(q.y, q.x), channels, options_)),
            value);
        least = std::min(least, square);
    }

    Vec2d sums;
    for (const Vec3d& term : terms)
        sums += std::exp((least - term[0]) / 2) * (term[1] + 1e-4) * Vec2d(term[2], 1);
    return terms.empty() ? Mean() : Mean{sums[0] / sums[1], std::sqrt(least)};
}

testing::AssertionResult NaiveFill::matches(const Mat& result, const Mat& targets,
                                            const Mat& unfilled, double allowed, int frame) const
{
    const Mat got = padded(result, 0, BORDER_ISOLATED);
    const bool isFloat = result.depth() == CV_32F || result.depth() == CV_64F;
    const double precision = result.depth() == CV_32F ? FLT_EPSILON : 1e-12;
    std::vector<Point> pixels;
    findNonZero(targets, pixels);
    for (const Point pixel : pixels)
    {
        const bool isLeft = std::memcmp(result.ptr(pixel.y, pixel.x),
                                        unfilled.ptr(pixel.y, pixel.x), result.elemSize()) == 0;
        for (int c = 0; c < result.channels(); ++c)
        {
            const Mean want = meanAt(frame, pixel, c);
            const double value = got.ptr<double>(pixel.y, pixel.x)[c];
            const bool isFilled = std::abs(value - want.value) <=
                                  allowed + (isFloat ? precision * std::abs(want.value) : 0.5);
            // At the very end of the reach, rounding decides.
            const double reach = options_.d > 0 ? DBL_MAX : reach_;
            if (!(isFilled && want.nearest / (1 + 1e-5) <= reach) &&
                !(isLeft && want.nearest > reach))
                return testing::AssertionFailure()
                       << value << " at " << pixel << ", not " << want.value << "; allowed "
                       << allowed << "; nearest " << want.nearest << "; " << options_;
        }
    }
    return testing::AssertionSuccess();
}

} // namespace opencv_test
