// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "reference.hpp"

#include <cstring>

namespace opencv_test {

namespace {

Mat asDoubles(const Mat& image)
{
    Mat doubles;
    image.convertTo(doubles, CV_64F);
    return doubles;
}

bool isInteger(const Mat& image)
{
    return image.depth() != CV_32F && image.depth() != CV_64F;
}

struct PaddedFrame
{
    Mat source;
    Mat guide;
    double weight;

    bool isFinite(Point at) const
    {
        for (const Mat* image : {&source, &guide})
            for (int c = 0; c < image->channels(); ++c)
                if (!std::isfinite(image->ptr<double>(at.y, at.x)[c]))
                    return false;
        return true;
    }
};

// In units of sigmaColor, which keeps the squares of huge and tiny values in range.
double distanceBetween(const double* a, const double* b, Range channels, const Options& options)
{
    double sum = 0;
    for (int c = channels.start; c < channels.end; ++c)
    {
        const double step = std::abs(a[c] / 2 - b[c] / 2) / options.sigmaColor * 2;
        sum += options.distance == FBF_COLOR_L2 ? step * step : step;
    }
    return options.distance == FBF_COLOR_L2 ? std::sqrt(sum) : sum;
}

struct Neighbour
{
    Point offset;
    double weight;
};

// Filters the source's `channels` at one pixel, by the guide's `guideChannels`.
void filterPixel(const std::vector<PaddedFrame>& frames, const PaddedFrame& own, Point at,
                 const std::vector<Neighbour>& window, Range channels, Range guideChannels,
                 const Options& options, double* result)
{
    std::vector<long double> sums(channels.end);
    long double total = 0;
    for (const PaddedFrame& frame : frames)
    {
        for (const Neighbour& neighbour : window)
        {
            const Point q = at + neighbour.offset;
            if (!frame.isFinite(q))
                continue;
            const double distance =
                distanceBetween(frame.guide.ptr<double>(q.y, q.x),
                                own.guide.ptr<double>(at.y, at.x), guideChannels, options);
            const long double weight =
                frame.weight * neighbour.weight * rangeWeight(options, distance);
            total += weight;
            for (int c = channels.start; c < channels.end; ++c)
                sums[c] += weight * frame.source.ptr<double>(q.y, q.x)[c];
        }
    }
    for (int c = channels.start; c < channels.end; ++c)
        result[c] = static_cast<double>(sums[c] / total);
}

int radiusOf(const Options& options)
{
    return options.d > 0 ? std::max(options.d / 2, 1) : cvCeil(5.5 * options.sigmaSpace);
}

Mat filterPadded(const std::vector<PaddedFrame>& frames, const PaddedFrame& own,
                 const Options& options)
{
    const int radius = radiusOf(options);
    std::vector<Neighbour> window;
    for (int y = -radius; y <= radius; ++y)
        for (int x = -radius; x <= radius; ++x)
            if (x * x + y * y <= radius * radius ||
                (options.d > 0 && options.window == FBF_WINDOW_SQUARE))
                window.push_back(
                    {{x, y}, std::exp(-std::pow(std::hypot(x, y) / options.sigmaSpace, 2) / 2)});

    const Point corner(radius, radius);
    Mat result = own.source(Rect(corner, own.source.size() - Size(corner * 2))).clone();
    const bool separate = options.distance == FBF_COLOR_PER_CHANNEL && own.guide.channels() > 1;
    parallel_for_(
        Range(0, static_cast<int>(result.total())),
        [&](const Range& pixels) {
            for (int i = pixels.start; i < pixels.end; ++i)
            {
                const Point at(i % result.cols, i / result.cols);
                for (int c = 0; own.isFinite(at + corner) && c < (separate ? result.channels() : 1);
                     ++c)
                    filterPixel(frames, own, at + corner, window,
                                separate ? Range(c, c + 1) : Range(0, result.channels()),
                                separate ? Range(c, c + 1) : Range(0, own.guide.channels()),
                                options, result.ptr<double>(at.y, at.x));
            }
        },
        16);
    return result;
}

Mat_<double> errors(const Mat& result, const Mat& reference)
{
    CV_Assert(result.size() == reference.size() && result.channels() == reference.channels());
    Mat_<double> got = asDoubles(result).reshape(1);
    const Mat_<double> wanted = asDoubles(reference).reshape(1);
    auto want = wanted.begin();
    for (double& value : got)
    {
        const double target = isInteger(result) ? std::nearbyint(*want) : *want;
        const bool same = value == target || (std::isnan(value) && std::isnan(target));
        const double error = same ? 0 : std::abs(value - target);
        value = std::isnan(error) ? std::numeric_limits<double>::infinity() : error;
        ++want;
    }
    return got;
}

} // namespace

Mat padded(const Mat& image, int radius, int border)
{
    Mat parent = image;
    Point offset;
    if ((border & BORDER_ISOLATED) == 0)
    {
        Size whole;
        image.locateROI(whole, offset);
        parent.adjustROI(offset.y, whole.height, offset.x, whole.width);
    }
    Mat result;
    cv::copyMakeBorder(asDoubles(parent), result, radius, radius, radius, radius,
                       border & ~BORDER_ISOLATED);
    return result(Rect(offset, image.size() + Size(2 * radius, 2 * radius)));
}

Mat knownPixels(const Mat& src, const Mat& guide)
{
    const PaddedFrame frame{asDoubles(src), asDoubles(guide.empty() ? src : guide), 1};
    Mat known = frame.source.clone();
    for (int y = 0; y < known.rows; ++y)
        for (int x = 0; x < known.cols; ++x)
            if (!frame.isFinite({x, y}))
                std::fill_n(known.ptr<double>(y, x), known.channels(), std::nan(""));
    return known;
}

double spanOf(const Mat& image)
{
    double low = std::numeric_limits<double>::max();
    double high = -low;
    for (const double value : Mat_<double>(asDoubles(image).reshape(1)))
    {
        low = std::isfinite(value) ? std::min(low, value) : low;
        high = std::isfinite(value) ? std::max(high, value) : high;
    }
    return low <= high ? high - low : 0;
}

double rangeWeight(const Options& options, double u)
{
    switch (options.kernel)
    {
    case FBF_RANGE_GAUSSIAN:
        return std::exp(-u * u / 2);
    case FBF_RANGE_EXPONENTIAL:
        return std::exp(-u);
    case FBF_RANGE_TUKEY:
        return u < 1 ? std::pow(1 - u * u, 2) : 0;
    default:
        double weight = 0;
        for (size_t i = 0; i < options.table.size(); ++i)
            weight += options.table[i] * std::max(0.0, 1 - std::abs(u - static_cast<double>(i)));
        return weight;
    }
}

Ptr<FastBilateralFilter> Options::create(int method) const
{
    Ptr<FastBilateralFilter> filter = createFastBilateralFilter(d, sigmaColor, sigmaSpace);
    filter->setMethod(method);
    filter->setBorderType(border);
    filter->setColorDistance(distance);
    filter->setWindowShape(window);
    if (!table.empty())
        filter->setRangeTable(table);
    filter->setRangeKernel(kernel);
    return filter;
}

Mat Options::apply(const Mat& src, const Mat& joint, int method) const
{
    Mat dst;
    create(method)->filter(src, dst, joint);
    return dst;
}

std::ostream& operator<<(std::ostream& stream, const Options& options)
{
    return stream << "d " << options.d << ", sigmaColor " << options.sigmaColor << ", sigmaSpace "
                  << options.sigmaSpace << ", border " << options.border << ", distance "
                  << options.distance << ", kernel " << options.kernel << ", window "
                  << options.window;
}

Mat naiveFilter(const Mat& src, const Options& options, const Mat& joint)
{
    const PaddedFrame frame{padded(src, radiusOf(options), options.border),
                            padded(joint.empty() ? src : joint, radiusOf(options), options.border),
                            1};
    return filterPadded({frame}, frame, options);
}

Mat naiveFrame(const std::vector<Mat>& frames, int index, const Options& options, double sigmaTime,
               const std::vector<Mat>& joints)
{
    const auto paddedFrame = [&](int i) {
        const int border = options.border | BORDER_ISOLATED;
        return PaddedFrame{
            padded(frames[i], radiusOf(options), border),
            padded(joints.empty() ? frames[i] : joints[i], radiusOf(options), border),
            std::exp(-std::pow((i - index) / sigmaTime, 2) / 2)};
    };
    std::vector<PaddedFrame> near;
    for (int i = 0; i < static_cast<int>(frames.size()); ++i)
        if (std::abs(i - index) <= std::ceil(3 * sigmaTime))
            near.push_back(paddedFrame(i));
    return filterPadded(near, paddedFrame(index), options);
}

double largestError(const Mat& result, const Mat& reference)
{
    const Mat_<double> all = errors(result, reference);
    return *std::max_element(all.begin(), all.end());
}

double psnr(const Mat& result, const Mat& reference, double peak)
{
    const Mat all = errors(result, reference) / peak;
    return -10 * std::log10(all.dot(all) / static_cast<double>(all.total()));
}

double promisedError(const Mat& src, const Options& options, bool joint)
{
    if (src.depth() == CV_8U)
        return 1;
    double low = std::numeric_limits<double>::max();
    double high = -low;
    for (const double value : Mat_<double>(asDoubles(src).reshape(1)))
    {
        low = std::isfinite(value) ? std::min(low, value) : low;
        high = std::isfinite(value) ? std::max(high, value) : high;
    }
    double error = std::max(high / 128 - low / 128, 0.0);
    if (!joint)
        error = std::min(error, options.sigmaColor / 25);
    // With no span at all, what is left is the rounding of the result.
    return isInteger(src) ? std::max(error, 1.0)
           : error > 0    ? error
                          : 1e-5 * std::max(options.sigmaColor, std::abs(high));
}

testing::AssertionResult keepsPromise(const Mat& src, const Options& options, const Mat& joint,
                                      int method)
{
    const Mat result = options.apply(src, joint, method);
    if (result.type() != src.type())
        return testing::AssertionFailure() << "the result is " << typeToString(result.type());
    const double error = largestError(result, naiveFilter(src, options, joint));
    const double allowed = promisedError(src, options, !joint.empty());
    if (error <= allowed)
        return testing::AssertionSuccess();
    return testing::AssertionFailure()
           << "error " << error << ", allowed " << allowed << ": " << src.size() << " "
           << typeToString(src.type()) << ", joint "
           << (joint.empty() ? "none" : typeToString(joint.type())) << ", method " << method << ", "
           << options;
}

testing::AssertionResult sameBits(const Mat& a, const Mat& b)
{
    if (a.size() != b.size() || a.type() != b.type())
        return testing::AssertionFailure() << "sizes or types differ";
    for (int y = 0; y < a.rows; ++y)
        if (std::memcmp(a.ptr(y), b.ptr(y), a.cols * a.elemSize()) != 0)
            return testing::AssertionFailure() << "row " << y << " differs";
    return testing::AssertionSuccess();
}

testing::AssertionResult mentions(const std::string& message, const std::vector<std::string>& words)
{
    for (const std::string& word : words)
        if (message.find(word) == std::string::npos)
            return testing::AssertionFailure() << '"' << message << "\" lacks \"" << word << '"';
    return testing::AssertionSuccess();
}

} // namespace opencv_test
