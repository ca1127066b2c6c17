// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The published constant-time filters. The range kernel is fitted by a short sum of products,
// kernel(b - a) = sum over k of f_k(a) g_k(b), so that at a pixel p
//
//     denominator = sum over k of f_k(guide(p)) * blur(g_k(guide))(p)
//     numerator   = sum over k of f_k(guide(p)) * blur(g_k(guide) * source)(p)
//
// Every term is blurred at full resolution, a few at a time, across and then down.

#include "engines/terms/term_tile.hpp"

namespace cv::ximgproc::fbf {

namespace {

std::vector<TermGroup> groupsOf(const Job& job, const Expansion& expansion)
{
    std::vector<TermGroup> groups;
    for (int set = 0; set <= (expansion.hasMoment ? 0 : job.pixels.source.channels.size()); ++set)
        for (int first = 0; first < expansion.count; first += kGroupTerms)
            groups.push_back({set, first});
    return groups;
}

template <typename T>
void sumGroups(const TermTile<T>& tile, const std::vector<TermGroup>& groups, Workers& workers)
{
    for (size_t done = 0; done < groups.size(); done += kBatchGroups)
    {
        const TermGroup* batch = groups.data() + done;
        const int count = static_cast<int>(std::min<size_t>(kBatchGroups, groups.size() - done));
        workers.run(count * tile.strips().rowStrips(), [&](int task, Scratch& scratch) {
            tile.blurAcross(batch[task % count], task % count, task / count, scratch);
        });
        // One task adds all of a pixel's terms, in order, so that the bits do not depend on the threads.
        workers.run(tile.strips().columnStrips(), [&](int strip, Scratch& scratch) {
            for (int slot = 0; slot < count; ++slot)
                tile.blurDownAndSum(batch[slot], slot, strip, scratch);
        });
    }
}

} // namespace

template <typename T>
void filterByTerms(const Job& job, const TermRecipe& recipe, Mat& dst, Workers& workers,
                   Scratch& memory)
{
    const Blur<T> blur(recipe.blur, job.sigmaSpace, recipe.radius);
    const std::vector<TermGroup> groups = groupsOf(job, recipe.expansion);
    const Tiling tiles = stripTiling(job.pixels);
    for (int i = 0; i < tiles.count(); ++i)
    {
        const Scratch::Scope scope(memory);
        const TermTile<T> tile(job, recipe, blur, tiles[i], workers, memory);
        sumGroups(tile, groups, workers);
        const Tiling bands{tiles[i], Size(tiles[i].width, kBundle)};
        workers.run(bands.count(),
                    [&](int band, Scratch& scratch) { tile.finish(bands[band], dst, scratch); });
    }
}

template void filterByTerms<float>(const Job&, const TermRecipe&, Mat&, Workers&, Scratch&);
template void filterByTerms<double>(const Job&, const TermRecipe&, Mat&, Workers&, Scratch&);

} // namespace cv::ximgproc::fbf
