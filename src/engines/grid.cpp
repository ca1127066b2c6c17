// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid.hpp"

#include "engines/pointwise.hpp"
#include "rows/writer.hpp"

#include <array>

namespace cv::ximgproc::fbf {

namespace {

template <typename T>
std::vector<T> converted(const std::vector<double>& values)
{
    return std::vector<T>(values.begin(), values.end());
}

std::vector<double> splineWeights(int cell)
{
    if (cell == 1)
        return {0, 1, 0};
    std::vector<double> weights;
    for (int position = 0; position < cell; ++position)
    {
        const double u = (position + 0.5) / cell;
        weights.insert(weights.end(), {(1 - u) * (1 - u) / 2, 0.5 + u * (1 - u), u * u / 2});
    }
    return weights;
}

// Scaled so that the whole window weighs 1.
std::vector<double> blurWeights(double sigmaSpace, const GridShape& shape)
{
    const double sigma = GridShape::blurSigma(sigmaSpace, shape.cell);
    // The splines are flatter than a Gaussian: together, their fourth cumulant is -1/20.
    const double flatness = shape.cell == 1 ? 0 : 1 / (20 * 24 * std::pow(sigma, 4));
    std::vector<double> weights;
    double sum = 0;
    for (int i = -shape.blurRadius; i <= shape.blurRadius; ++i)
    {
        const double square = std::min((i / sigma) * (i / sigma), 1e4);
        weights.push_back(std::exp(-square / 2) * (1 + flatness * (square * (square - 6) + 3)));
        sum += weights.back();
    }
    for (double& weight : weights)
        weight /= sum * shape.cell;
    return weights;
}

// The weights for each result of a batch, as [row][result]. Each starts one node later.
std::vector<double> staggered(const std::vector<double>& weights)
{
    std::vector<double> batch((weights.size() + kBlurBatch - 1) * kBlurBatch);
    for (size_t i = 0; i < weights.size(); ++i)
        for (size_t result = 0; result < kBlurBatch; ++result)
            batch[(i + result) * kBlurBatch + result] = weights[i];
    return batch;
}

// The last few rows of a sequence, oldest first.
template <typename T>
class RowRing
{
public:
    RowRing(size_t rows, size_t rowSize, Scratch& scratch)
    {
        T* memory = scratch.takeZeros<T>(rows * rowSize);
        for (size_t i = 0; i < rows; ++i)
            rows_.push_back(memory + i * rowSize);
    }

    T* const* rows() const { return rows_.data(); }

    // Drops the oldest row, and returns its memory as the newest.
    T* advance()
    {
        std::rotate(rows_.begin(), rows_.begin() + 1, rows_.end());
        return rows_.back();
    }

private:
    std::vector<T*> rows_;
};

// One pass down a tile. Only a few rows of nodes exist at any time, so they stay in the cache. A row
// has one set of nodes for the guide's terms and, in a joint job, one for each channel of the source.
template <typename T>
class GridPass
{
public:
    GridPass(const Job& job, const GridRecipe& recipe, const TermTables<T>& tables,
             const Rect& tile, Mat& dst, Scratch& scratch)
        : job_(job), recipe_(recipe), tables_(tables), tile_(tile), cell_(recipe.shape.cell),
          margin_(recipe.shape.marginCells()), cells_((tile.width - 1) / cell_ + 1),
          sets_(job.pixels.planes()),
          stride_(rowStride((cells_ + 2 * margin_) * cell_ + kRowAlignment)),
          setSize_(rowStride((cells_ + 2 * margin_ + kBlurBatch) * tables.width)),
          spline_(converted<T>(splineWeights(cell_))),
          blur_(converted<T>(staggered(blurWeights(job.sigmaSpace, recipe.shape)))),
          middle_(static_cast<T>(job.pixels.source.low + job.pixels.source.span() / 2)),
          trust_{static_cast<T>(recipe.trust.floor), static_cast<T>(recipe.trust.slope)},
          reader_(job.pixels, static_cast<int>(stride_), scratch),
          writer_(job.pixels, dst, tile.width, scratch),
          repair_(job, recipe.repairRadius, scratch, recipe.repairPrecision),
          splatted_(kSplineNodes, sets_ * setSize_, scratch),
          blurredAcross_(blurLength_, sets_ * setSize_, scratch),
          blurred_(kSplineNodes + kBlurBatch - 1, sets_ * setSize_, scratch),
          planes_(scratch.takeZeros<T>(stride_ * sets_)), levels_(scratch.take<unsigned>(stride_)),
          sums_(scratch.takeZeros<T>(stride_ * (sets_ + 1))),
          work_(scratch.takeZeros<T>((kSliceLength + kernels_.lanes) * kernels_.lanes)),
          shiftedRows_(blurLength_)
    {
    }

    void run()
    {
        // Each batch blurs the rows of nodes after some rows of cells, which it thus completes.
        int splatted = -margin_;
        for (int first = 1 - kSplineNodes; first * cell_ < tile_.height; first += kBlurBatch)
        {
            const int end = std::min(first + kBlurBatch, (tile_.height - 1) / cell_ + 1);
            for (; splatted < first + kBlurBatch + margin_; ++splatted)
            {
                T* across = blurredAcross_.advance();
                if (splatted < end + margin_)
                    splatAndBlurAcross(splatted, across);
            }
            blurDown();
            for (int y = std::max(first, 0) * cell_; y < std::min(end * cell_, tile_.height); ++y)
                slice(tile_.tl() + Point(0, y), y % cell_, blurred_.rows() + (y / cell_ - first));
        }
    }

private:
    // Reads a row of pixels that lies at `position` within its cells.
    GridRow<T> read(int frame, Point start, int cells, int position, T* const* nodes, double weight)
    {
        reader_.read(frame, start, cells * cell_, planes_, stride_);
        if (recipe_.fold != nullptr)
            recipe_.fold->apply(planes_, cells * cell_);
        kernels_.findLevels(tables_, planes_, cells * cell_, levels_);
        GridRow<T> row{levels_, cells, cell_, spline_.data()};
        for (int i = 0; i < kSplineNodes; ++i)
        {
            row.weights[i] = static_cast<T>(weight) * spline_[position * kSplineNodes + i];
            row.nodes[i] = nodes[i];
        }
        return row;
    }

    void splatAndBlurAcross(int cellRow, T* result)
    {
        std::fill_n(splatted_.advance(), sets_ * setSize_, T(0));
        const Point corner = tile_.tl() + Point(-margin_, cellRow) * cell_;
        for (int frame = 0; frame < job_.pixels.frameCount(); ++frame)
        {
            const double weight = job_.pixels.frames[frame].weight / totalFrameWeight_;
            for (int i = 0; i < cell_; ++i)
            {
                const GridRow<T> row = read(frame, corner + Point(0, i), cells_ + 2 * margin_, i,
                                            splatted_.rows(), weight);
                for (int set = 0; set < sets_; ++set)
                    kernels_.splat(tables_, row, set * setSize_,
                                   set == 0 ? nullptr : planes_ + set * stride_, middle_);
            }
        }
        const ptrdiff_t width = tables_.width;
        for (ptrdiff_t offset = 0; offset < sets_ * setSize_; offset += setSize_)
        {
            std::array<T*, kBlurBatch> results{};
            for (int i = 0; i < kBlurBatch; ++i)
                results[i] = result + offset + i * width;
            for (int i = 0; i < blurLength_; ++i)
                shiftedRows_[i] = splatted_.rows()[0] + offset + (2 + i) * width;
            const Runs batches{(cells_ + 1) / kBlurBatch + 1, width, kBlurBatch * width};
            kernels_.mix(shiftedRows_.data(), blur_.data(), blurLength_, batches, results.data());
        }
    }

    void blurDown()
    {
        for (int i = 0; i < kBlurBatch; ++i)
            blurred_.advance();
        const Runs sets{sets_, ptrdiff_t{cells_ + 2} * tables_.width, setSize_};
        kernels_.mix(blurredAcross_.rows(), blur_.data(), blurLength_, sets,
                     blurred_.rows() + kSplineNodes - 1);
    }

    void slice(Point start, int position, T* const* nodes)
    {
        const GridRow<T> row = read(job_.pixels.centre, start, cells_, position, nodes, 1);
        for (int set = 0; set < sets_; set += 2)
        {
            const std::array<ptrdiff_t, 2> offsets = {set * setSize_,
                                                      std::min(set + 1, sets_ - 1) * setSize_};
            kernels_.slice(tables_, row, offsets.data(), work_, sums_ + set * stride_,
                           sums_ + (set + 1) * stride_);
        }

        T* changes = sums_ + stride_;
        bool trusted = true;
        for (int c = 0; c < job_.pixels.source.channels.size(); ++c)
        {
            const T* source = job_.pixels.joint ? planes_ + (1 + c) * stride_ : nullptr;
            trusted = kernels_.divide(tables_, trust_, planes_, sums_, changes + c * stride_,
                                      source, middle_, tile_.width, changes + c * stride_);
        }
        for (int x = 0; !trusted && x < tile_.width; ++x)
            if (changes[x] == kMissing<T>)
                repair_.changeAt(start + Point(x, 0), changes + x, stride_);
        writer_.write(start, tile_.width, changes, stride_);
    }

    const Job& job_;
    const GridRecipe& recipe_;
    const TermTables<T>& tables_;
    const GridKernels<T> kernels_ = gridKernels<T>();
    const double totalFrameWeight_ = job_.pixels.totalWeight();
    const Rect tile_;
    const int cell_;
    const int margin_; // in cells
    const int cells_;  // across the tile, without the margin
    const int sets_;
    const ptrdiff_t stride_; // between planes of pixels
    const ptrdiff_t setSize_;
    const std::vector<T> spline_;
    const std::vector<T> blur_;
    const int blurLength_ = static_cast<int>(blur_.size()) / kBlurBatch;
    const T middle_; // of the source, taken off so that values far from zero keep their precision
    const GridTrust<T> trust_;

    const RowReader<T> reader_;
    const RowWriter<T> writer_;
    PointwiseFilter<T> repair_;
    RowRing<T> splatted_;
    RowRing<T> blurredAcross_;
    RowRing<T> blurred_;
    T* const planes_;
    unsigned* const levels_;
    T* const sums_;
    T* const work_;
    std::vector<const T*> shiftedRows_;
};

} // namespace

double GridShape::blurSigma(double sigmaSpace, int cell)
{
    const double sigma = sigmaSpace / cell;
    return cell == 1 ? sigma : std::sqrt(sigma * sigma - 0.5);
}

template <typename T>
void GridEngine<T>::filter(const Rect& tile, Mat& dst, Scratch& scratch) const
{
    GridPass<T>(job_, recipe_, terms_.tables(), tile, dst, scratch).run();
}

template class GridEngine<float>;
template class GridEngine<double>;

} // namespace cv::ximgproc::fbf
