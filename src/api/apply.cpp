// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "api/apply.hpp"

namespace cv::ximgproc::fbf {

namespace {

bool overlap(const Mat& a, const Mat& b)
{
    const auto end = [](const Mat& image) {
        return image.ptr(image.rows - 1) + image.cols * image.elemSize();
    };
    const std::less<> before;
    return before(a.ptr(), end(b)) && before(b.ptr(), end(a));
}

bool isRead(const Mat& dst, const Window& window)
{
    return std::any_of(window.frames.begin(), window.frames.end(), [&](const SurveyedFrame* frame) {
        return overlap(dst, frame->source.image.parent) ||
               (frame->joint && overlap(dst, frame->joint->image.parent));
    });
}

} // namespace

void filterImage(const Inputs& inputs, OutputArray dst, const Settings& settings,
                 Workspace& workspace)
{
    const SurveyedFrame frame(inputs.source, inputs.joint, settings, workspace.workers);
    filterWindow({{&frame}}, dst, settings, workspace);
}

void filterWindow(const Window& window, OutputArray dst, const Settings& settings,
                  Workspace& workspace)
{
    const Image& image = window.frames[window.centre]->source.image;
    const Mat source = image.parent(image.roi);
    checkDestination(dst, source);
    const Filtering filtering = settings.copies() ? [&](Mat& copy) { source.copyTo(copy); }
                                                  : plan(window, settings, workspace);

    dst.create(source.size(), source.type());
    // A std::vector comes back as a row, whatever shape it was given.
    Mat result = dst.getMat();
    if (result.rows != source.rows)
        result = result.reshape(0, source.rows);
    if (!isRead(result, window))
        return filtering(result);
    Mat separate(source.size(), source.type());
    filtering(separate);
    separate.copyTo(result);
}

} // namespace cv::ximgproc::fbf
