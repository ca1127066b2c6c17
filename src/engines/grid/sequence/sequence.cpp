// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/sequence/sequence.hpp"

#include "engines/grid/tables/basis.hpp"
#include "engines/grid/sequence/envelope.hpp"
#include "engines/grid/grid.hpp"
#include "engines/grid/schedule/schedule.hpp"

#include <deque>
#include <variant>

namespace cv::ximgproc::fbf {

namespace {

static_assert(GridSequence::kPlannedAhead == kMixBatch);

// Each tile takes only the bells that it reads, so the tables may have more than other terms could.
constexpr int kMaxSharedBells = 256;
// What a tile is taken to read of those: the bells on both sides of an edge, and some between.
constexpr double kTileBells = 48;

using AnyBasis = std::variant<ReadyBasis<float>, ReadyBasis<double>>;

bool mayKeepNodes(const Pixels& pixels, const GridLoad& load)
{
    const Size size = pixels.size();
    const double cell = load.shape.cell;
    const double nodes = (size.width / cell + kSplineNodes) * (size.height / cell + kSplineNodes);
    const double planes = pixels.planes() * pixels.frames[0].source.parent.channels() /
                          static_cast<double>(pixels.source.channels.size());
    // The widest vectors are counted, so that every CPU decides alike.
    const double frameBytes =
        nodes * planes * roundUp(cvCeil(load.terms), kRowAlignment) * (load.inDouble ? 8 : 4);
    return cell > 1 && load.terms <= kMaxWholeTerms &&
           frameBytes * (pixels.frameCount() + kMixBatch - 1) <= kMaxKeptBytes;
}

void copyChannels(const Mat& from, Range channels, Mat& to)
{
    if (channels.size() == from.channels())
        return from.copyTo(to);
    const int pair[] = {channels.start, channels.start};
    mixChannels(&from, 1, &to, 1, pair, 1);
}

} // namespace

struct PlannedFrame
{
    const Job& job;
    int64 firstFrame;
    Mat result; // if it was computed along with an earlier frame
};

// The tables that a run of frames shares, and the nodes that are kept of those frames.
class SharedGrid
{
public:
    SharedGrid(Envelope frames, const GridLoad& load, AnyBasis basis, const Trust& trust,
               double cost)
        : envelope(std::move(frames)), costPerPixel(cost), keepsNodes_(load.keepsNodes),
          basis_(std::move(basis)), recipe_(envelope.job(), load.shape, trust,
                                            ExactPlan(envelope.job(), envelope.budget()).recipe)
    {
        envelope.dropFrames();
    }

    // Returns null if the tables would be too wide, or the grid too dear.
    template <typename T>
    static std::shared_ptr<SharedGrid> make(const Envelope& envelope, const GridBasis& basis,
                                            double costToBeat, FitCache& fits);

    // The frame may be computed with an earlier one for as long as the caller holds on to it.
    std::shared_ptr<PlannedFrame> plan(const Job& job, int64 firstFrame);

    void filter(const PlannedFrame& frame, Mat& dst, Workers& workers);

    Envelope envelope;
    const double costPerPixel;

private:
    template <typename T>
    void keepNodes(GridBatch& batch, int64 firstFrame, const TermTables<T>& tables,
                   Workers& workers);

    const bool keepsNodes_;
    const AnyBasis basis_;
    const GridRecipe recipe_;
    std::deque<std::weak_ptr<PlannedFrame>> planned_;
    std::map<int64, Mat> nodes_; // by frame
};

template <typename T>
std::shared_ptr<SharedGrid> SharedGrid::make(const Envelope& envelope, const GridBasis& basis,
                                             double costToBeat, FitCache& fits)
{
    const Pixels& pixels = envelope.job().pixels;
    GridLoad load = basis.load(pixels.guide.span());
    if (load.terms >
        std::min(load.bells ? kMaxSharedBells : kMaxWholeTerms, kMaxGridTerms / pixels.planes()))
        return nullptr;
    load.keepsNodes = mayKeepNodes(pixels, load);
    if (load.bells && !load.keepsNodes)
        load.terms = std::min(load.terms, kTileBells);
    const double cost = gridCost(pixels, load, pixels.size());
    auto ready = cost < costToBeat
                     ? basis.make<T>(pixels.guide.low, pixels.guide.span(), false, fits)
                     : std::nullopt;
    if (!ready)
        return nullptr;
    const Trust trust = ready->trust;
    return std::make_shared<SharedGrid>(envelope, load, std::move(*ready), trust, cost);
}

std::shared_ptr<PlannedFrame> SharedGrid::plan(const Job& job, int64 firstFrame)
{
    while (!planned_.empty() && planned_.front().expired())
        planned_.pop_front();
    auto frame = std::make_shared<PlannedFrame>(PlannedFrame{job, firstFrame, Mat()});
    planned_.emplace_back(frame);
    return frame;
}

void SharedGrid::filter(const PlannedFrame& frame, Mat& dst, Workers& workers)
{
    if (!frame.result.empty())
        return copyChannels(frame.result, frame.job.pixels.source.channels, dst);

    GridBatch batch(frame.job, dst);
    while (!planned_.empty() && batch.count() < kMixBatch)
    {
        const std::shared_ptr<PlannedFrame> later = planned_.front().lock();
        planned_.pop_front();
        if (!later || later.get() == &frame)
            continue;
        later->result.create(dst.size(), dst.type());
        batch.add(later->job, later->result,
                  static_cast<int>(later->firstFrame - frame.firstFrame));
    }
    std::visit(
        [&](const auto& basis) {
            if (keepsNodes_)
                keepNodes(batch, frame.firstFrame, basis.owned.tables, workers);
            filterWhole(batch, recipe_, basis.owned.tables, workers);
        },
        basis_);
}

template <typename T>
void SharedGrid::keepNodes(GridBatch& batch, int64 firstFrame, const TermTables<T>& tables,
                           Workers& workers)
{
    for (int i = 0; i < batch.pixels.frameCount(); ++i)
    {
        Mat& nodes = nodes_[firstFrame + i];
        if (nodes.empty())
        {
            // A frame that no window needs any more hands on its memory.
            if (nodes_.begin()->first < firstFrame)
                nodes = nodes_.extract(nodes_.begin()).mapped();
            keepFrame(batch.pixels, i, recipe_, tables, nodes, workers);
        }
        batch.nodes.push_back(nodes);
    }
}

Offer GridSequence::offer(const Job& job, const Budget& budget, bool mayUseBells, double costToBeat,
                          Workspace& workspace)
{
    std::shared_ptr<SharedGrid>& grid = grids_[job.pixels.guide.channels.start];
    if (!grid || !grid->envelope.covers(job, budget))
    {
        Envelope envelope(job, budget, windowFrames_, windowWeight_);
        if (grid)
            envelope.follow(grid->envelope);
        const GridBasis basis(envelope.job(), envelope.budget(), mayUseBells);
        // The envelope's window is whole, and the job's may be cut short by an end of the video.
        const double wholeCost = costToBeat * windowFrames_ / job.pixels.frameCount();
        grid = basis.inDouble()
                   ? SharedGrid::make<double>(envelope, basis, wholeCost, workspace.fits)
                   : SharedGrid::make<float>(envelope, basis, wholeCost, workspace.fits);
    }
    if (!grid)
        return {};
    return {"grid", grid->costPerPixel * job.pixels.frameCount() / windowFrames_,
            [grid, frame = grid->plan(job, firstFrame_), &workspace](Mat& dst) {
                grid->filter(*frame, dst, workspace.workers);
            }};
}

} // namespace cv::ximgproc::fbf
