// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_HPP
#define OPENCV_FASTBILATERAL_HPP

#include <opencv2/core.hpp>

#include <vector>

/** @defgroup fastbilateral Fast bilateral filtering

The bilateral filter @cite Tomasi1998 averages each pixel with those that are near it and like it:

\f[ dst(p) = \frac{\sum_q w(p,q)\, src(q)}{\sum_q w(p,q)}, \quad
    w(p,q) = e^{-|p-q|^2 / 2\sigma_{space}^2}\; range(\|guide(p) - guide(q)\|) \f]

The guide is the source itself, or a second image. With the default settings the result keeps this
promise against the formula:

case                                    | error
--------------------------------------- | -----
one-channel guide or `d > 0`, 8-bit     | at every pixel, within 1 level of the rounded result
the same, other depths                  | at every pixel, within 1/128 of the source's span and, without a joint image, sigmaColor/25; integers are always allowed 1
several-channel guide with `d <= 0`     | on a photograph, 50 dB PSNR or more, and no pixel more than 10 levels in 255 off
the same, with sigmaSpace over 16       | on a photograph, 45 dB PSNR or more

The *span* is the range of the source's own pixels that are not missing, over all frames of the window.
A border and the parent of a region of interest do not count. The last two rows hold for any joint
source too, such as a depth map or a mask, under a guide that is a photograph.

A *missing* pixel has weight zero and is copied unchanged. It is one that is not finite in the source
or the guide, has the value of FastBilateralFilter::setMissingValue, or is masked out in
FastBilateralFilter::filterMasked.

When the destination is a UMat and cv::ocl::useOpenCL() is true, fastBilateralFilter,
fastJointBilateralFilter and FastBilateralFilter::filter run on the OpenCL device and do not wait for
it. The device serves 8U, 16U, 16S and 32F with 1 to 4 channels, and d up to 65, or `d <= 0` with
sigmaSpace up to 3, as far as its local memory allows. Other calls run on the CPU. Both keep the
promise, but their bits may differ.

Results have the same bits at any thread count. A bad argument raises cv::Exception and leaves the
destination as it was.
*/

namespace cv {
namespace ximgproc {

//! @addtogroup fastbilateral
//! @{

//! How the filter is computed. A method that cannot serve an input raises an error that says why.
enum FastBilateralMethod
{
    FBF_METHOD_AUTO = 0,       //!< The fastest way that keeps the promise. Serves every input.
    FBF_METHOD_EXACT = 1,      //!< Every pixel of the window. The cost grows with its area.
    FBF_METHOD_FOURIER = 2,    //!< Cosines fitted to the range kernel; any d, one guide channel.
    FBF_METHOD_POLYNOMIAL = 3, //!< A fitted polynomial; `d <= 0`, one guide channel.
    FBF_METHOD_SUBSAMPLED = 4  //!< A well-spread subset of the window @cite Banterle2012 .
};

//! How the Fourier and polynomial methods fit the range kernel.
enum FastBilateralKernelFit
{
    FBF_FIT_OPTIMIZED = 0,     //!< Least squares; for cosines, at the best period @cite Ghosh2018 .
    FBF_FIT_DFT = 1,           //!< Fourier: a truncated discrete transform @cite Nair2017 .
    FBF_FIT_RAISED_COSINE = 2, //!< Fourier, Gaussian kernel: never negative @cite Chaudhury2011 .
    FBF_FIT_INTERPOLATING = 3, //!< Polynomial: passes through samples of the kernel.
    FBF_FIT_CONSTRAINED = 4    //!< Polynomial: never negative, and exact at chosen distances.
};

//! How the Fourier and polynomial methods blur their terms.
enum FastBilateralBlur
{
    FBF_BLUR_AUTO = 0,    //!< Chosen from the method, the fit and the tolerance.
    FBF_BLUR_GRID = 1,    //!< On a coarse grid; the fastest. Fourier only.
    FBF_BLUR_DERICHE = 2, //!< Deriche's recursive filter of the fourth order.
    FBF_BLUR_YOUNG = 3,   //!< Young and van Vliet's recursive filter.
    FBF_BLUR_FIR = 4,     //!< The sampled Gaussian: exact, at a cost that grows with sigmaSpace.
    FBF_BLUR_BOX = 5,     //!< A weighted sum of boxes.
    FBF_BLUR_DERICHE3 = 6 //!< Deriche's recursive filter of the third order.
};

//! How the channels of the guide make one distance. Alpha counts like any other channel.
enum FastBilateralColorDistance
{
    FBF_COLOR_L1 = 0,         //!< The sum of absolute differences, as in cv::bilateralFilter.
    FBF_COLOR_L2 = 1,         //!< The Euclidean distance.
    FBF_COLOR_PER_CHANNEL = 2 //!< Each source channel is filtered alone, by its own guide channel.
};

//! The weight of a pixel whose guide value lies at the distance \f$t\f$.
enum FastBilateralRangeKernel
{
    FBF_RANGE_GAUSSIAN = 0,    //!< \f$e^{-t^2 / 2\sigma_{color}^2}\f$
    FBF_RANGE_EXPONENTIAL = 1, //!< \f$e^{-t / \sigma_{color}}\f$
    FBF_RANGE_TUKEY = 2,       //!< \f$(1 - t^2 / \sigma_{color}^2)^2\f$, zero past sigmaColor
    FBF_RANGE_TABLE = 3        //!< See FastBilateralFilter::setRangeTable.
};

//! Where the subsampled engine puts its samples.
enum FastBilateralSampling
{
    FBF_SAMPLING_REGULAR = 0,   //!< On a square lattice, shifted and turned at random; the closest.
    FBF_SAMPLING_POISSON = 1,   //!< At random, but never close together.
    FBF_SAMPLING_RANDOM = 2,    //!< Independently of each other.
    FBF_SAMPLING_STRATIFIED = 3 //!< One at random in each cell of a lattice.
};

//! The shape of the window where `d > 0`. Its radius is `max(d / 2, 1)`.
enum FastBilateralWindow
{
    FBF_WINDOW_DISC = 0,  //!< As in cv::bilateralFilter.
    FBF_WINDOW_SQUARE = 1 //!< The square around that disc, as in scikit-image and kornia.
};

/** @brief A range kernel approximated by cosines or by a polynomial.

See FastBilateralFilter::fitKernel.
*/
class CV_EXPORTS_W RangeKernelFit
{
public:
    virtual ~RangeKernelFit() {}

    /** @brief Returns the highest harmonic, or the degree of the polynomial. */
    CV_WRAP virtual int getOrder() const = 0;

    /** @brief Returns the period of the first harmonic, in the guide's units; 0 for a polynomial.

    The half-period \f$T\f$ of the papers gives the period \f$2T + 1\f$.
    */
    CV_WRAP virtual double getPeriod() const = 0;

    /** @brief Returns the order + 1 coefficients, as a row of CV_64F.

    Coefficient \f$k\f$ multiplies \f$\cos(2\pi k t / period)\f$, or the Chebyshev polynomial
    \f$T_k(t / range)\f$.
    */
    CV_WRAP virtual Mat getCoefficients() const = 0;

    /** @brief Returns the largest error over the fitted distances. The kernel's peak is 1. */
    CV_WRAP virtual double getMaxError() const = 0;

    /** @brief Returns the sum of squared errors over the fitted distances, of both signs.

    Where the values are not integers, it is the integral of the squared error.
    */
    CV_WRAP virtual double getSquaredError() const = 0;

    /** @brief Returns the bound of @cite Ghosh2018 on the error that this fit causes at any pixel.

    It is in the guide's units, and infinite where the fit is too loose to give one.
    @param sigmaSpace Standard deviation of the spatial Gaussian, in pixels.
    */
    CV_WRAP virtual double getPixelErrorBound(double sigmaSpace) const = 0;

    /** @brief Returns the fitted weight.
    @param distance Difference of two guide values.
    */
    CV_WRAP virtual double evaluate(double distance) const = 0;
};

/** @brief Filters a video across space and time, holding only the frames of one window.

See FastBilateralFilter::createStream. Results come in order, getDelay() frames late:
@code
    while (capture.read(frame))
        if (stream->push(frame, result))
            writer.write(result);
    while (stream->flush(result))
        writer.write(result);
@endcode

Calls from several threads take turns, and frames count in the order in which their calls get one.
*/
class CV_EXPORTS_W FastBilateralStream
{
public:
    virtual ~FastBilateralStream() {}

    /** @brief Takes a copy of the next frame.
    @param frame Of the first frame's size and type. A frame that is refused changes nothing.
    @param dst The oldest result not yet returned, if it is ready.
    @param joint The frame's guide. Give one with every frame, or with none.
    @return Whether dst was written.
    */
    CV_WRAP virtual bool push(InputArray frame, OutputArray dst, InputArray joint = noArray()) = 0;

    /** @brief Ends the video and returns one of the remaining results.

    If filtering fails, the error is raised once, the remaining frames are dropped, and the stream is
    ready for another video.
    @param dst The oldest result not yet returned.
    @return Whether dst was written. After `false`, the stream is ready for another video.
    */
    CV_WRAP virtual bool flush(OutputArray dst) = 0;

    /** @brief Returns how many later frames a result waits for: `ceil(3 * sigmaTime)`. */
    CV_WRAP virtual int getDelay() const = 0;
};

/** @brief The bilateral filter with all of its options.

It keeps its kernel fits and scratch memory from one call to the next, until Algorithm::clear frees
them. Several threads may filter with one object at once, provided that none of them changes a
setting.

Algorithm::write and Algorithm::save store every setting, and Algorithm::read restores them. It
refuses settings that are damaged or from a newer release, and then changes none.
*/
class CV_EXPORTS_W FastBilateralFilter : public Algorithm
{
public:
    /** @brief Creates a filter with d = 9 and both sigmas 75, for Algorithm::load to read into. */
    static Ptr<FastBilateralFilter> create();

    /** @brief Filters one image.
    @param src Source; see fastBilateralFilter.
    @param dst Destination, of the source's size and type. It may be, or overlap, src or joint.
    @param joint Guide, of the source's size and any accepted type. Without it, src guides itself.
    */
    CV_WRAP virtual void filter(InputArray src, OutputArray dst, InputArray joint = noArray()) = 0;

    /** @brief Filters the frames of a video, or the slices of a volume, in three dimensions.

    A frame \f$n\f$ steps away has the weight \f$e^{-n^2 / 2\sigma_{time}^2}\f$, up to
    `ceil(3 * sigmaTime)` steps. Nothing is made up before the first frame or after the last, and
    each frame is filtered as with #BORDER_ISOLATED.
    @param frames Frames of one size and type.
    @param dst One result for each frame.
    @param sigmaTime Standard deviation in frames, at most 100. Zero or less filters each alone.
    @param joints One guide for each frame, or none.
    */
    CV_WRAP virtual void filterSequence(InputArrayOfArrays frames, OutputArrayOfArrays dst,
                                        double sigmaTime,
                                        InputArrayOfArrays joints = noArray()) = 0;

    /** @brief Starts a filterSequence that takes its frames one by one, with the present settings.
    @param sigmaTime See filterSequence.
    */
    CV_WRAP virtual Ptr<FastBilateralStream> createStream(double sigmaTime) const = 0;

    /** @brief Fits the range kernel as the present settings ask, without an image.

    The fit is a polynomial under #FBF_METHOD_POLYNOMIAL and a sum of cosines otherwise. With neither
    an order nor a tolerance set, the tolerance is 1e-3.
    @param range The largest difference of two guide values.
    @param integerValues Whether only whole differences occur, as in an integer image.
    */
    CV_WRAP virtual Ptr<RangeKernelFit> fitKernel(double range = 255,
                                                  bool integerValues = true) const = 0;

    /** @brief Sets the diameter of the window; see fastBilateralFilter. */
    CV_WRAP virtual void setDiameter(int d) = 0;
    /** @see setDiameter */
    CV_WRAP virtual int getDiameter() const = 0;

    /** @brief Sets the width of the range kernel, in the guide's units. */
    CV_WRAP virtual void setSigmaColor(double sigmaColor) = 0;
    /** @see setSigmaColor */
    CV_WRAP virtual double getSigmaColor() const = 0;

    /** @brief Sets the standard deviation of the spatial Gaussian, in pixels. */
    CV_WRAP virtual void setSigmaSpace(double sigmaSpace) = 0;
    /** @see setSigmaSpace */
    CV_WRAP virtual double getSigmaSpace() const = 0;

    /** @brief Sets the border mode; see fastBilateralFilter. */
    CV_WRAP virtual void setBorderType(int borderType) = 0;
    /** @see setBorderType */
    CV_WRAP virtual int getBorderType() const = 0;

    /** @brief Sets one of #FastBilateralMethod. */
    CV_WRAP virtual void setMethod(int method) = 0;
    /** @see setMethod */
    CV_WRAP virtual int getMethod() const = 0;

    /** @brief Sets one of #FastBilateralKernelFit, for the Fourier and polynomial methods. */
    CV_WRAP virtual void setKernelFit(int kernelFit) = 0;
    /** @see setKernelFit */
    CV_WRAP virtual int getKernelFit() const = 0;

    /** @brief Sets one of #FastBilateralBlur, for the Fourier and polynomial methods. */
    CV_WRAP virtual void setBlur(int blur) = 0;
    /** @see setBlur */
    CV_WRAP virtual int getBlur() const = 0;

    /** @brief Sets one of #FastBilateralColorDistance. */
    CV_WRAP virtual void setColorDistance(int colorDistance) = 0;
    /** @see setColorDistance */
    CV_WRAP virtual int getColorDistance() const = 0;

    /** @brief Sets the error that is accepted, from 0 to 1. The default, 0, keeps the promise.

    For the Fourier and polynomial methods it is the largest error of the fitted kernel, as in their
    papers; one that cannot be met raises an error that gives the best reached. There, 0 means 1e-3
    for #FBF_FIT_RAISED_COSINE, and cannot make up for the errors of #FBF_BLUR_YOUNG,
    #FBF_BLUR_DERICHE3 and #FBF_BLUR_BOX.

    For the other methods it is the error of the result as a fraction of the source's span: at every
    pixel or, where the window is subsampled, as a root mean square (0.001 is 60 dB). Rounding to
    an integer type comes on top.
    */
    CV_WRAP virtual void setTolerance(double tolerance) = 0;
    /** @see setTolerance */
    CV_WRAP virtual double getTolerance() const = 0;

    /** @brief Fixes the order of the Fourier or polynomial fit.

    It is at most 1024 for cosines and 256 for a polynomial, and replaces the tolerance. With the
    default, 0, the order follows from the tolerance.
    */
    CV_WRAP virtual void setOrder(int order) = 0;
    /** @see setOrder */
    CV_WRAP virtual int getOrder() const = 0;

    /** @brief Sets the distances at which #FBF_FIT_CONSTRAINED is exact. The default is {0}.

    They are in the guide's units. Those beyond the fitted range are ignored.
    */
    CV_WRAP virtual void setExactDistances(const std::vector<double>& distances) = 0;
    /** @see setExactDistances */
    CV_WRAP virtual std::vector<double> getExactDistances() const = 0;

    /** @brief Sets one of #FastBilateralRangeKernel. */
    CV_WRAP virtual void setRangeKernel(int rangeKernel) = 0;
    /** @see setRangeKernel */
    CV_WRAP virtual int getRangeKernel() const = 0;

    /** @brief Sets a range kernel of your own, and selects #FBF_RANGE_TABLE.

    Entry \f$i\f$ is the weight at the distance `i * sigmaColor`, so with a sigmaColor of 1 the table
    is indexed by the difference itself. Weights are interpolated linearly, and reach zero one step
    after the last entry.
    @param table Up to 65536 weights, none negative, of which the first is the largest.
    */
    CV_WRAP virtual void setRangeTable(const std::vector<double>& table) = 0;
    /** @see setRangeTable */
    CV_WRAP virtual std::vector<double> getRangeTable() const = 0;

    /** @brief Sets one of #FastBilateralSampling. */
    CV_WRAP virtual void setSampling(int sampling) = 0;
    /** @see setSampling */
    CV_WRAP virtual int getSampling() const = 0;

    /** @brief Fixes about how many samples a pixel takes, up to 4096.

    Sampling is then uniform. With the default, 0, the count follows from the tolerance. With
    #FBF_METHOD_SUBSAMPLED, a count lets a UMat be filtered on its device, with any window.
    */
    CV_WRAP virtual void setSampleCount(int sampleCount) = 0;
    /** @see setSampleCount */
    CV_WRAP virtual int getSampleCount() const = 0;

    /** @brief Sets whether flat regions take fewer samples than busy ones, and lone pixels more.

    It is on by default.
    */
    CV_WRAP virtual void setAdaptiveSampling(bool adaptive) = 0;
    /** @see setAdaptiveSampling */
    CV_WRAP virtual bool getAdaptiveSampling() const = 0;

    /** @brief Sets the seed of the sampling patterns.

    When filtering an image repeatedly, change it at each pass, so that the errors do not add up.
    */
    CV_WRAP virtual void setSeed(int seed) = 0;
    /** @see setSeed */
    CV_WRAP virtual int getSeed() const = 0;

    /** @brief Sets the value that marks a missing pixel, such as 0 in a depth map.

    A source pixel is missing if all of its channels equal the value, as the source's type holds it.
    A value that the type cannot hold marks no pixel, and nor does the default, NaN. If it is 0, all
    of a #BORDER_CONSTANT is missing too.
    */
    CV_WRAP virtual void setMissingValue(double value);
    /** @see setMissingValue */
    CV_WRAP virtual double getMissingValue() const;

    /** @brief Sets whether missing pixels are filled, which needs a joint image. It is off by default.

    A missing pixel whose guide is finite becomes the mean of the pixels that are not missing, under
    the weight `spatial * (range + 1e-4)`, to within 1/128 of the source's span. It stays missing if
    there is none in its window or, with `d <= 0`, within 2.5 sigmaSpace. Each filled pixel costs in
    proportion to the area of its window.
    */
    CV_WRAP virtual void setFillMissing(bool fill);
    /** @see setFillMissing */
    CV_WRAP virtual bool getFillMissing() const;

    /** @brief Filters one image, whose pixels are missing wherever a mask is zero.

    Around a region of interest, the pixels of the source's parent are masked by the mask's own
    parent, as far as that reaches. A constant border is not masked.
    @param src See filter.
    @param mask Of the source's size and of type CV_8UC1. An empty one masks nothing.
    @param dst Destination, of the source's size and type. It may be, or overlap, any input.
    @param joint See filter.
    */
    CV_WRAP virtual void filterMasked(InputArray src, InputArray mask, OutputArray dst,
                                      InputArray joint = noArray());

    /** @brief Sets one of #FastBilateralWindow. The default is the disc. */
    CV_WRAP virtual void setWindowShape(int shape);
    /** @see setWindowShape */
    CV_WRAP virtual int getWindowShape() const;
};

/** @brief Creates a FastBilateralFilter.
@param d See fastBilateralFilter.
@param sigmaColor See fastBilateralFilter.
@param sigmaSpace See fastBilateralFilter.
*/
CV_EXPORTS_W Ptr<FastBilateralFilter> createFastBilateralFilter(int d, double sigmaColor,
                                                                double sigmaSpace);

/** @brief Applies the bilateral filter to an image.

@param src Source of any depth, with any number of channels. A 64-bit integer must lie within
\f$\pm 2^{53}\f$, where a double holds every one.
@param dst Destination, of the source's size and type. It may be, or overlap, the source.
@param d If positive, the window is a disc of radius `max(d / 2, 1)` and the result is that of
cv::bilateralFilter; d is at most 4097. Otherwise the window is the whole Gaussian, at a cost that
hardly depends on its width in gray, and grows slowly in colour. There cv::bilateralFilter cuts the
Gaussian at 1.5 sigmaSpace, which drops a third of its weight:
`d = 2 * cvRound(1.5 * sigmaSpace) + 1` gives that result.
@param sigmaColor Standard deviation of the range Gaussian, in the image's own units.
@param sigmaSpace Standard deviation of the spatial Gaussian, in pixels; at most 1024 if `d <= 0`.
If either sigma is zero or negative, the source is copied.
@param borderType #BORDER_CONSTANT (zero), #BORDER_REPLICATE, #BORDER_REFLECT, #BORDER_REFLECT_101
or #BORDER_WRAP. A region of interest reads its parent's pixels, unless #BORDER_ISOLATED is added.
*/
CV_EXPORTS_W void fastBilateralFilter(InputArray src, OutputArray dst, int d, double sigmaColor,
                                      double sigmaSpace, int borderType = BORDER_DEFAULT);

/** @brief Applies the bilateral filter to an image, along the edges of another.

@param joint Guide, of the source's size. Its depth and channels are independent of the source's.
If it is empty, src guides itself.
@param src See fastBilateralFilter.
@param dst Destination, of the source's size and type. It may be, or overlap, src or joint.
@param d See fastBilateralFilter.
@param sigmaColor Standard deviation of the range Gaussian, in the guide's units.
@param sigmaSpace See fastBilateralFilter.
@param borderType See fastBilateralFilter.
*/
CV_EXPORTS_W void fastJointBilateralFilter(InputArray joint, InputArray src, OutputArray dst, int d,
                                           double sigmaColor, double sigmaSpace,
                                           int borderType = BORDER_DEFAULT);

/** @brief Removes small structures and keeps large edges, as cv::ximgproc::rollingGuidanceFilter.

The first pass is fastBilateralFilter. Each later one filters the source again, along the edges of the
last result. Every pass keeps the accuracy promise against the guide that it was given.
@param src See fastBilateralFilter.
@param dst Destination, of the source's size and type. It may be, or overlap, the source.
@param d See fastBilateralFilter.
@param sigmaColor See fastBilateralFilter.
@param sigmaSpace See fastBilateralFilter.
@param numOfIter The number of passes. With 0, the source is copied.
@param borderType See fastBilateralFilter. The parent of a region of interest is not read.
*/
CV_EXPORTS_W void fastRollingGuidanceFilter(InputArray src, OutputArray dst, int d = -1,
                                            double sigmaColor = 25, double sigmaSpace = 3,
                                            int numOfIter = 4, int borderType = BORDER_DEFAULT);

/** @brief Enlarges an image to the size of another, along the edges of that one.

Along each axis, source pixel \f$i\f$ of \f$n\f$ stands at \f$(i + 0.5) N / n - 0.5\f$ among the
guide's \f$N\f$, as in cv::resize, and has the guide value of pixel \f$\lfloor (i + 0.5) N / n \rfloor\f$.
Every pixel of the result is the mean of those, as in FastBilateralFilter::setFillMissing. Where the
guide is not finite, or no finite source pixel is in reach, the result is NaN or, in an integer type, 0.
@param joint Guide, at least as wide and as high as the source, of any depth and channels.
@param src See fastBilateralFilter.
@param dst Destination, of the guide's size and the source's type. It may be, or overlap, either.
@param sigmaColor Standard deviation of the range Gaussian, in the guide's units; positive.
@param sigmaSpace Standard deviation of the spatial Gaussian, in the guide's pixels; at most 1024.
The ratio of the sizes is a good choice, and one under about a third of it is refused. Source pixels
within 3 sigmaSpace are in reach.
@param borderType See fastBilateralFilter. It extends the source, each pixel with its guide value.
The parent of a region of interest is not read.
*/
CV_EXPORTS_W void fastJointBilateralUpsample(InputArray joint, InputArray src, OutputArray dst,
                                             double sigmaColor, double sigmaSpace,
                                             int borderType = BORDER_DEFAULT);

/** @brief Returns how many pixels a tile needs on each side to be filtered apart from its image.

With this overlap, the inside of each tile keeps the accuracy promise against the whole image.
@param d See fastBilateralFilter.
@param sigmaSpace See fastBilateralFilter.
*/
CV_EXPORTS_W int fastBilateralOverlap(int d, double sigmaSpace);

//! @}

} // namespace ximgproc
} // namespace cv

#endif
