// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid.hpp"

#include "engines/grid_kernels.hpp"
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
        const double square = (i / sigma) * (i / sigma);
        weights.push_back(std::exp(-square / 2) * (1 + flatness * (square * (square - 6) + 3)));
        sum += weights.back();
    }
    for (double& weight : weights)
        weight /= sum * shape.cell;
    return weights;
}

// The last few rows of a sequence, oldest first.
template <typename T>
class RowRing
{
public:
    RowRing(size_t rows, size_t rowSize, Scratch& scratch)
    {
        T* memory = scratch.take<T>(rows * rowSize);
        std::fill_n(memory, rows * rowSize, T(0));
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

// One pass down a tile. Only a few rows of nodes exist at any time, so they stay in the cache.
template <typename T>
class GridPass
{
public:
    GridPass(const Job& job, const GridRecipe& recipe, const Rect& tile, Mat& dst, Scratch& scratch)
        : job_(job), recipe_(recipe), tile_(tile), cell_(recipe.shape.cell),
          margin_(recipe.shape.marginCells()), cells_((tile.width - 1) / cell_ + 1),
          planes_(job.pixels.planes()), termCount_(planes_ * (2 * recipe.fit.order() + 1)),
          stride_(rowStride(cells_ + 2 * margin_ + kRowAlignment)), rowSize_(stride_ * cell_),
          nodeRowSize_(stride_ * termCount_), spline_(converted<T>(splineWeights(cell_))),
          blur_(converted<T>(blurWeights(job.sigmaSpace, recipe.shape))),
          cosines_(converted<T>(recipe.fit.cosines)), sines_(converted<T>(recipe.fit.sines)),
          reader_(job.pixels, static_cast<int>(rowSize_), scratch),
          writer_(job.pixels, dst, tile.width, scratch), repair_(job, recipe.repairRadius, scratch),
          splatted_(kSplineNodes, kSplineNodes * nodeRowSize_, scratch),
          blurredAcross_(blur_.size(), nodeRowSize_, scratch),
          blurred_(kSplineNodes, nodeRowSize_, scratch), nodes_(zeros(nodeRowSize_, scratch)),
          row_(zeros(rowSize_ * planes_, scratch)),
          cellRows_(zeros(rowSize_ * planes_ * cell_, scratch)),
          changes_(zeros(rowSize_ * planes_, scratch)),
          work_(scratch.take<T>(size_t{4} * kRowAlignment * cell_ * termCount_))
    {
        const Operand& guide = job.pixels.guide;
        const Operand& source = job.pixels.source;
        const double guideMiddle =
            recipe.fold != nullptr ? recipe.fold->span() / 2 : guide.low + guide.span() / 2;
        terms_ = {recipe.fit.order(),
                  planes_,
                  cell_,
                  spline_.data(),
                  cosines_.data(),
                  sines_.data(),
                  static_cast<T>(guideMiddle),
                  static_cast<T>(1 / recipe.fit.period),
                  static_cast<T>(source.low + source.span() / 2),
                  std::max(static_cast<T>(recipe.trust.floor), std::numeric_limits<T>::epsilon()),
                  static_cast<T>(recipe.trust.slope)};
        for (const Frame& frame : job.pixels.frames)
            totalFrameWeight_ += frame.weight;
        for (size_t i = 0; i < blur_.size(); ++i)
            shiftedNodes_.push_back(nodes_ + i);
    }

    void run()
    {
        const int cellRows = (tile_.height - 1) / cell_ + 1;
        for (int row = -margin_; row < cellRows + margin_; ++row)
        {
            splat(row);
            blurAcross();
            // The newest blurred row is the one after the cell row that it completes.
            const int completed = row - margin_;
            if (completed >= 1 - kSplineNodes)
                mix(blurredAcross_.rows(), blur_, cells_ + 2, blurred_.advance());
            if (completed >= 0)
                slice(completed);
        }
    }

private:
    static T* zeros(size_t count, Scratch& scratch)
    {
        T* values = scratch.take<T>(count);
        std::fill_n(values, count, T(0));
        return values;
    }

    template <typename Weights>
    void mix(const T* const* rows, const Weights& weights, int cells, T* result) const
    {
        kernels_.mix(rows, weights.data(), static_cast<int>(weights.size()), termCount_, stride_,
                     cells, result);
    }

    void readCells(int frame, Point start, int cells, T* pixelRow) const
    {
        T* row = cell_ == 1 ? pixelRow : row_;
        reader_.read(frame, start, cells * cell_, row, rowSize_);
        if (recipe_.fold != nullptr)
            recipe_.fold->apply(row, cells * cell_);
        for (int plane = 0; cell_ > 1 && plane < planes_; ++plane)
            rowKernels_.deinterleave(row + plane * rowSize_, cell_, cells,
                                     pixelRow + plane * rowSize_, stride_);
    }

    void splat(int cellRow)
    {
        std::fill_n(splatted_.advance(), kSplineNodes * nodeRowSize_, T(0));
        const Point corner = tile_.tl() + Point(-margin_, cellRow) * cell_;
        const int cells = cells_ + 2 * margin_;
        for (int frame = 0; frame < job_.pixels.frameCount(); ++frame)
        {
            for (int i = 0; i < cell_; ++i)
                readCells(frame, corner + Point(0, i), cells, cellRows_ + i * rowSize_ * planes_);
            const double weight = job_.pixels.frames[frame].weight / totalFrameWeight_;
            kernels_.splat(terms_, cellRows_, stride_, cells, static_cast<T>(weight),
                           splatted_.rows(), work_);
        }
    }

    // Joins the parts of the node row that the last splat finished, and blurs it along the row.
    void blurAcross()
    {
        const T* parts = splatted_.rows()[0];
        const T* aligned[] = {parts + 2, parts + nodeRowSize_ + 1, parts + 2 * nodeRowSize_};
        mix(aligned, std::array<T, kSplineNodes>{1, 1, 1}, cells_ + 2 * margin_ - 2, nodes_);
        mix(shiftedNodes_.data(), blur_, cells_ + 2, blurredAcross_.advance());
    }

    void slice(int cellRow)
    {
        const int top = tile_.y + cellRow * cell_;
        for (int i = 0; i < std::min(cell_, tile_.br().y - top); ++i)
        {
            const Point start(tile_.x, top + i);
            kernels_.mix(blurred_.rows(), spline_.data() + i * kSplineNodes, kSplineNodes,
                         termCount_, stride_, cells_ + 2, nodes_);
            readCells(job_.pixels.centre, start, cells_, cellRows_);
            const bool trusted =
                kernels_.slice(terms_, cellRows_, nodes_, stride_, cells_, changes_);

            T* changes = cell_ == 1 ? changes_ : row_;
            for (int c = 0; cell_ > 1 && c < job_.pixels.source.channels.size(); ++c)
                rowKernels_.interleave(changes_ + c * rowSize_, stride_, cell_, cells_,
                                       changes + c * rowSize_);
            for (int x = 0; !trusted && x < tile_.width; ++x)
                if (changes[x] == kMissing<T>)
                    repair_.changeAt(start + Point(x, 0), changes + x, rowSize_);
            writer_.write(start, tile_.width, changes, rowSize_);
        }
    }

    const Job& job_;
    const GridRecipe& recipe_;
    const GridKernels<T> kernels_ = gridKernels<T>();
    const RowKernels<T> rowKernels_ = rowKernels<T>();
    const Rect tile_;
    const int cell_;
    const int margin_; // in cells
    const int cells_;  // across the tile, without the margin
    const int planes_;
    const int termCount_;
    const ptrdiff_t stride_;
    const ptrdiff_t rowSize_; // one plane of a pixel row
    const ptrdiff_t nodeRowSize_;
    const std::vector<T> spline_;
    const std::vector<T> blur_;
    const std::vector<T> cosines_;
    const std::vector<T> sines_;
    GridTerms<T> terms_;
    double totalFrameWeight_ = 0;

    const RowReader<T> reader_;
    const RowWriter<T> writer_;
    PointwiseFilter<T> repair_;
    RowRing<T> splatted_;
    RowRing<T> blurredAcross_;
    RowRing<T> blurred_;
    T* const nodes_;
    T* const row_;      // in the image's order
    T* const cellRows_; // in the kernels' order
    T* const changes_;
    T* const work_;
    std::vector<const T*> shiftedNodes_;
};

} // namespace

double GridShape::blurSigma(double sigmaSpace, int cell)
{
    const double sigma = sigmaSpace / cell;
    return cell == 1 ? sigma : std::sqrt(sigma * sigma - 0.5);
}

template <typename T>
void filterOnGrid(const Job& job, const GridRecipe& recipe, const Rect& tile, Mat& dst,
                  Scratch& scratch)
{
    GridPass<T>(job, recipe, tile, dst, scratch).run();
}

template void filterOnGrid<float>(const Job&, const GridRecipe&, const Rect&, Mat&, Scratch&);
template void filterOnGrid<double>(const Job&, const GridRecipe&, const Rect&, Mat&, Scratch&);

} // namespace cv::ximgproc::fbf
