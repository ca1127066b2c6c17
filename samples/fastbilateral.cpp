// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "command/comparison.hpp"
#include "command/smoothing.hpp"
#include "files/files.hpp"

namespace {

const char* const kUsage = R"(usage: fastbilateral IN OUT [OPTION...]
       fastbilateral FILE... --output-dir=DIR [OPTION...]

Smooths an image and keeps its edges. Depth, pages, bands, alpha and metadata stay as they are.

  --sigma-color=X       how different two values may be and still mix; by default 30 for
                        8 bits, and otherwise 12% of the range of most pixels
  --sigma-space=X       how far the smoothing reaches, in pixels (5)
  --sigma-time=X        how far it reaches across pages, which then are a volume (0)
  --diameter=N          a disc as in cv::bilateralFilter, not the whole Gaussian (0)
  --window=NAME         disc, square: the shape that --diameter has
  --rolling=N           rolling guidance: filter IN N times, each along the last result (1)
  --guide=FILE          keep the edges of this image instead
  --missing=X           this value marks a hole, as the file's own no-data value does
  --fill                fill the holes, along the edges of the guide
  --upsample            bring IN to the guide's size; --sigma-space is by default the ratio
  --output-dir=DIR      write each FILE there under its own name, and go on past a bad one
  --max-pixels=N        refuse a file with more, over all of its pages (1073741824)
  --border=NAME         reflect101, reflect, replicate, constant, wrap
  --color-distance=NAME l1, l2, per-channel
  --range-kernel=NAME   gaussian, exponential, tukey
  --method=NAME         auto, exact, fourier, polynomial, subsampled
  --tolerance=X         the error that is accepted, from 0 to 1; 0 keeps the promise (0)
  --fit=NAME            optimized, dft, raised-cosine, interpolating, constrained
  --order=N             of the fit; 0 follows the tolerance (0)
  --blur=NAME           auto, grid, deriche, deriche3, young, fir, box
  --sampling=NAME       regular, poisson, random, stratified
  --samples=N           for each pixel; 0 follows the tolerance (0)
  --uniform             take as many samples in flat regions as in busy ones
  --seed=N              of the sampling patterns (0)
  --compare             print the error against the exact filter, which is slow
  --error-picture=FILE  compare, and draw the error: white is the largest
  --version             print the version

The first name of each list is the default. A space may stand for the = before a value.
)";

class Command
{
public:
    explicit Command(const CommandLine& options) : options_(options), settings_(options)
    {
        if (options.has("--guide"))
            guide_ = readDocument(options.text("--guide"), settings_.limit);
    }

    // `subject` starts each line of progress.
    void process(const std::string& from, const std::string& to,
                 const std::string& subject = "") const
    {
        std::optional<Progress> progress(std::in_place, subject, start_);
        Document document = readDocument(from, settings_.limit);
        const OutputFile output(to);
        formatFor(output, document);
        noteSidecars(from, output, document);
        std::optional<OutputFile> errorPicture;
        if (options_.has("--error-picture"))
        {
            errorPicture.emplace(options_.text("--error-picture"));
            if (errorPicture->isAt(from) || errorPicture->isAt(to) ||
                (options_.has("--guide") && errorPicture->isAt(options_.text("--guide"))))
                throw std::runtime_error(
                    "--error-picture must be a file other than IN, OUT and the guide");
        }

        std::optional<Comparison> comparison;
        namingFile("filter", from, [&] {
            const bool compares = errorPicture || options_.has("--compare");
            Document exact = compares ? document : Document();
            Smoothing(document, guide_, settings_, *progress).run();
            if (!compares)
                return;
            const Settings exactly(options_);
            exactly.filter->setMethod(cv::ximgproc::FBF_METHOD_EXACT);
            exactly.filter->setTolerance(0);
            Smoothing(exact, guide_, exactly, *progress).run();
            comparison.emplace(document, exact, settings_.missing);
        });

        progress->show("writing");
        draftDocument(document, output);
        if (errorPicture && comparison)
        {
            Document picture;
            picture.pages = {plainPage(comparison->picture)};
            draftDocument(picture, *errorPicture);
            errorPicture->commit();
        }
        output.commit();
        progress.reset();
        std::cerr << warningAbout(to, document);
        if (comparison)
            std::cout << (subject.empty() ? "" : from + ": ") << comparison->report;
    }

    // Returns whether every file was written.
    bool processAll(const std::filesystem::path& folder) const
    {
        const std::vector<std::string>& files = options_.files();
        if (files.empty() || folder.empty() || options_.has("--error-picture"))
            throw std::runtime_error(
                "--output-dir takes a folder, one file or more, and no --error-picture");
        const auto outputOf = [&](const std::string& file) {
            return nameOf(folder / pathOf(file).filename());
        };
        std::map<std::string, std::string> inputs;
        for (const std::string& file : files)
            if (const auto [first, isNew] = inputs.emplace(outputOf(file), file); !isNew)
                throw fileError("write", first->first,
                                "'" + first->second + "' and '" + file + "' have the same name");
        std::error_code error;
        if (std::filesystem::create_directories(folder, error); error)
            throw fileError("write", nameOf(folder), error.message());

        size_t written = 0;
        for (size_t i = 0; i < files.size(); ++i)
            if (succeeds([&] {
                    process(files[i], outputOf(files[i]),
                            cv::format("file %zu of %zu: ", i + 1, files.size()));
                }))
                ++written;
        return written == files.size();
    }

private:
    const CommandLine& options_;
    Settings settings_;
    Document guide_;
    Progress::Clock::time_point start_ = Progress::Clock::now();
};

#ifdef FBF_COMMAND_VERSION
const char* const kVersion = FBF_COMMAND_VERSION;
#else
const char* const kVersion = "of OpenCV " CV_VERSION;
#endif

} // namespace

int main(int argc, char** argv)
{
    bool wroteAll = true;
    const int status =
        runSample(argc, argv, kUsage, CommandLine::kAnyCount, [&](const CommandLine& options) {
            if (options.has("--version"))
                std::cout << "fastbilateral " << kVersion
                          << (formatsWithLibraries().empty() ? ", without the image libraries\n"
                                                             : "\n");
            else if (options.has("--output-dir"))
                wroteAll = Command(options).processAll(pathOf(options.text("--output-dir")));
            else
            {
                options.expectFiles(2);
                Command(options).process(options.file(0), options.file(1));
            }
        });
    return wroteAll ? status : 1;
}
