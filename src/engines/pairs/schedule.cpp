// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/pairs/schedule.hpp"

namespace cv::ximgproc::fbf {

PairSchedule::PairSchedule(const Job& job, const Footprint& footprint, double capacity)
    : margin(footprint.margin)
{
    CV_DbgAssert(margin <= kMaxPairRadius && capacity >= kMaxPassRows);
    // Passes over the same few rows follow each other, while those are in the first-level cache.
    const int most = maxPassRows(job.pixels.joint);
    passes.reserve(static_cast<size_t>(margin / most + 1) * (2 * margin + 1));
    for (int band = 0; band * most <= margin; ++band)
    {
        for (int dx = -margin; dx <= margin; ++dx)
        {
            Pass pass;
            pass.dx = dx;
            pass.dy = band * most + (dx > 0 ? 0 : 1);
            pass.rows = std::min(most, footprint.halfChord(dx) + 1 - pass.dy);
            for (int row = 0; row < pass.rows; ++row)
            {
                const int dy = pass.dy + row;
                pass.decays[row] = job.decayAt(job.pixels.centre, dx * dx + dy * dy);
                taps += 2;
                weight += 2 * std::exp2(-pass.decays[row]);
            }
            if (pass.rows > 0)
                passes.push_back(pass);
        }
    }
    mostTerms = taps / 2;
    addOtherFrames(job, footprint);
    planSpills(capacity);
}

void PairSchedule::addOtherFrames(const Job& job, const Footprint& footprint)
{
    int count = 0;
    for (int frame = 0; frame < job.pixels.frameCount(); ++frame)
    {
        for (int dy = -margin; frame != job.pixels.centre && dy <= margin; ++dy)
        {
            for (int dx = -footprint.halfChord(dy); dx <= footprint.halfChord(dy); ++dx, ++count)
            {
                const int slot = count % kMaxPassRows;
                if (slot == 0)
                {
                    FramePass& added = framePasses.emplace_back();
                    std::fill_n(added.places, kMaxPassRows, Point3i(0, 0, frame));
                    std::fill_n(added.decays, kMaxPassRows, HUGE_VAL);
                }
                FramePass& pass = framePasses.back();
                pass.places[slot] = Point3i(dx, dy, frame);
                pass.decays[slot] = job.decayAt(frame, dx * dx + dy * dy);
                weight += std::exp2(-pass.decays[slot]);
            }
        }
    }
    taps += count;
    mostTerms += count;
}

void PairSchedule::planSpills(double capacity)
{
    const auto take = [&](double& held, double added) {
        const bool full = held + added > capacity;
        held = added + (full ? 0 : held);
        heaviest = std::max(heaviest, held);
        spills = spills || full;
        return full;
    };
    double upper = 0;
    for (Pass& pass : passes)
    {
        double added = 0;
        for (int row = 0; row < pass.rows; ++row)
            added += std::exp2(-pass.decays[row]);
        pass.spillsUpper = take(upper, added);
    }
    for (FramePass& pass : framePasses)
    {
        double added = 0;
        for (const double decay : pass.decays)
            added += std::exp2(-decay);
        pass.spillsUpper = take(upper, added);
    }

    // Each row starts as the lowest of the window, and rises through it.
    double lower = 0;
    for (int dy = margin; dy >= 0; --dy)
        for (Pass& pass : passes)
            if (dy >= pass.dy && dy < pass.dy + pass.rows)
                pass.spillsLower[dy - pass.dy] = take(lower, std::exp2(-pass.decays[dy - pass.dy]));
}

} // namespace cv::ximgproc::fbf
