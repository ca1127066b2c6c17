// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/fill/whole_ratio.hpp"

#include "engines/fill/filled_value.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Past these, the repeated rows leave the cache.
constexpr int kMaxRatio = 16;
constexpr int kMaxMargin = 16;

// However flat the source, a sum takes all but this share of the Gaussian, so that the result is smooth.
constexpr double kLargestTail = 0.12;

Size marginOf(const FillRecipe& recipe)
{
    const Point2d steps = recipe.lattice.density * recipe.widestRadius;
    return {cvCeil(steps.x), cvCeil(steps.y)};
}

} // namespace

bool WholeRatioEngine::serves(const Job& job, const FillRecipe& recipe)
{
    const Size small = job.pixels.size();
    const Size large = recipe.guides.size();
    const int guide = job.pixels.guide.channels.size();
    const Size margin = marginOf(recipe);
    return large.width % small.width == 0 && large.height % small.height == 0 &&
           std::max(large.width / small.width, large.height / small.height) <= kMaxRatio &&
           std::max(margin.width, margin.height) <= kMaxMargin &&
           job.pixels.source.channels.size() == 1 && (guide == 1 || guide == 3) &&
           recipe.precision == Precision::Fine;
}

WholeRatioEngine::WholeRatioEngine(const Job& job, const FillRecipe& recipe)
    : job_(job), recipe_(recipe),
      ratio_(cvRound(recipe.lattice.spacing.x), cvRound(recipe.lattice.spacing.y)),
      margin_(marginOf(recipe)), guideChannels_(job.pixels.guide.channels.size()),
      planeStride_(rowStride(kTileWidth + 2 * margin_.width * ratio_.width)),
      rowStride_(planeStride_ * (guideChannels_ + 2))
{
    for (int step = -margin_.width; step <= margin_.width; ++step)
        for (int x = 0; x < kTileWidth; ++x)
            columnWeights_.push_back(x < ratio_.width
                                         ? static_cast<float>(weightAt(x, step, ratio_.width))
                                         : columnWeights_[columnWeights_.size() - ratio_.width]);
    for (int phase = 0; phase < ratio_.height; ++phase)
        phases_.push_back(listTaps(phase));
}

Size WholeRatioEngine::tileSize() const
{
    return {kTileWidth / ratio_.width * ratio_.width,
            ratio_.height * std::max(96 / ratio_.height, 16)};
}

// Along one axis, from the pixel at `phase` in its block to the source pixel so many steps away.
double WholeRatioEngine::weightAt(int phase, int step, int ratio) const
{
    const double distance = phase - (ratio - 1) / 2.0 - step * ratio;
    // No product of two weights and the floor is then denormal.
    const double decay = job_.decayAt(0, distance * distance);
    return decay < 50 ? std::exp2(-decay) : 0;
}

WholeRatioEngine::RowPhase WholeRatioEngine::listTaps(int phase) const
{
    std::vector<std::pair<double, LatticeTap>> sorted;
    for (int dy = -margin_.height; dy <= margin_.height; ++dy)
    {
        const auto rowWeight = static_cast<float>(weightAt(phase, dy, ratio_.height));
        for (int dx = -margin_.width; dx <= margin_.width; ++dx)
        {
            const LatticeTap tap{static_cast<int>(dy * rowStride_) + dx * ratio_.width,
                                 (dx + margin_.width) * kTileWidth, rowWeight};
            const float* column = &columnWeights_[tap.column];
            sorted.emplace_back(rowWeight * *std::max_element(column, column + ratio_.width), tap);
        }
    }
    // Ties go by place, so that every standard library gives the same order.
    std::sort(sorted.begin(), sorted.end(), [](const auto& a, const auto& b) {
        return a.first != b.first ? a.first > b.first : a.second.offset < b.second.offset;
    });
    RowPhase listed;
    for (const auto& [weight, tap] : sorted)
        listed.taps.push_back(tap);
    listed.taps.resize(roundUp(static_cast<int>(sorted.size()), kTapGroup), {0, 0, 0});

    // From the last tap back, for each phase along the row.
    std::vector<double> left(ratio_.width, recipe_.tail.beyond(recipe_.widestRadius));
    listed.tails.resize(listed.taps.size() / kTapGroup);
    for (size_t i = listed.taps.size(); i-- > 0;)
    {
        if (i % kTapGroup == kTapGroup - 1)
            listed.tails[i / kTapGroup] =
                static_cast<float>(*std::max_element(left.begin(), left.end()));
        for (int x = 0; x < ratio_.width; ++x)
            left[x] += (1 + kFillFloor) * listed.taps[i].rowWeight *
                       columnWeights_[listed.taps[i].column + x];
    }
    for (float& tail : listed.tails)
        tail = tail > kLargestTail * left[0] ? 1e20F : tail;
    return listed;
}

void WholeRatioEngine::repeatPixels(const KnownPixels<float>& known, float* rows,
                                    Scratch& scratch) const
{
    const RowKernels<float> kernels = rowKernels<float>();
    float* floors = scratch.take<float>(known.width);
    for (int y = 0; y < known.height; ++y)
    {
        const float* row = known.values + y * known.rowStride;
        for (int x = 0; x < known.width; ++x)
            floors[x] = row[x] < kMissing<float> ? static_cast<float>(kFillFloor) : 0;
        for (int plane = 0; plane < guideChannels_ + 2; ++plane)
        {
            float* repeated = rows + y * rowStride_ + plane * planeStride_;
            kernels.interleave(plane <= guideChannels_ ? row + plane * known.planeStride : floors,
                               0, ratio_.width, known.width, repeated);
            // The last batch may run past the tile.
            std::fill(repeated + known.width * ratio_.width, repeated + planeStride_, 0.0F);
        }
    }
}

void WholeRatioEngine::findNeeds(const KnownBand<float>& band, const Rect& strip,
                                 float* needs) const
{
    const NearRanges<float> ranges(band, band.lattice().around(strip, recipe_.nearRadius));
    for (int x = 0; x < strip.width; x += kBatchSize)
    {
        const Rect box(x, strip.y, std::min(kBatchSize, strip.width - x), strip.height);
        const TailLimit limit =
            recipe_.limitFor(ranges.over(band.lattice().around(box, recipe_.nearRadius)));
        *needs++ = static_cast<float>(1 / limit.perWeight);
        *needs++ = static_cast<float>(1 / limit.nearPerWeight);
        *needs++ = static_cast<float>(limit.far / limit.nearPerWeight);
    }
}

void WholeRatioEngine::write(const float* means, const Mat& strip, double* results) const
{
    const FilledValue filled(job_.pixels, static_cast<float>(job_.pixels.middle));
    const double unfilled = unfilledValue(strip.depth());
    for (ptrdiff_t y = 0; y < strip.rows; ++y)
    {
        const float* from = means + y * kTileWidth;
        double* to = results + y * kTileWidth;
        for (int x = 0, width = strip.cols; x < width; ++x)
            to[x] = filled(from[x]);
        for (int x = 0, width = strip.cols; x < width; ++x)
            to[x] = from[x] < kMissing<float> ? to[x] : unfilled;
    }
    Mat written = strip;
    narrow(Mat(strip.size(), CV_64F, results, kTileWidth * sizeof(double)), strip.depth(), written);
}

void WholeRatioEngine::fill(const Rect& tile, Mat& dst, Scratch& scratch) const
{
    const Rect sources(tile.x / ratio_.width - margin_.width,
                       tile.y / ratio_.height - margin_.height,
                       tile.width / ratio_.width + 2 * margin_.width,
                       tile.height / ratio_.height + 2 * margin_.height);
    KnownBand<float> band(job_.pixels, recipe_.lattice.seenFrom(tile.tl()), sources, scratch);
    band.hold(0, sources);
    float* repeated = scratch.take<float>(rowStride_ * sources.height);
    repeatPixels(band.part(sources, 0), repeated, scratch);

    const RowReader<float> reader(recipe_.guides, tile.width, scratch);
    const EnlargeRow enlarge = enlargeRowKernel(guideChannels_);
    float* guide = scratch.takeZeros<float>(planeStride_ * guideChannels_);
    float* means = scratch.take<float>(size_t{kTileWidth} * ratio_.height);
    double* results = scratch.take<double>(size_t{kTileWidth} * ratio_.height);
    float needs[3 * kTileWidth / kBatchSize];
    const float* known = repeated + margin_.height * rowStride_ + margin_.width * ratio_.width;
    for (int top = 0; top < tile.height; top += ratio_.height, known += rowStride_)
    {
        const Rect strip(0, top, tile.width, ratio_.height);
        findNeeds(band, strip, needs);
        for (int y = 0; y < ratio_.height; ++y)
        {
            reader.read(0, tile.tl() + Point(0, top + y), tile.width, guide, planeStride_);
            const RowPhase& phase = phases_[y];
            enlarge({known, planeStride_, guide, columnWeights_.data(), phase.taps.data(),
                     phase.tails.data(), static_cast<int>(phase.tails.size()), needs,
                     static_cast<float>(1 / job_.kernel.width),
                     static_cast<float>(std::exp2(-recipe_.reachDecay))},
                    tile.width, means + y * kTileWidth);
        }
        write(means, dst(strip + tile.tl()), results);
    }
}

} // namespace cv::ximgproc::fbf
