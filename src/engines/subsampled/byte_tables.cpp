// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/byte_tables.hpp"

#include "support/tiling.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Under this sigma, the finest steps are too coarse.
constexpr double kNarrowest = 2;
constexpr int kLongestBatch = 32;
// Batches are as long as leaves the largest weight this much of its 127.
constexpr double kLeastScale = 90;

// Two irrational steps, which spread the dithers of successive samples evenly.
constexpr double kStepDither = 0.7548776662;
constexpr double kRoundingDither = 0.5698402910;

double fractionOf(double value)
{
    return value - std::floor(value);
}

} // namespace

ByteSteps::ByteSteps(double leastReach) : quartered(false), step(2)
{
    while (reach() < leastReach && step < 16)
    {
        // Whole distances saturate at 127, which steps of 8 reach.
        const bool saturates = !quartered && step == 8;
        quartered = quartered || saturates;
        step = saturates ? 4 : 2 * step;
    }
}

bool ByteSteps::serve(const Job& job)
{
    const Pixels& pixels = job.pixels;
    const Mat& image = pixels.frames[0].source.parent;
    const int channels = pixels.source.channels.size();
    const double sigma = job.kernel.width;
    return image.depth() == CV_8U && !pixels.joint && channels == image.channels() &&
           (channels == 3 || channels == 4) && !job.euclidean &&
           job.kernel.shape == FBF_RANGE_GAUSSIAN && sigma >= kNarrowest &&
           ofPatterns(sigma).reach() >= std::min(kPatternReach * sigma, 255.0 * channels);
}

ByteTables::ByteTables(double sigma, ByteSteps steps) : steps_(steps), kernels_(steps_.step)
{
    // Dithered steps blur the kernel by a triangle, so the table is of a Gaussian that much narrower.
    const double unit = steps_.quartered ? 4 : 1;
    const double blur = unit * unit * (steps_.step * steps_.step - 1) / 6;
    const double narrower = std::sqrt(sigma * sigma - blur);
    // Both halvings of a quartered distance round up.
    const double middle = (steps_.step - 1) / 2.0 - (steps_.quartered ? 0.5 : 0);
    for (int dither = 0; dither < steps_.step; ++dither)
    {
        for (int entry = 0; entry < kTableSize - 1; ++entry)
        {
            const double sigmas = unit * (entry * steps_.step - dither + middle) / narrower;
            kernels_[dither][entry] =
                static_cast<float>(sigma / narrower * std::exp(-0.5 * sigmas * sigmas));
        }
    }
    batch_ = kLongestBatch;
    while (batch_ > 2 && largestScale(batch_) < kLeastScale)
        batch_ -= 2;
    scale_ = largestScale(batch_);
}

// No weight may pass 127, nor a batch's sum 16 bits, even if all of a distance is in one channel.
double ByteTables::largestScale(int batch) const
{
    double scale = 127;
    for (int dither = 0; dither < steps_.step; ++dither)
    {
        for (int entry = 0; entry < kTableSize - 1; ++entry)
        {
            const int last = (entry + 1) * steps_.step - dither - 1;
            const int difference = std::clamp(steps_.quartered ? 4 * last : last, 1, 255);
            const int weight = std::min(0x7FFF / (batch * difference), 127);
            if (scale * kernels_[dither][entry] > weight)
                scale = weight / double{kernels_[dither][entry]};
        }
    }
    // Float rounding must not lift a weight to the next integer.
    return scale * 0.999;
}

uchar ByteTables::fillTable(float weight, double stepPhase, double roundingPhase,
                            uchar* table) const
{
    const int dither = static_cast<int>(fractionOf(stepPhase) * steps_.step) % steps_.step;
    const auto threshold = static_cast<float>(0.999 * fractionOf(roundingPhase));
    const float scale = static_cast<float>(scale_) * weight;
    const std::array<float, kTableSize> kernel = kernels_[dither];
    for (int entry = 0; entry < kTableSize; ++entry)
        table[entry] = static_cast<uchar>(scale * kernel[entry] + threshold);
    return static_cast<uchar>(256 - kTableSize * steps_.step + dither);
}

BytePattern ByteTables::encode(const Pattern& pattern, std::vector<ByteTap>& taps) const
{
    float leastDecay = 0;
    for (const Sample& sample : pattern)
        leastDecay = std::min(leastDecay, sample.decay);
    taps.assign(roundUp(static_cast<int>(pattern.size()), kTapMultiple), ByteTap{});
    // The pattern is random, so its first weight can start the sequences.
    const double start = pattern.empty() ? 0 : 1000 * double{pattern[0].decay};
    double totalWeight = 0; // in heaviest samples
    for (size_t i = 0; i < pattern.size(); ++i)
    {
        // The two taps of the widest vectors share a bias.
        const size_t pair = i / 2;
        const float weight = std::exp2(leastDecay - pattern[i].decay);
        totalWeight += weight;
        taps[i].bias = 0x01010101U * fillTable(weight, start + kStepDither * pair,
                                               start + kRoundingDither * i, taps[i].weights);
    }

    // The totals must hold the largest sums, where every table is rounded up, and so is every batch.
    const int count = static_cast<int>(taps.size());
    const auto scaleFor = [&](double perWeight, double perTap) {
        const double largest = perWeight * totalWeight + perTap * count + 1;
        return cvFloor(std::min(0x1p15 * (0x7FFF - count) / largest, 0x1p15 - 1));
    };
    const int changeScale = scaleFor(0x1p15 / batch_, 255);
    const int weightScale = scaleFor(127, 1);
    CV_DbgAssert(changeScale > 0);
    const double unit = std::exp2(15 - leastDecay) / scale_;
    return {taps.data(),
            count,
            {static_cast<short>(changeScale), static_cast<short>(weightScale)},
            {static_cast<float>(unit / changeScale), static_cast<float>(unit / weightScale)}};
}

ByteCombs ByteTables::encode(const CombSet& set, std::vector<CoarseGroup>& groups) const
{
    constexpr float kHeaviest = 254;
    const float leastDecay = set.leastDecay();
    groups.resize(set.combs.size() / kCombMultiple);
    // What rounding takes from one pair's weight goes to the next.
    float carry = 0.5F;
    for (size_t i = 0; i < set.combs.size(); ++i)
    {
        CoarseGroup& group = groups[i / kCombMultiple];
        const size_t first = i % kCombMultiple * kByteCombLength;
        const uchar bias = fillTable(1, set.phase + kStepDither * i,
                                     set.phase + kRoundingDither * i, group.tables + first);
        for (size_t sample = 0; sample < kByteCombLength; sample += 2)
        {
            float sum = 0;
            int counted = 0;
            for (const size_t one : {sample, sample + 1})
            {
                const float decay = set.decays[i * kByteCombLength + one];
                group.biases[first + one] = decay < kNoWeight ? bias : 255;
                sum += decay < kNoWeight ? std::exp2(leastDecay - decay) : 0;
                counted += decay < kNoWeight ? 1 : 0;
            }
            carry += counted > 0 ? kHeaviest * sum / counted : 0;
            const auto weight = static_cast<short>(carry);
            group.pairWeights[(first + sample) / 2] = weight;
            carry -= weight;
        }
    }
    ByteCombs combs;
    combs.groups = static_cast<int>(groups.size());
    combs.unit = static_cast<float>(std::exp2(-leastDecay) / (scale_ * kHeaviest));
    combs.coarse = groups.data();
    combs.inverseStep = 0x10000 / steps_.step;
    return combs;
}

ByteCombs encodeFinely(const CombSet& set, double sigma, std::vector<short>& peaks)
{
    const float leastDecay = set.leastDecay();
    peaks.reserve(set.decays.size());
    for (const float decay : set.decays)
        peaks.push_back(FixedGaussian::peakAt(decay - leastDecay));
    ByteCombs combs;
    combs.groups = static_cast<int>(set.combs.size()) / kCombMultiple;
    combs.unit = static_cast<float>(std::exp2(-leastDecay - 15) / FixedGaussian::kUnit);
    combs.peaks = peaks.data();
    combs.gaussian = FixedGaussian(sigma, 1);
    return combs;
}

} // namespace cv::ximgproc::fbf
