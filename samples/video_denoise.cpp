// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "command_line.hpp"
#include "image_files.hpp"

#include <opencv2/fastbilateral.hpp>
#include <opencv2/videoio.hpp>

using namespace cv;
using namespace cv::ximgproc;

namespace {

const char* const kUsage = R"(usage: video_denoise IN OUT [OPTION...]

Denoises a video across space and time, holding only a few frames. OUT is Motion JPEG if its name
ends in .avi, and otherwise MPEG-4. It has no sound.

  --sigma-color=X  about six times the noise of one channel (60)
  --sigma-space=X  in pixels (1.2)
  --sigma-time=X   in frames (1.5)
)";

int framesIn(const std::string& path)
{
    const CodecMessages quiet;
    int count = 0;
    for (VideoCapture capture(path); capture.grab();)
        ++count;
    return count;
}

void run(const CommandLine& options)
{
    const Ptr<FastBilateralStream> stream =
        createFastBilateralFilter(0, options.positive("--sigma-color", 60.0),
                                  options.positive("--sigma-space", 1.2))
            ->createStream(options.number("--sigma-time", 1.5));
    const OutputFile output(options.file(1));
    VideoCapture capture;
    VideoWriter writer;
    Mat frame;
    {
        const CodecMessages quiet;
        if (!capture.open(options.file(0)) || !capture.read(frame))
            throw fileError("read", options.file(0), "it is missing, damaged, or not a video");
        const bool isAvi = pathOf(options.file(1)).extension() == ".avi";
        const int codec = isAvi ? VideoWriter::fourcc('M', 'J', 'P', 'G')
                                : VideoWriter::fourcc('m', 'p', '4', 'v');
        const double rate = capture.get(CAP_PROP_FPS);
        if (!writer.open(output.draftPath(), codec, rate > 0 ? rate : 25, frame.size()))
            throw fileError("write", options.file(1), "OpenCV writes no such video; try .avi");
    }

    const double total = capture.get(CAP_PROP_FRAME_COUNT);
    const std::string ofTotal = total > 0 ? format(" of %.0f", total) : "";
    int written = 0;
    Mat result;
    const auto write = [&] {
        writer.write(result);
        std::cout << "\rframe " << ++written << ofTotal << std::flush;
    };
    for (; !frame.empty(); capture.read(frame))
        if (stream->push(frame, result))
            write();
    while (stream->flush(result))
        write();
    std::cout << '\n';
    writer.release();

    // OpenCV reports neither a video that ends early nor a full disk. Some counts are only estimates.
    if (written < total)
    {
        const std::string cause = format("only %d of its %.0f frames are there", written, total);
        if (output.isAt(options.file(0)))
            throw fileError("read", options.file(0), cause);
        std::cerr << "warning: '" << options.file(0) << "' may be damaged: " << cause << '\n';
    }
    if (framesIn(output.draftPath()) != written)
        throw fileError("write", options.file(1), "not every frame reached the disk");
    output.commit();
}

} // namespace

int main(int argc, char** argv)
{
    return runSample(argc, argv, kUsage, 2, run);
}
