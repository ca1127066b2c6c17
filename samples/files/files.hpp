// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_FILES_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_FILES_HPP

// Reads and writes a document in whichever format, and says what is not kept.

#include "conversion.hpp"
#include "opencv_format.hpp"

#include <iostream>

inline std::vector<const FileFormat*> formatsWithLibraries()
{
#ifdef FBF_HAVE_CODECS
    return {&kTiff, &kPng, &kJpeg, &kJpeg2000, &kWebp, &kExr};
#else
    return {};
#endif
}

// Runs `work`, and puts the file's name before the cause of any failure.
template <typename Work>
auto namingFile(const char* action, const std::string& path, Work work)
{
    try
    {
        return work();
    }
    catch (const cv::Exception& error)
    {
        throw fileError(action, path, error.err);
    }
    catch (const std::bad_alloc&)
    {
        throw fileError(action, path, "there is not enough memory");
    }
    catch (const std::exception& error)
    {
        throw fileError(action, path, error.what());
    }
}

// The content decides the format, not the name.
inline Document readDocument(const std::string& path, PixelLimit limit = PixelLimit())
{
    return namingFile("read", path, [&] {
        const Bytes start = readBytes(path, 16);
        const FileFormat* format = &kOpenCv;
        for (const FileFormat* candidate : formatsWithLibraries())
            format = candidate->recognises(start) ? candidate : format;
        Document document = format->read(path, limit);
        document.format = format;
        return document;
    });
}

// The format that the output's extension names. Throws unless it holds every pixel of the document.
inline const FileFormat& formatFor(const OutputFile& output, const Document& document)
{
    return *namingFile("write", output.name(), [&] {
        const std::string extension = extensionOf(output.name());
        const FileFormat* format = &kOpenCv;
        for (const FileFormat* candidate : formatsWithLibraries())
            for (const std::string& known : candidate->extensions)
                format = known == extension ? candidate : format;
        if (format == &kOpenCv && (extension.empty() || !cv::haveImageWriter(extension)))
            throw std::runtime_error("its extension names no image format that is written");
        checkHolds(*format, document);
        return format;
    });
}

// Leaves the output ready to commit, and the document as the output holds it.
inline void draftDocument(Document& document, const OutputFile& output)
{
    const FileFormat& format = formatFor(output, document);
    namingFile("write", output.name(), [&] {
        convert(document, format);
        format.write(document, output);
    });
}

// A map may have its place, mask or overviews in files beside it, which are not copied.
inline void noteSidecars(const std::string& from, const OutputFile& output, Document& document)
{
    std::vector<std::filesystem::path> sidecars = {pathOf(from + ".aux.xml"),
                                                   pathOf(from + ".msk")};
    for (const char* extension : {".tfw", ".pgw", ".jgw", ".wld", ".prj"})
        sidecars.push_back(pathOf(from).replace_extension(extension));
    std::error_code absent;
    for (const std::filesystem::path& sidecar : sidecars)
        if (!output.isAt(from) && std::filesystem::exists(sidecar, absent))
            document.leftOut.insert("what " + nameOf(sidecar.filename()) + " says");
    if (std::filesystem::exists(pathOf(output.name() + ".ovr"), absent))
        document.unsmoothed.insert("the overviews in " + output.name() + ".ovr");
}

// One line, or nothing.
inline std::string warningAbout(const std::string& path, const Document& document)
{
    const auto listed = [](const std::string& start, const std::set<std::string>& nouns) {
        std::string list;
        for (const std::string& noun : nouns)
            list += (list.empty() ? start : ", ") + noun;
        return list;
    };
    const std::string lost = listed(" does not keep ", document.leftOut);
    const std::string copied =
        listed(lost.empty() ? " has, unsmoothed, " : "; it has, unsmoothed, ", document.unsmoothed);
    return (lost + copied).empty() ? "" : "warning: '" + path + "'" + lost + copied + '\n';
}

#endif
