// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_STEPS_DEMAND_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_STEPS_DEMAND_HPP

#include "engines/grid/sequence/batch.hpp"
#include "engines/grid/steps/rows.hpp"

namespace cv::ximgproc::fbf {

// A tile on one side of an edge reads about this many bells, however many the image needs.
constexpr int kUsualBells = 16;

// From this many bells on, a single image gains more from skipping than it loses by reading a tile twice.
constexpr int kManyBells = 48;

// Some terms of some adjacent cells in a row.
struct TermRun
{
    Range cells;
    Range terms;
};

// Which terms each part of a tile needs. A pixel reads only the bells nearest to its value, and each
// bell is blurred by itself, so one that no pixel in reach reads can be skipped without changing a bit.
// The memory of a skipped term must hold a finite number, since it may meet a weight of zero.
//
// Rows are counted in cells from the top of the tile. Each answer serves one set of terms, and is
// valid until the next.
template <typename T>
class Demand
{
public:
    // Reads the tile, if `maySkip` and there are enough bells for that to pay. Otherwise all are needed.
    Demand(const GridBatch& batch, const GridRecipe& recipe, const TermTables<T>& tables,
           const Rect& tile, bool maySkip, Scratch& scratch);

    // Without the bells that lie below or above all that the tile reads, and the layout that goes with that.
    const TermTables<T>& tables() const { return tables_; }
    const TileLayout& layout() const { return layout_; }

    // For FrameRows::needed, in this row of cells with its margin.
    const Range* atPixels(int row);
    // The same as runs, for the splat, less the terms that it would leave at zero.
    const std::vector<TermRun>& inCells(int row);

    // For the blur across this row of nodes, which makes kMixBatch nodes at a time.
    RowParts inBatches(int row);
    // For the finished nodes that follow those around the rows before this one, kMixBatch rows of them.
    RowParts atNodes(int row);

    // For the slices of kMixBatch rows from this one; without `starts` if all terms are needed.
    RowParts atSlices(int row);

private:
    void survey(const GridBatch& batch, const GridRecipe& recipe, const Rect& tile,
                Scratch& scratch);
    void narrowTables();
    void chooseRows(int first, int last);
    // The whole vectors that the chosen rows need from one cell across to another.
    Range neededBy(int first, int last) const;
    // The terms that may not be zero in some cells of a row.
    Range suppliedBy(int row, int first, int last) const;
    RowParts listed(int nodeStep);

    TermTables<T> tables_;
    TileLayout layout_;
    const int lanes_ = gridKernels<T>().lanes;
    const int spare_;            // the nodes that a line of cells has beyond one for each
    Size knownCells_;            // those whose own pixels are all that is splatted there
    Size blocks_;                // of kMixBatch cells each way; none if all terms are needed
    std::vector<Range> bells_;   // that each block reads
    std::vector<Range> columns_; // the same, over the chosen rows
    std::vector<Range> needed_;
    std::vector<Range> groups_; // of kMixBatch cells
    std::vector<TermRun> runs_;
    std::vector<int> starts_;
};

} // namespace cv::ximgproc::fbf

#endif
