// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "api/apply.hpp"

#include "api/destination.hpp"
#include "engines/fill/fill.hpp"

namespace cv::ximgproc::fbf {

namespace {

double fillTolerance(const Settings& settings)
{
    // For the fitted methods the tolerance is that of the fit, and filling uses none.
    if (settings.tolerance > 0 && !settings.isFitted())
        return std::max(settings.tolerance, 1e-10);
    return settings.method == FBF_METHOD_EXACT ? 2e-5 : kFillTolerance;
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

bool isColumn(const Inputs& inputs)
{
    const auto isWhole = [](const Mat& image) {
        return image.empty() || (image.isContinuous() && !image.isSubmatrix());
    };
    return inputs.source.cols == 1 && inputs.source.rows > 1 && isWhole(inputs.source) &&
           isWhole(inputs.joint) && isWhole(inputs.mask);
}

// Vectors lie along rows, and the filter is the same along both axes. So a signal that comes as a column
// is filtered as the row that its memory is.
void filterColumn(const Inputs& inputs, OutputArray dst, const Settings& settings,
                  Workspace& workspace)
{
    checkDestination(dst, inputs.source);
    const auto asRow = [](const Mat& column) {
        return column.empty() ? column : column.reshape(0, 1);
    };
    Mat row;
    filterImage({asRow(inputs.source), asRow(inputs.joint), asRow(inputs.mask)}, row, settings,
                workspace);
    writeResult(dst, inputs.source, row.type(), {},
                [&](Mat& result) { row.reshape(0, result.rows).copyTo(result); });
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
            tolerance = fillTolerance(settings), &workspace](Mat& dst) {
        filtering(dst);
        for (const Job& job : jobs)
            fillMissing(job, tolerance, dst, workspace.workers);
    };
}

void filterImage(const Inputs& inputs, OutputArray dst, const Settings& settings,
                 Workspace& workspace)
{
    if (isColumn(inputs))
        return filterColumn(inputs, dst, settings, workspace);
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
