// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TAPS_ROW_REPAIR_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TAPS_ROW_REPAIR_HPP

#include "engines/taps/pointwise.hpp"
#include "rows/writer.hpp"

#include <optional>

namespace cv::ximgproc::fbf {

// Sums the window exactly at the pixels that an approximation cannot be trusted with, going down a
// tile. It reads only the rows that they need, once, and takes a whole vector where they crowd, so an
// image full of them costs what the exact engine does.
template <typename T>
class RowRepair
{
public:
    RowRepair(const Job& job, const Footprint& footprint, Precision precision, const Rect& tile,
              Mat& dst, Scratch& scratch);

    // `columns` count from the tile's left edge, and rise. So must the rows, from call to call.
    void repair(int y, const int* columns, int count);

private:
    void holdWindow(int y);
    void sumAlone(const T* centre);

    const Job& job_;
    const int margin_;
    const Rect tile_;
    const ptrdiff_t stride_;
    const Weigher<T> weigher_;
    const RowReader<T> reader_;
    const RowWriter<T> writer_;
    std::optional<PointwiseFilter<T>> pointwise_; // for a window too large to hold
    T* ring_ = nullptr;                           // [row][frame][plane][column]
    T* const changes_;
    T* const centre_;
    double* const sums_;
    int nextRow_ = std::numeric_limits<int>::min();
    const T* centres_ = nullptr;
    // The window for a vector of pixels, and for one alone. Offsets follow the ring.
    std::vector<Tap<T>> taps_;
    std::vector<int> offsets_;
    std::vector<T> decays_;
    std::vector<int> halfChords_;
};

} // namespace cv::ximgproc::fbf

#endif
