// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/terms/terms.hpp"

#include "blur/blur.hpp"
#include "engines/taps/pointwise.hpp"
#include "engines/terms/strip_tile.hpp"
#include "range/chebyshev.hpp"
#include "rows/writer.hpp"

namespace cv::ximgproc::fbf {

namespace {

// The runs that are blurred at the same time.
constexpr int kBatchRuns = 2;

// A run of terms of one set. Set 0 is the terms alone, and set 1 + c has channel c as a factor.
struct Run
{
    int set = 0;
    int first = 0;
};

template <typename T>
class TermPass
{
public:
    TermPass(const Job& job, const TermRecipe& recipe, const Blur<T>& blur, const Rect& tile,
             Workers& workers, Scratch& memory)
        : job_(job), recipe_(recipe), source_(job.pixels.source), blur_(blur), tile_(tile),
          workers_(workers),
          weights_(recipe.expansion.weights.begin(), recipe.expansion.weights.end()),
          basis_{recipe.expansion.polynomial, recipe.expansion.count,
                 static_cast<T>(job.pixels.guide.low + job.pixels.guide.span() / 2),
                 static_cast<T>(recipe.expansion.scale), weights_.data()},
          sourceMiddle_(static_cast<T>(source_.low + source_.span() / 2)),
          sourceReach_(std::max(static_cast<T>(source_.span() / 2), std::numeric_limits<T>::min())),
          strips_(job.pixels, tile, blur.margin(), kBatchRuns * kRunTerms, workers, memory),
          sums_(memory.take<T>(strips_.columnStripSize() * strips_.columnStrips() *
                               (1 + source_.channels.size())))
    {
        for (const Frame& frame : job.pixels.frames)
            totalFrameWeight_ += frame.weight;
    }

    void run(Mat& dst) const
    {
        std::vector<Run> runs;
        for (int set = 0; set <= (recipe_.expansion.hasMoment ? 0 : source_.channels.size()); ++set)
            for (int first = 0; first < basis_.count; first += kRunTerms)
                runs.push_back({set, first});

        for (size_t done = 0; done < runs.size(); done += kBatchRuns)
        {
            const Run* batch = runs.data() + done;
            const int count = static_cast<int>(std::min<size_t>(kBatchRuns, runs.size() - done));
            // Terms are independent until they are summed, and one task sums all of a pixel's in order.
            workers_.run(count * strips_.rowStrips(), [&](int task, Scratch& scratch) {
                blurAcross(batch[task % count], task % count, task / count, scratch);
            });
            workers_.run(strips_.columnStrips(), [&](int strip, Scratch& scratch) {
                for (int slot = 0; slot < count; ++slot)
                    blurDownAndSum(batch[slot], slot, strip, scratch);
            });
        }
        const Tiling bands{tile_, Size(tile_.width, kBundle)};
        workers_.run(bands.count(),
                     [&](int band, Scratch& scratch) { finish(bands[band], dst, scratch); });
    }

private:
    // The sine of harmonic 0 and the padding of the last run need no blur.
    bool matters(int term) const { return term < basis_.count && (basis_.polynomial || term != 1); }

    // Set 0 has the denominator, and the others the numerators.
    T* sums(int set, int strip) const
    {
        return sums_ + strips_.columnStripSize() * (set * strips_.columnStrips() + strip);
    }

    void blurAcross(const Run& run, int slot, int strip, Scratch& scratch) const
    {
        const ptrdiff_t size = strips_.rowStripSize();
        const ptrdiff_t stride = size | kBundle;
        T* guide = scratch.take<T>(size);
        T* values = scratch.take<T>(size);
        T* terms = scratch.take<T>(stride * kRunTerms);
        if (run.set == 0)
            values = nullptr;
        const int plane = run.set == 0 ? 0 : job_.pixels.firstSourcePlane() + run.set - 1;
        // The blur across frames comes first, as a weighted sum.
        for (int frame = 0; frame < job_.pixels.frameCount(); ++frame)
        {
            const T weight = static_cast<T>(job_.pixels.frames[frame].weight / totalFrameWeight_);
            strips_.read(frame, strip, guide, plane, values, scratch);
            kernels_.expand(basis_, run.first, guide,
                            {values, sourceMiddle_, 1 / sourceReach_, weight}, size, frame > 0,
                            terms, stride);
        }
        T* blurred = guide;
        for (int i = 0; i < kRunTerms; ++i)
        {
            if (!matters(run.first + i))
                continue;
            blur_.apply(strips_.across(terms + i * stride), blurred);
            strips_.keep(slot * kRunTerms + i, strip, blurred);
        }
    }

    void blurDownAndSum(const Run& run, int slot, int strip, Scratch& scratch) const
    {
        const Scratch::Scope scope(scratch);
        const ptrdiff_t size = strips_.columnStripSize();
        const ptrdiff_t stride = size | kBundle;
        T* terms = scratch.take<T>(stride * kRunTerms);
        for (int i = 0; i < kRunTerms; ++i)
        {
            if (matters(run.first + i))
                blur_.apply(strips_.down(slot * kRunTerms + i, strip), terms + i * stride);
            else
                std::fill_n(terms + i * stride, size, T(0));
        }
        T* kernelSums = sums(run.set, strip);
        T* momentSums = recipe_.expansion.hasMoment ? sums(1, strip) : nullptr;
        for (T* started : {kernelSums, momentSums})
            if (run.first == 0 && started != nullptr)
                std::fill_n(started, size, T(0));
        kernels_.gather(basis_, run.first, strips_.centres(strip), terms, stride, size, kernelSums,
                        momentSums);
    }

    void readSums(int set, int y, T* row) const
    {
        for (int strip = 0; strip < strips_.columnStrips(); ++strip)
            std::copy_n(sums(set, strip) + (y - tile_.y) * kBundle, kBundle, row + strip * kBundle);
    }

    // Turns one channel's numerators into changes, and raises each pixel's largest change to them.
    void divide(const T* values, const T* denominators, T* changes, T* largest) const
    {
        const bool hasMoment = recipe_.expansion.hasMoment;
        const T reach = sourceReach_;
        const T middle = sourceMiddle_;
        const T scale = hasMoment ? 1 : reach;
        const T pullBack = hasMoment ? 0 : 1;
        for (int x = 0; x < tile_.width; ++x)
        {
            const T offset = values[x] - middle;
            const T denominator = std::max(denominators[x], std::numeric_limits<T>::epsilon());
            const T change = changes[x] / denominator * scale - pullBack * offset;
            // No average lies outside the values.
            changes[x] = std::min(std::max(change, -reach - offset), reach - offset);
            largest[x] = std::max(largest[x], std::abs(change));
        }
    }

    void finish(const Rect& band, Mat& dst, Scratch& scratch) const
    {
        const Pixels& pixels = job_.pixels;
        const int channels = source_.channels.size();
        const ptrdiff_t stride = rowStride(band.width);
        const RowReader<T> reader(pixels, band.width, scratch);
        const RowWriter<T> writer(pixels, dst, band.width, scratch);
        PointwiseFilter<T> repair(job_, recipe_.radius, scratch);
        T* row = scratch.take<T>(stride * pixels.planes());
        T* changes = scratch.take<T>(stride * channels);
        T* denominators = scratch.take<T>(stride);
        T* largest = scratch.take<T>(stride);
        const T floor =
            std::max(static_cast<T>(recipe_.trust.floor), std::numeric_limits<T>::epsilon());
        const T slope = static_cast<T>(recipe_.trust.slope);
        for (int y = band.y; y < band.br().y; ++y)
        {
            reader.read(pixels.centre, Point(band.x, y), band.width, row, stride);
            readSums(0, y, denominators);
            std::fill_n(largest, band.width, T(0));
            for (int c = 0; c < channels; ++c)
            {
                readSums(1 + c, y, changes + c * stride);
                divide(row + (pixels.firstSourcePlane() + c) * stride, denominators,
                       changes + c * stride, largest);
            }
            for (int x = 0; x < band.width; ++x)
            {
                if (row[x] == kMissing<T>)
                    for (int c = 0; c < channels; ++c)
                        changes[c * stride + x] = 0;
                else if (!(denominators[x] >= floor + slope * largest[x]))
                    repair.changeAt(Point(band.x + x, y), changes + x, stride);
            }
            writer.write(Point(band.x, y), band.width, changes, stride);
        }
    }

    const Job& job_;
    const TermRecipe& recipe_;
    const Operand& source_;
    const Blur<T>& blur_;
    const TermKernels<T> kernels_ = termKernels<T>();
    const Rect tile_;
    Workers& workers_;
    const std::vector<T> weights_;
    const TermBasis<T> basis_;
    const T sourceMiddle_;
    const T sourceReach_; // half of its span
    const StripTile<T> strips_;
    T* const sums_;
    double totalFrameWeight_ = 0;
};

} // namespace

Expansion::Expansion(const CosineFit& fit)
    : count(2 * (fit.order() + 1)), scale(1 / fit.period), weights(roundUp(count, kRunTerms)),
      hasMoment(!fit.sines.empty())
{
    for (size_t k = 0; k < fit.cosines.size(); ++k)
    {
        weights[2 * k] = fit.cosines[k];
        weights[2 * k + 1] = hasMoment ? fit.sines[k] : 0;
    }
}

Expansion::Expansion(const PolynomialFit& fit, bool withMoment)
    : polynomial(true), count(fit.order() + (withMoment ? 2 : 1)), scale(2 / fit.range),
      hasMoment(withMoment)
{
    // The kernel is even and its moment odd, so the one's coefficients fall between the other's.
    const int padded = roundUp(count, kRunTerms);
    weights.resize(static_cast<size_t>(padded) * padded);
    const auto place = [&](const std::vector<double>& coefficients, int parity, double factor) {
        const Mat_<double> products = chebyshevOfDifference(coefficients);
        for (int i = 0; i < products.rows; ++i)
            for (int j = (i + parity) % 2; i + j < products.rows; j += 2)
                weights[static_cast<size_t>(i) * padded + j] = factor * products(i, j);
    };
    place(fit.coefficients, 0, 1);
    if (withMoment)
        place(chebyshevTimesX(fit.coefficients), 1, fit.range);
}

template <typename T>
void filterByTerms(const Job& job, const TermRecipe& recipe, Mat& dst, Workers& workers,
                   Scratch& memory)
{
    const Blur<T> blur(recipe.blur, job.sigmaSpace, recipe.radius);
    const Tiling tiles = stripTiling(job.pixels);
    for (int i = 0; i < tiles.count(); ++i)
    {
        const Scratch::Scope scope(memory);
        TermPass<T>(job, recipe, blur, tiles[i], workers, memory).run(dst);
    }
}

template void filterByTerms<float>(const Job&, const TermRecipe&, Mat&, Workers&, Scratch&);
template void filterByTerms<double>(const Job&, const TermRecipe&, Mat&, Workers&, Scratch&);

} // namespace cv::ximgproc::fbf
