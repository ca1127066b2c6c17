// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/fill/batches.hpp"

#include "engines/fill/filled_value.hpp"
#include "rows/pixel_size.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {

template <typename T>
Holes<T>::Holes(const Pixels& pixels, const Pixels& guides, const Rect& tile, bool everyPixel,
                int spread, Scratch& scratch)
    : pixels_(pixels), tile_(tile),
      guide_(guides.frames[0].guide.parent(tile + guides.frames[0].guide.roi.tl())),
      spread_(spread), flags_(scratch.take<uchar>(tile.area()))
{
    flagHoles(guides, everyPixel, scratch);
    if (total_ == 0)
        return;
    // In strips of this height, the holes that follow each other make a box that is about square.
    const int height = cvRound(std::sqrt(static_cast<double>(kBatchSize) * box_.area() / total_));
    stripHeight_ = std::min(std::clamp(height, 4, spread), box_.height);
    nextRow_ = box_.y;

    const int mostHoles = std::min(total_, stripHeight_ * tile.width);
    const int capacity = kBatchSize * (mostHoles / kBatchSize + tile.width / spread + 1);
    const size_t values = static_cast<size_t>(capacity) * pixels.source.channels.size();
    stride_ = rowStride(capacity);
    planes_ = scratch.take<T>(stride_ * (kValueSums + pixels.planes()));
    places_ = scratch.take<Point>(capacity);
    means_ = scratch.take<double>(values);
    results_ = scratch.take<uchar>(values * sizeof(double));
    usedColumns_ = scratch.take<uchar>(tile.width);
    listed_ = scratch.take<Point>(mostHoles + 1);

    const Image row(
        Mat(1, capacity, guide_.type(), scratch.take<uchar>(capacity * guide_.elemSize())),
        BORDER_REPLICATE);
    gathered_.frames = {{row, row}};
    gathered_.guide = gathered_.source = guides.guide;
    reader_ = std::make_unique<RowReader<T>>(gathered_, capacity, scratch);
}

template <typename T>
void Holes<T>::flagHoles(const Pixels& guides, bool everyPixel, Scratch& scratch)
{
    const int width = tile_.width;
    const MissingReader missing(pixels_, width, scratch);
    const MissingReader missingGuide(guides, width, scratch);
    for (int y = 0; y < tile_.height; ++y)
    {
        uchar* flags = flags_ + y * width;
        const Point start = tile_.tl() + Point(0, y);
        if (everyPixel)
            std::memset(flags, 255, width);
        else
            std::memcpy(flags, missing.read(pixels_.centre, start, width), width);
        if (guides.hasMissing)
        {
            const uchar* unguided = missingGuide.read(0, start, width);
            for (int x = 0; x < width; ++x)
                flags[x] &= static_cast<uchar>(~unguided[x]);
        }

        int count = 0;
        for (int x = 0; x < width; ++x)
            count += flags[x] & 1;
        total_ += count;
        if (count > 0)
            box_ |= Rect(0, y, width, 1);
    }
}

template <typename T>
int Holes<T>::listByColumns(Range rows)
{
    const int width = tile_.width;
    uchar* const used = usedColumns_;
    std::memset(used, 0, width);
    for (const uchar *row = flags_ + rows.start * width, *end = flags_ + rows.end * width;
         row < end; row += width)
        for (int x = 0; x < width; ++x)
            used[x] |= row[x];

    const uchar* const flags = flags_;
    Point* next = listed_;
    for (int x = 0; x < width; ++x)
    {
        for (int y = rows.start; used[x] != 0 && y < rows.end; ++y)
        {
            *next = Point(x, y);
            next += flags[y * width + x] & 1;
        }
    }
    return static_cast<int>(next - listed_);
}

template <typename T>
void Holes<T>::addBatch(const Point* holes, int count)
{
    CV_DbgAssert(lanes_ + kBatchSize <= gathered_.size().width);
    Point* places = places_ + lanes_;
    std::fill(std::copy_n(holes, count, places), places + kBatchSize, holes[count - 1]);
    int top = holes[0].y;
    int bottom = top;
    for (int i = 0; i < kBatchSize; ++i)
    {
        top = std::min(top, places[i].y);
        bottom = std::max(bottom, places[i].y);
    }
    batches_.push_back(
        {{planes_ + lanes_, stride_, count},
         Rect(holes[0].x, top, holes[count - 1].x - holes[0].x + 1, bottom - top + 1)});
    lanes_ += kBatchSize;
}

template <typename T>
void Holes<T>::readGuides()
{
    withPixelSize(guide_.elemSize(), [places = places_, lanes = lanes_, from = guide_.data,
                                      step = guide_.step[0],
                                      to = gathered_.frames[0].guide.parent.data](auto bytes) {
        for (ptrdiff_t i = 0; i < lanes; ++i)
            std::memcpy(to + i * bytes, from + places[i].y * step + places[i].x * bytes, bytes);
    });
    reader_->read(0, Point(), lanes_,
                  planes_ + (kValueSums + pixels_.source.channels.size()) * stride_, stride_);
}

template <typename T>
bool Holes<T>::nextStrip()
{
    int count = 0;
    for (; count == 0 && nextRow_ < box_.br().y; nextRow_ += stripHeight_)
        count = listByColumns(Range(nextRow_, std::min(nextRow_ + stripHeight_, box_.br().y)));
    if (count == 0)
        return false;

    batches_.clear();
    lanes_ = 0;
    for (int first = 0; first < count; first += batches_.back().planes.count)
    {
        int end = std::min(first + kBatchSize, count);
        while (listed_[end - 1].x - listed_[first].x >= spread_)
            --end;
        addBatch(listed_ + first, end - first);
    }
    for (int i = 0; i < lanes_; ++i)
    {
        planes_[kHoleX * stride_ + i] = static_cast<T>(places_[i].x);
        planes_[kHoleY * stride_ + i] = static_cast<T>(places_[i].y);
    }
    std::fill_n(planes_ + kLeastDecay * stride_, lanes_, T(kNoneFound));
    for (int plane = kBaseDecay; plane < kValueSums + pixels_.source.channels.size(); ++plane)
        std::fill_n(planes_ + plane * stride_, lanes_, T(0));
    readGuides();
    return true;
}

template <typename T>
void Holes<T>::write(T reach, Mat& dst) const
{
    const Operand& source = pixels_.source;
    const ptrdiff_t channels = source.channels.size();
    const FilledValue filled(pixels_, static_cast<T>(pixels_.middle));
    const T* weights = planes_ + kWeightSum * stride_;
    for (int c = 0; c < channels; ++c)
    {
        const T* sums = planes_ + (kValueSums + c) * stride_;
        double* means = means_ + c;
        // The least number spares a hole without any weight a division by zero.
        for (ptrdiff_t i = 0; i < lanes_; ++i)
            means[i * channels] = filled(sums[i] / (weights[i] + std::numeric_limits<T>::min()));
    }
    Mat results(1, lanes_ * source.channels.size(), dst.depth(), results_);
    narrow(Mat(1, results.cols, CV_64F, means_), dst.depth(), results);

    withPixelSize(channels * dst.elemSize1(),
                  [reach, places = places_, from = results_,
                   least = planes_ + kLeastDecay * stride_,
                   to = dst.ptr(tile_.y, tile_.x) + source.channels.start * dst.elemSize1(),
                   step = dst.step[0], pixelBytes = dst.elemSize(), lanes = lanes_](auto bytes) {
                      for (ptrdiff_t i = 0; i < lanes; ++i)
                          if (least[i] <= reach)
                              std::memcpy(to + places[i].y * step + places[i].x * pixelBytes,
                                          from + i * bytes, bytes);
                  });
}

template class Holes<float>;
template class Holes<double>;

} // namespace cv::ximgproc::fbf
