// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "twins.hpp"

#include "blur/blur_kernels.hpp"
#include "engines/terms/term_kernels.hpp"

#include <complex>

namespace cv::ximgproc::fbf {
namespace {

class TermKernel : public Twin
{
protected:
    // run(lines, result) must convolve with response(offset).
    template <typename T, typename Run, typename Response>
    void checkBlur(int margin, const Run& run, const Response& response)
    {
        constexpr int kCount = 21;
        const T* values = draw<T>(kBundle * kCount, -1, 1);
        std::vector<int> at;
        for (int i = -margin; i < kCount + margin; ++i)
            at.push_back(borderInterpolate(i, kCount, BORDER_REFLECT));
        T* result = zeros<T>(kBundle * kCount);
        run(Lines<T>{values, at.data() + margin, kCount, margin}, result);
        for (int i = 0; i < kBundle * kCount; ++i)
        {
            double sum = 0;
            for (int j = 0; j < kCount + 2 * margin; ++j)
                sum += response(std::abs(j - margin - i / static_cast<int>(kBundle))) *
                       values[at[j] * kBundle + i % kBundle];
            ASSERT_NEAR(result[i], sum, 30 * kRounding<T>) << i;
        }
    }

    template <typename T>
    void checkBlurs()
    {
        const BlurKernels<T> kernels = blurKernels<T>();
        for (const T imaginary : {T(0), T(0.25)})
        {
            const Section<T> sections[] = {{0.75, 0.375, 0.5, -0.25},
                                           {0.5, imaginary, -0.125, imaginary}};
            checkBlur<T>(
                9,
                [&](const Lines<T>& lines, T* result) {
                    kernels.recursive(lines, sections, result);
                },
                [&](int offset) {
                    double sum = 0;
                    for (const Section<T>& s : sections)
                        sum += std::real(
                            std::complex<double>(s.gainReal, s.gainImaginary) *
                            std::pow(std::complex<double>(s.poleReal, s.poleImaginary), offset));
                    return sum;
                });
        }
        const T* weights = draw<T>(10, 0, 1);
        checkBlur<T>(
            9, [&](const Lines<T>& lines, T* result) { kernels.convolve(lines, weights, result); },
            [&](int offset) { return offset <= 9 ? double{weights[offset]} : 0; });
        const int radii[kBoxes] = {0, 1, 3, 3, 5, 8};
        checkBlur<T>(
            9,
            [&](const Lines<T>& lines, T* result) { kernels.boxes(lines, radii, weights, result); },
            [&](int offset) {
                double sum = 0;
                for (int box = 0; box < kBoxes; ++box)
                    sum += offset <= radii[box] ? weights[box] : 0;
                return sum;
            });
    }

    static double term(bool polynomial, int index, double x)
    {
        const int harmonic = index / 2;
        if (polynomial)
            return std::cos(index * std::acos(x));
        return index % 2 == 0 ? std::cos(2 * CV_PI * harmonic * x)
                              : std::sin(2 * CV_PI * harmonic * x);
    }

    template <typename T>
    void checkTerms(bool polynomial, int first)
    {
        constexpr int kCount = 2 * kBundle;
        constexpr int kTerms = 24;
        T* weights = draw<T>(kTerms * kTerms, -1, 1);
        for (int i = 0; polynomial && i < kTerms * kTerms; ++i)
            weights[i] *= i / kTerms + i % kTerms < kTerms ? 1 : 0;
        const TermBasis<T> basis{polynomial, kTerms, 0, 0.25, weights};
        T* guide = draw<T>(kCount, -4, 4);
        guide[kCount - 1] = kMissing<T>;
        const T* values = draw<T>(kCount, 0, 4);
        T* terms = zeros<T>(kGroupTerms * kCount);
        termKernels<T>().expand(basis, first, guide, {values, 2, 0.5, 0.75}, kCount, false, terms,
                                kCount);
        const T* blurred = draw<T>(kGroupTerms * kCount, -1, 1);
        T* sums = zeros<T>(2 * kCount);
        termKernels<T>().gather(basis, first, guide, blurred, kCount, kCount, sums, sums + kCount);

        EXPECT_NEAR(terms[kCount - 1], 0, 1e-11);
        for (int x = 0; x < kCount - 1; ++x)
        {
            Vec2d expected;
            for (int i = 0; i < kGroupTerms; ++i)
            {
                const int k = first + i;
                const auto own = [&](int index) { return term(polynomial, index, guide[x] / 4.0); };
                ASSERT_NEAR(terms[i * kCount + x], own(k) * (values[x] - 2.0) * 0.375,
                            30 * kRounding<T>);
                const double value = blurred[i * kCount + x];
                for (int j = 0; polynomial && j < kTerms; ++j)
                    expected[(k + j) % 2] += value * weights[k * kTerms + j] * own(j);
                if (!polynomial)
                    expected += value * Vec2d(weights[k & ~1] * own(k),
                                              weights[k | 1] * own(k ^ 1) * (k % 2 == 0 ? -1 : 1));
            }
            ASSERT_NEAR(sums[x], expected[0], 100 * kRounding<T>);
            ASSERT_NEAR(sums[kCount + x], expected[1], 100 * kRounding<T>);
        }
    }

    template <typename T>
    void checkTranspose()
    {
        const T* from = draw<T>(kBundle * 19, -1, 1);
        T* to = zeros<T>(kBundle * kBundle);
        termKernels<T>().transpose(from, 19, to);
        for (int i = 0; i < kBundle * kBundle; ++i)
            ASSERT_EQ(to[i], from[i % kBundle * 19 + i / kBundle]);
    }
};

TEST_F(TermKernel, Blurs)
{
    checkBlurs<float>();
    checkBlurs<double>();
}

TEST_F(TermKernel, CosinesAndPolynomials)
{
    for (int i = 0; i < 6; ++i)
    {
        checkTerms<float>(i % 2 == 0, i / 2 * kGroupTerms);
        checkTerms<double>(i % 2 == 0, i / 2 * kGroupTerms);
    }
}

TEST_F(TermKernel, Transposes)
{
    checkTranspose<float>();
    checkTranspose<double>();
}

} // namespace
} // namespace cv::ximgproc::fbf
