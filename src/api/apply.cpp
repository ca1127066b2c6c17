// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "api/apply.hpp"

#include "api/destination.hpp"
#include "engines/fill/fill.hpp"

namespace cv::ximgproc::fbf {

namespace {

FillRequest fillRequest(const Settings& settings)
{
    // For these methods the tolerance is that of the fit, and filling uses none.
    const bool fitted =
        settings.method == FBF_METHOD_FOURIER || settings.method == FBF_METHOD_POLYNOMIAL;
    FillRequest request;
    if (settings.tolerance > 0 && !fitted)
        request.error = std::max(settings.tolerance, 1e-10);
    else if (settings.method == FBF_METHOD_EXACT)
        request.error = 2e-5;
    return request;
}

// `source` is the centre frame's.
void filterLike(const Mat& source, const Window& window, OutputArray dst, const Settings& settings,
                Workspace& workspace)
{
    checkDestination(dst, source);
    std::vector<const Mat*> read;
    for (const SurveyedFrame* frame : window.frames)
        read.insert(read.end(), {&frame->images().source.parent, &frame->images().guide.parent,
                                 &frame->images().mask.parent});
    writeResult(dst, source, source.type(), read, planWindow(window, settings, workspace));
}

} // namespace

Filtering planWindow(const Window& window, const Settings& settings, Workspace& workspace)
{
    if (settings.copies())
        return [image = window.frames[window.centre]->images().source](Mat& dst) {
            image.parent(image.roi).copyTo(dst);
        };
    Filtering filtering = plan(window, settings, workspace);
    if (!settings.fillMissing)
        return filtering;
    return [filtering = std::move(filtering), jobs = makeJobs(window, settings),
            request = fillRequest(settings), &workspace](Mat& dst) {
        filtering(dst);
        for (const Job& job : jobs)
            fillMissing(job, request, dst, workspace.workers);
    };
}

void filterImage(const Inputs& inputs, OutputArray dst, const Settings& settings,
                 Workspace& workspace)
{
    const SurveyedFrame frame(inputs.source, inputs.joint, settings, workspace.workers,
                              inputs.mask);
    filterLike(inputs.source, {{&frame}}, dst, settings, workspace);
}

void filterWindow(const Window& window, OutputArray dst, const Settings& settings,
                  Workspace& workspace)
{
    const Image& image = window.frames[window.centre]->images().source;
    filterLike(image.parent(image.roi), window, dst, settings, workspace);
}

} // namespace cv::ximgproc::fbf
