// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_TEST_RANDOM_CALL_HPP
#define OPENCV_FASTBILATERAL_TEST_RANDOM_CALL_HPP

#include "engines.hpp"
#include "holes.hpp"
#include "methods.hpp"

#include <random>

namespace opencv_test {

// The images and the settings of one call, all drawn from a seed.
class RandomCall
{
public:
    explicit RandomCall(int seed) : rng_(std::mt19937_64(seed)())
    {
        if (chance(0.06))
        {
            drawSpecksByAHostileParent();
            return;
        }
        if (chance(0.25))
            drawUsualCall();
        else
        {
            drawMethod();
            drawWindow();
        }
        drawImages();
        drawMissing();
        options.window = chance(0.2) ? FBF_WINDOW_SQUARE : FBF_WINDOW_DISC;
        // An engine that cannot fold a wide window would take minutes over it.
        if (!isWide && chance(0.7))
            engine = options.d > 0
                         ? pick({kFixedPairs, kFloatPairs, kFixedDisc, kFixedDisc, kFloatDisc})
                         : pick({kFloatPairs, kFixedDisc, kGrid, kGrid, kSubsampled});
    }

    Mat apply() const
    {
        const ForcedEngine forced(engine);
        const Ptr<FastBilateralFilter> filter = method.create(options);
        filter->setSampling(sampling);
        filter->setMissingValue(missingValue);
        filter->setFillMissing(fills);
        Mat dst;
        filter->filterMasked(src, mask, dst, joint);
        return dst;
    }

    bool isFitted() const
    {
        return method.method == FBF_METHOD_FOURIER || method.method == FBF_METHOD_POLYNOMIAL;
    }

    Method method;
    const char* engine = ""; // that FBF_METHOD_AUTO must take, if it can
    Options options;
    int sampling = FBF_SAMPLING_REGULAR;
    double missingValue = std::numeric_limits<double>::quiet_NaN();
    bool fills = false;
    Mat src;
    Mat joint;
    Mat mask;

    Mat holed;                // the source as CV_64F, in its parent, with NaN for a missing pixel
    bool isWide = false;      // whether the window is many times as wide as the image
    bool isPhotograph = true; // perhaps with holes and outliers
    double level = 1;         // 1/255 of the source's span, without its outliers

private:
    template <typename T>
    T pick(std::initializer_list<T> choices)
    {
        return choices.begin()[rng_.uniform(0, static_cast<int>(choices.size()))];
    }

    bool chance(double probability) { return rng_.uniform(0.0, 1.0) < probability; }

    double logUniform(double low, double high)
    {
        return low * std::pow(high / low, rng_.uniform(0.0, 1.0));
    }

    // The default method under a disc, on an image large enough for the engines that need setting up.
    void drawUsualCall()
    {
        method.method = FBF_METHOD_AUTO;
        options.d = pick({3, 5, 7, 9, 9, 11, 15, 21, 25, 33});
        options.sigmaSpace = logUniform(1, 300);
        options.border = rng_.uniform(0, BORDER_REFLECT_101 + 1);
        size_.width = rng_.uniform(40, 140);
        size_.height = rng_.uniform(12, 36);
    }

    // Engines take lone pixels apart from the rest, and must not read past the window there either.
    void drawSpecksByAHostileParent()
    {
        method.method = pick(
            {FBF_METHOD_AUTO, FBF_METHOD_FOURIER, FBF_METHOD_SUBSAMPLED, FBF_METHOD_SUBSAMPLED});
        options.d = rng_.uniform(3, 24);
        options.sigmaSpace = logUniform(2, 300);
        options.sigmaColor = logUniform(5, 60);
        const int channels = isFitted() ? 1 : pick({1, 3});
        const Rect region(24, 24, rng_.uniform(16, 70), 16);
        Mat parent(Size(region.br()) + Size(24, 24), CV_64FC(channels), Scalar::all(100));
        Mat own = parent(region);
        for (int speck = 0; speck < 6; ++speck)
            randomValue(own) = 255;
        surround(parent, region, pick({std::nan(""), HUGE_VAL, -0x1p127}));
        src = converted(parent, CV_32F)(region);
        holed = parent(region);
        isPhotograph = false;
    }

    void drawMethod()
    {
        method.method = pick({FBF_METHOD_AUTO, FBF_METHOD_AUTO, FBF_METHOD_AUTO, FBF_METHOD_AUTO,
                              FBF_METHOD_EXACT, FBF_METHOD_FOURIER, FBF_METHOD_FOURIER,
                              FBF_METHOD_POLYNOMIAL, FBF_METHOD_SUBSAMPLED, FBF_METHOD_SUBSAMPLED});
        if (method.method == FBF_METHOD_FOURIER && chance(0.3))
            method.fit = pick({FBF_FIT_DFT, FBF_FIT_DFT, FBF_FIT_RAISED_COSINE});
        if (method.method == FBF_METHOD_POLYNOMIAL && chance(0.3))
            method.fit = pick({FBF_FIT_INTERPOLATING, FBF_FIT_CONSTRAINED});
        if (isFitted() && chance(0.3))
            method.blur = rng_.uniform(0, FBF_BLUR_DERICHE3 + 1);
        if (chance(method.method == FBF_METHOD_SUBSAMPLED ? 0.5 : 0.15))
            method.tolerance = pick({1e-3, 3e-3, 0.01, 0.01, 0.2});
        sampling =
            chance(0.8) ? FBF_SAMPLING_REGULAR : rng_.uniform(0, FBF_SAMPLING_STRATIFIED + 1);
        options.distance = pick({FBF_COLOR_L1, FBF_COLOR_L1, FBF_COLOR_L2, FBF_COLOR_PER_CHANNEL});
        options.kernel = chance(0.85) ? FBF_RANGE_GAUSSIAN : rng_.uniform(0, FBF_RANGE_TABLE + 1);
        options.table = {1, rng_.uniform(0.0, 1.0), rng_.uniform(0.0, 0.5)};
    }

    // The sizes keep the naive filter quick. The long ones cross the engines' tiles.
    void drawWindow()
    {
        options.border = pick(
            {BORDER_CONSTANT, BORDER_REPLICATE, BORDER_REFLECT, BORDER_REFLECT_101, BORDER_WRAP});
        options.border |= chance(0.25) ? BORDER_ISOLATED : 0;
        // These sum a whole window, which may take as long as it is large.
        const bool sumsAll =
            method.method == FBF_METHOD_EXACT || options.kernel != FBF_RANGE_GAUSSIAN;
        isWide = !sumsAll && chance(0.08);
        if (isWide)
        {
            size_.width = rng_.uniform(1, 10);
            size_.height = rng_.uniform(1, 10);
            // A fitted method blurs the whole border, however small the image.
            const double widest = isFitted() ? 128 : 1024;
            options.sigmaSpace = chance(0.4) ? widest : logUniform(16, widest);
            isPhotograph = false;
            return;
        }
        size_ = pick<Size>({{1, 1},
                            {1, 20},
                            {20, 1},
                            {3, 3},
                            {12, 9},
                            {30, 20},
                            {30, 20},
                            {64, 24},
                            {64, 24},
                            {64, 48},
                            {270, 4},
                            {4, 160}});
        size_.width += rng_.uniform(0, size_.width / 4 + 1);
        size_.height += rng_.uniform(0, size_.height / 4 + 1);
        const double radius = std::min(std::sqrt(4e5 / size_.area()), 90.0);
        options.sigmaSpace = chance(0.05) ? pick({1e-300, 1e-3, 0.2}) : logUniform(0.3, radius / 4);
        const bool needsWhole = method.method == FBF_METHOD_POLYNOMIAL ||
                                (method.blur != FBF_BLUR_AUTO && method.blur != FBF_BLUR_FIR);
        options.d = pick({0, 0, -1});
        if (needsWhole || chance(0.45))
            return;
        options.d =
            chance(0.6) ? pick({1, 3, 4, 5, 9, 9, 15}) : rng_.uniform(1, cvRound(3 * radius));
        if (chance(0.6))
            options.sigmaSpace =
                chance(0.6) ? logUniform(2, 300) : pick({1e6, 1e150, 1e300, DBL_MAX});
    }

    void drawImages()
    {
        const bool separate = options.distance == FBF_COLOR_PER_CHANNEL;
        const bool guided = chance(isWide ? 0.6 : 0.3);
        const int channels =
            isFitted() && !separate && !guided ? 1 : pick({1, 1, 1, 2, 3, 3, 3, 4, 5});
        const bool bytes = chance(0.35);
        const bool sourceHasParent = chance(isWide ? 0.2 : 0.4);
        const bool flatKernel = chance(0.05);
        src = image(channels, bytes, sourceHasParent);
        level = unit_;
        if (guided)
        {
            const int planes = separate     ? pick({1, channels})
                               : isFitted() ? 1
                                            : pick({1, 1, 3, 3, 4});
            // The wide reference is slow if both have a parent.
            joint = image(planes, bytes, isWide ? !sourceHasParent : chance(0.4));
        }
        // A narrow kernel leaves a window to be summed, too.
        options.sigmaColor = unit_ * logUniform(isWide ? 15 : 2, 400);
        if (flatKernel)
            options.sigmaColor = pick({1e6 * unit_, 1e40, DBL_MAX});
        else if (!isWide && chance(0.04))
            options.sigmaColor = pick({1e-3 * unit_, 1e-40, 1e-300});
    }

    // A photograph, noise, stripes or one value; all from 0 to 255.
    Mat content(Size size, int channels)
    {
        const Mat photo =
            channels == 3 ? portrait(size, IMREAD_COLOR) : portraitChannels(size, channels);
        Mat values = converted(photo, CV_64F);
        if (chance(0.5))
            return values;
        isPhotograph = false;
        Mat_<double> flat = values.reshape(1);
        const int kind = rng_.uniform(0, 4);
        if (kind == 1)
            rng_.fill(flat, RNG::UNIFORM, 0, 255);
        if (kind >= 2)
            flat = chance(0.3) ? 0 : rng_.uniform(0.0, 255.0);
        const double other = chance(0.3) ? 255 : rng_.uniform(0.0, 255.0);
        const int period = rng_.uniform(2, 40);
        for (int x = rng_.uniform(0, period); kind == 3 && x < size.width; x += 2 * period)
            flat.colRange(x * channels, std::min(x + period, size.width) * channels) = other;
        return values;
    }

    // Half of them lie on an edge, from where a window reaches furthest into the parent.
    double& randomValue(Mat& values)
    {
        const int y = rng_.uniform(0, values.rows);
        const int x = chance(0.5) ? pick({0, values.cols - 1}) : rng_.uniform(0, values.cols);
        return values.ptr<double>(y, x)[rng_.uniform(0, values.channels())];
    }

    // Puts `value` everywhere beyond a gap, which often ends where the window does.
    void surround(Mat& parent, const Rect& region, double value)
    {
        const int gap =
            options.d > 0 && chance(0.6) ? std::max(options.d / 2, 1) : rng_.uniform(0, 6);
        Mat inside = Mat::zeros(parent.size(), CV_8U);
        const Rect spared = region - Point(gap, gap) + Size(2 * gap, 2 * gap);
        inside(spared & Rect(Point(), parent.size())) = 1;
        parent = withHoles(parent, inside, value);
    }

    // Sets unit_ to what one 8-bit level has become.
    Mat image(int channels, bool bytes, bool hasParent)
    {
        const int depth =
            bytes ? CV_8U : pick({CV_8U, CV_16U, CV_16S, CV_32S, CV_32F, CV_32F, CV_32F, CV_64F});
        const bool isFloat = depth == CV_32F || depth == CV_64F;
        unit_ = depth == CV_8U ? 1 : isFloat ? logUniform(1e-12, 1e12) : logUniform(1, 128);
        const double offset = isFloat ? pick({0, -128, 300}) : depth == CV_16S ? -128 : 0;

        Rect region(Point(), size_);
        region.x = hasParent ? pick({0, 1, 13}) : 0;
        region.y = hasParent ? pick({0, 3, 13}) : 0;
        Mat values = content(
            Size(region.br()) + (hasParent ? pick<Size>({{0, 1}, {13, 13}}) : Size()), channels);
        Mat own = values(region);
        for (int specks = isPhotograph ? 0 : pick({0, 1, 10}); specks > 0; --specks)
        {
            const double speck = pick({0, 128, 255});
            randomValue(own) = speck;
        }
        values = converted(values, CV_64F, unit_, offset * unit_);
        own = values(region);

        const auto hostile = [&] {
            const double outlier =
                isFloat ? pick({3e4 * unit_, -0x1p100, 0x1p127}) : pick({-3e4, 2e9});
            return isFloat && chance(0.6) ? pick({std::nan(""), HUGE_VAL, -HUGE_VAL}) : outlier;
        };
        for (int i = 0; depth != CV_8U && i < 3 && chance(0.3); ++i)
        {
            const double value = hostile();
            randomValue(own) = value;
        }
        if (hasParent && chance(0.6))
        {
            surround(values, region, hostile());
            isPhotograph = isPhotograph && depth != CV_8U;
        }
        return converted(values, depth)(region);
    }

    // The mask and the missing value cover the source's parent too.
    void drawMissing()
    {
        Size whole;
        Point corner;
        src.locateROI(whole, corner);
        const Rect region(corner, size_);
        Mat parent = src;
        parent.adjustROI(corner.y, whole.height, corner.x, whole.width);
        Mat known(whole, CV_8U, Scalar(255));
        if (chance(0.15))
        {
            const double knownPart = pick({0.05, 0.5, 0.9, 0.99});
            known = randomMask(whole, knownPart, rng_.uniform(1, 1000));
            mask = known.clone()(region);
        }
        if (chance(0.15))
        {
            // The reference's constant border is never missing.
            const bool constant = (options.border & ~BORDER_ISOLATED) == BORDER_CONSTANT;
            missingValue = constant ? pick({7, 255}) : pick({0, 0, 255});
            const double knownPart = pick({0.3, 0.9});
            parent = withHoles(parent, randomMask(whole, knownPart, rng_.uniform(1, 1000)),
                               missingValue);
            src = parent(region);
            std::vector<Mat> planes;
            split(converted(parent, CV_64F), planes);
            Mat differs = Mat::zeros(whole, CV_8U);
            for (const Mat& plane : planes)
                differs.setTo(255, plane != missingValue);
            known.setTo(0, differs == 0);
        }
        holed = withNaNs(parent, known)(region);
        fills = !joint.empty() && !isWide && chance(0.4);
    }

    RNG rng_;
    Size size_;
    double unit_ = 1;
};

inline std::ostream& operator<<(std::ostream& stream, const RandomCall& call)
{
    const auto describe = [](const Mat& image) {
        return image.empty() ? "none"
                             : typeToString(image.type()) + (image.isSubmatrix() ? " region" : "");
    };
    return stream << call.src.size() << " " << describe(call.src) << ", joint "
                  << describe(call.joint) << ", mask " << describe(call.mask) << ", missing "
                  << call.missingValue << (call.fills ? ", filled" : "") << ", level " << call.level
                  << ", " << call.method << ", sampling " << call.sampling << ", " << call.options
                  << ", forcing '" << call.engine << "'";
}

} // namespace opencv_test

#endif
