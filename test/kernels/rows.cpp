// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "twins.hpp"

#include "rows/missing_kernels.hpp"
#include "rows/row_kernels.hpp"

namespace cv::ximgproc::fbf {
namespace {

// Shorter than any vector, around the widest, and with room for every value of 16 bits.
constexpr int kCounts[] = {1, 7, 63, 64, 65, 131, 65539};

class RowKernel : public Twin
{
protected:
    // Calls check(pixels, count, depth) for each working depth and count.
    template <typename Check>
    void forEachRow(const Check& check)
    {
        const auto checkAs = [&](auto type) {
            using Pixel = decltype(type);
            for (const int count : kCounts)
            {
                const Scratch::Scope scope(scratch);
                auto* pixels = draw<Pixel>(count, -1e6, 1e6);
                for (int i = 0; i < count && sizeof(Pixel) < 4; ++i)
                    pixels[i] = static_cast<Pixel>(i * 40503U);
                check(pixels, count, traits::Depth<Pixel>::value);
            }
        };
        std::apply([&](auto... types) { (checkAs(types), ...); },
                   std::tuple<uchar, ushort, short, float, double>());
    }

    template <typename Pixel>
    static uchar* bytes(Pixel* pixels)
    {
        return reinterpret_cast<uchar*>(pixels);
    }

    template <typename T>
    void checkLoadAndStore()
    {
        forEachRow([&](auto* pixels, int count, int depth) {
            using Pixel = std::remove_pointer_t<decltype(pixels)>;
            const double offset = depth == CV_64F ? 4096 : 0;
            T* values = zeros<T>(count);
            rowKernels<T>().load(bytes(pixels), depth, count, offset, 0.25, values);
            const int* changes = draw<int>(count, -40000, 40000);
            const std::vector<T> steps(changes, changes + count);
            auto* results = zeros<Pixel>(count);
            rowKernels<T>().store(bytes(pixels), depth, count, steps.data(), 1 / 128.0 + 1,
                                  bytes(results));
            for (int i = 0; i < count; ++i)
            {
                ASSERT_EQ(values[i], static_cast<T>((pixels[i] - offset) * 0.25)) << depth;
                const double wanted = std::clamp<double>(pixels[i] + changes[i] * (1 / 128.0 + 1),
                                                         std::numeric_limits<Pixel>::lowest(),
                                                         std::numeric_limits<Pixel>::max());
                ASSERT_NEAR(results[i], wanted,
                            depth == CV_64F   ? 1e-9
                            : depth == CV_32F ? 0.07
                                              : 0.5)
                    << depth;
            }
        });
    }

    template <typename T>
    void checkPlanes(int ways, int count)
    {
        const T* values = draw<T>(ways * count, -1, 1);
        T* planes = zeros<T>(ways * (count + 3));
        rowKernels<T>().deinterleave(values, ways, count, planes, count + 3);
        T* back = zeros<T>(ways * count);
        rowKernels<T>().interleave(planes, count + 3, ways, count, back);
        for (int i = 0; i < ways * count; ++i)
            ASSERT_TRUE(planes[i % ways * (count + 3) + i / ways] == values[i] &&
                        back[i] == values[i])
                << ways << " x " << count;
    }
};

TEST_F(RowKernel, LoadsAndStoresEveryValue)
{
    checkLoadAndStore<float>();
    checkLoadAndStore<double>();
}

TEST_F(RowKernel, Planes)
{
    for (int ways = 2; ways < 10; ++ways)
    {
        for (const int count : {1, 3, 8, 17, 67})
        {
            checkPlanes<float>(ways, count);
            checkPlanes<double>(ways, count);
        }
    }
}

TEST_F(RowKernel, BoundsFindAValueInAnyLane)
{
    forEachRow([&](auto* pixels, int count, int depth) {
        using Limits = std::numeric_limits<std::remove_pointer_t<decltype(pixels)>>;
        for (int at = 0; at < count && count < 200; ++at)
        {
            std::fill_n(pixels, count, 9);
            for (const auto value :
                 {Limits::lowest(), Limits::max(), Limits::infinity(), Limits::quiet_NaN()})
            {
                pixels[at] = value;
                double low = 9;
                double high = 9;
                const bool finite =
                    rowKernels<float>().bound(bytes(pixels), depth, count, low, high);
                ASSERT_EQ(finite, std::isfinite(value));
                ASSERT_TRUE(!finite || (low == std::min<double>(value, 9) &&
                                        high == std::max<double>(value, 9)))
                    << depth << ", " << at;
            }
        }
    });
}

TEST_F(RowKernel, FlagsAndReplacesMissingValues)
{
    const MissingKernels kernels = missingKernels();
    forEachRow([&](auto* pixels, int count, int depth) {
        using Pixel = std::remove_pointer_t<decltype(pixels)>;
        const Pixel wanted = pixels[count / 2];
        auto* flags = zeros<uchar>(count + kFlagPadding);
        kernels.flagEqual(bytes(pixels), depth, count, wanted, flags);
        auto* results = zeros<Pixel>(count);
        kernels.replace(bytes(pixels), depth, count, flags, 77, bytes(results));
        for (int i = 0; i < count; ++i)
        {
            ASSERT_EQ(flags[i], pixels[i] == wanted ? 255 : 0);
            ASSERT_EQ(results[i], pixels[i] == wanted ? 77 : pixels[i]);
        }
        if constexpr (std::is_floating_point_v<Pixel>)
        {
            using Limits = std::numeric_limits<Pixel>;
            const Pixel odd[] = {Limits::quiet_NaN(), -Limits::infinity(), Limits::infinity(),
                                 Limits::max(), Limits::denorm_min()};
            for (int i = 0; i < count; i += 3)
                pixels[i] = odd[i % 5];
            kernels.flagNotFinite(bytes(pixels), depth, count, flags);
            for (int i = 0; i < count; ++i)
                ASSERT_EQ(flags[i], std::isfinite(pixels[i]) ? 0 : 255);
        }
    });
}

TEST_F(RowKernel, FlagsOfPixelsAndOfTheirValues)
{
    constexpr int kCount = 131;
    for (int i = 2; i < 14; ++i)
    {
        const int channels = i / 2;
        const bool all = i % 2 == 0;
        auto* valueFlags = draw<uchar>((kCount + kFlagPadding) * channels, -1e9, 1e9);
        auto* flags = zeros<uchar>(kCount + kFlagPadding);
        flags[3] = 255;
        missingKernels().addPixels(valueFlags, channels, all, kCount, flags);
        for (int x = 0; x < kCount; ++x)
        {
            const auto set =
                std::count(valueFlags + x * channels, valueFlags + (x + 1) * channels, 255);
            ASSERT_EQ(flags[x], x == 3 || set >= (all ? channels : 1) ? 255 : 0);
        }
        if (channels > 1)
            missingKernels().spread(flags, channels, kCount, valueFlags);
        for (int x = 0; channels > 1 && x < kCount * channels; ++x)
            ASSERT_EQ(valueFlags[x], flags[x / channels]);
    }
}

} // namespace
} // namespace cv::ximgproc::fbf
