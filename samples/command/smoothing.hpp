// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_COMMAND_SMOOTHING_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_COMMAND_SMOOTHING_HPP

#include "overviews.hpp"
#include "progress.hpp"
#include "resizing.hpp"
#include "settings.hpp"

// Filters the images of a document: one by one, as a volume, or up to the size of their guides.
class Smoothing
{
public:
    // `guide` has no pages if none was given.
    Smoothing(Document& document, const Document& guide, const Settings& settings,
              Progress& progress)
        : document_(document), guide_(guide), settings_(settings), progress_(progress),
          images_(imagesOf(document)), guides_(imagesOf(guide))
    {
        if (guides_.empty() && !guide.pages.empty())
            throw std::runtime_error("the guide has only IDs, and no picture");
        if (guides_.size() > 1 && guides_.size() != images_.size())
            throw std::runtime_error(cv::format("the guide has %zu pages, but must have 1 or %zu",
                                                guides_.size(), images_.size()));
    }

    void run()
    {
        if (settings_.upsample && !document_.nativePixels.empty())
            throw std::runtime_error("--upsample would lose " + *document_.nativePixels.begin());
        if (settings_.sigmaTime > 0 && images_.size() > 1)
            smoothVolume();
        else
            for (size_t n = 0; n < images_.size(); ++n)
            {
                report(n);
                if (settings_.upsample)
                    upsample(n);
                else
                    smoothPage(n);
            }
        rebuildOverviews(document_, settings_.missing);
    }

private:
    static constexpr double kSigmaSpace = 5;

    static std::vector<size_t> imagesOf(const Document& document)
    {
        std::vector<size_t> images;
        for (size_t i = 0; i < document.pages.size(); ++i)
            if (document.pages[i].role == Role::Image)
                images.push_back(i);
        return images;
    }

    void report(size_t n) const
    {
        progress_.show(images_.size() > 1 ? cv::format("page %zu of %zu", n + 1, images_.size())
                                          : "filtering");
    }

    Page& pageAt(size_t n) const { return document_.pages[images_[n]]; }
    Layer sourceAt(size_t n) const { return {document_, images_[n], settings_.missing}; }
    Layer guideAt(size_t n) const { return {guide_, guides_[n % guides_.size()], std::nullopt}; }

    // The guide as the filter takes it: turned as the source is stored, with NaN for no data.
    cv::Mat jointAt(size_t n, bool asFloats = false) const
    {
        if (guides_.empty())
            return {};
        const Layer guide = guideAt(n);
        cv::Mat joint = guide.page.pixels;
        if (asFloats || !guide.holes.empty())
            joint = Layer::withNaN(joint, guide.holes);
        if (guide.page.metadata.orientation != pageAt(n).metadata.orientation)
            joint = turnedBack(turned(joint, guide.page.metadata.orientation),
                               pageAt(n).metadata.orientation);
        const cv::Size size = pageAt(n).pixels.size();
        if (joint.size() != size && !settings_.upsample)
            throw std::runtime_error(
                cv::format("its size is %dx%d, and the guide's %dx%d; see --upsample", size.width,
                           size.height, joint.cols, joint.rows));
        return joint;
    }

    // For so many images from the first on.
    double sigmaColor(size_t first, size_t count) const
    {
        if (settings_.sigmaColor)
            return *settings_.sigmaColor;
        TypicalRange typical;
        for (size_t n = first; n < first + count; ++n)
        {
            const Layer layer = guides_.empty() ? sourceAt(n) : guideAt(n);
            if (layer.page.pixels.depth() == CV_8U)
                return 30 * layer.page.stored.full() / 255;
            typical.add(layer.page, layer.ignored(),
                        static_cast<int>(std::max<size_t>(200 / count, 4)));
        }
        // A sigma of zero copies the source. Under a flat guide every other sigma does the same.
        const double range = typical.range();
        return range > 0 || guides_.empty() ? 0.12 * range : 1;
    }

    cv::ximgproc::FastBilateralFilter& filterFor(size_t first, size_t count) const
    {
        settings_.filter->setSigmaColor(sigmaColor(first, count));
        settings_.filter->setSigmaSpace(settings_.sigmaSpace.value_or(kSigmaSpace));
        return *settings_.filter;
    }

    // Alpha is a part of the distance, which as a rule keeps transparent pixels from opaque ones.
    bool alphaSeparates(const Page& page) const
    {
        const cv::ximgproc::FastBilateralFilter& filter = *settings_.filter;
        const double sigmas =
            filter.getRangeKernel() == cv::ximgproc::FBF_RANGE_EXPONENTIAL ? 16 : 6;
        return guides_.empty() && settings_.passes == 1 && !page.premultiplied &&
               filter.getColorDistance() != cv::ximgproc::FBF_COLOR_PER_CHANNEL &&
               sigmas * filter.getSigmaColor() <= page.stored.full();
    }

    void smoothPage(size_t n) const
    {
        cv::ximgproc::FastBilateralFilter& filter = filterFor(n, 1);
        Layer layer = sourceAt(n);
        if (alphaSeparates(layer.page))
            layer.transparent.release();
        const cv::Mat values = layer.values(), ignored = layer.ignored();
        cv::Mat result;
        for (int pass = 0; pass < settings_.passes; ++pass)
        {
            const cv::Mat joint = pass == 0 ? jointAt(n) : std::exchange(result, {});
            if (ignored.empty())
                filter.filter(values, result, joint);
            else
                filter.filterMasked(values, ~ignored, result, joint);
        }
        pageAt(n).pixels = layer.finished(result);
    }

    void smoothVolume() const
    {
        if (document_.pagesAreLayers)
            throw std::runtime_error("--sigma-time would mix its layers");
        if (!pagesLieAlongOneAxis(document_))
            throw std::runtime_error(
                "its description says that its pages do not lie along one axis "
                "of depth or time, so --sigma-time would mix channels or volumes");
        // The frames of a stream have one type, so all are floats if one needs it.
        bool sourceAsFloats = false, guideAsFloats = false;
        for (size_t n = 0; n < images_.size(); ++n)
        {
            if (pageAt(n).pixels.size() != pageAt(0).pixels.size() ||
                pageAt(n).pixels.type() != pageAt(0).pixels.type())
                throw std::runtime_error("--sigma-time needs pages of one size and type");
            sourceAsFloats =
                sourceAsFloats || pageAt(n).premultiplied || !sourceAt(n).ignored().empty();
            guideAsFloats = guideAsFloats || (!guides_.empty() && !guideAt(n).holes.empty());
        }

        const cv::ximgproc::FastBilateralFilter& filter = filterFor(0, images_.size());
        std::vector<cv::Mat> lastResults(images_.size());
        for (int pass = 0; pass < settings_.passes; ++pass)
        {
            const auto stream = filter.createStream(settings_.sigmaTime);
            size_t done = 0;
            cv::Mat result;
            const auto store = [&] {
                if (pass + 1 < settings_.passes)
                    lastResults[done] = std::exchange(result, {});
                else
                    pageAt(done).pixels = sourceAt(done).finished(std::exchange(result, {}));
                ++done;
            };
            for (size_t n = 0; n < images_.size(); ++n)
            {
                report(done);
                const Layer layer = sourceAt(n);
                if (stream->push(sourceAsFloats ? Layer::withNaN(layer.values(), layer.ignored())
                                                : layer.values(),
                                 result,
                                 pass == 0 ? jointAt(n, guideAsFloats)
                                           : std::exchange(lastResults[n], {})))
                    store();
            }
            for (; stream->flush(result); store())
                report(done);
        }
    }

    void upsample(size_t n) const
    {
        const Layer layer = sourceAt(n);
        Page& page = pageAt(n);
        const cv::Mat joint = jointAt(n), ignored = either(layer.holes, layer.hidden);
        const cv::Point2d ratio(1.0 * joint.cols / page.pixels.cols,
                                1.0 * joint.rows / page.pixels.rows);
        // Alpha grows too, and weighs the colours.
        const bool multiplies = page.alpha >= 0 && !page.premultiplied;
        cv::Mat values = page.pixels, result;
        if (multiplies)
        {
            values = timesAlpha(values, page, 1);
            if (!layer.transparent.empty())
                values.setTo(0, layer.transparent);
        }
        // Only floats can say which pixels of the result are holes.
        if (!ignored.empty() || !std::isnan(layer.marks.mark()))
            values = Layer::withNaN(values, ignored);
        cv::ximgproc::fastJointBilateralUpsample(
            joint, values, result, sigmaColor(n, 1),
            settings_.sigmaSpace.value_or(std::max(ratio.x, ratio.y)),
            settings_.filter->getBorderType());
        if (result.depth() == CV_32F || result.depth() == CV_64F)
            page.pixels = storedWithHoles(multiplies ? timesAlpha(result, page, -1) : result,
                                          layer.marks.mark(), page.stored);
        else
            page.pixels = page.stored.nearest(result);
        rescaleMetadata(page, ratio, document_.leftOut);
        rescaleFollowers(document_, images_[n], ratio);
    }

    Document& document_;
    const Document& guide_;
    const Settings& settings_;
    Progress& progress_;
    std::vector<size_t> images_, guides_; // their places among the pages
};

#endif
