// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Gives libFuzzer's inputs to the parsers that this project has of its own. See scripts/fuzz.sh.
// A parser may refuse an input with an exception. What it accepts must survive being written.

#include "../samples/files/bmp.hpp"
#include "../samples/files/chunks.hpp"
#include "../samples/files/descriptions.hpp"
#include "../samples/files/exif.hpp"
#include "../samples/files/format.hpp"
#include "../samples/files/netpbm.hpp"

#include "api/storage.hpp"

#include <sstream>

namespace {

using namespace cv::ximgproc;

void require(bool holds, const char* what)
{
    if (holds)
        return;
    std::cerr << "broken: " << what << '\n';
    std::abort();
}

// The same tags always give the same bytes.
Bytes written(const Metadata& metadata)
{
    std::stringstream stream(Bytes("II*\0\0\0\0\0", 8));
    TiffStructure structure(stream);
    const uint64_t main = structure.append(writeInnerDirectories(structure, metadata)).offset;
    structure.setLink(structure.firstLink(), main);
    return stream.str();
}

Metadata directoriesOf(const Bytes& bytes)
{
    std::stringstream stream(bytes);
    TiffStructure structure(stream);
    Metadata metadata;
    std::set<std::string> leftOut;
    readDirectories(structure, structure.follow(structure.firstLink()), metadata, leftOut);
    return metadata;
}

void parseDescriptions(const Tags& tags)
{
    Document document;
    document.pages.resize(2);
    document.pages[0].metadata.tags = tags;
    pagesLieAlongOneAxis(document);
    checkAllPagesAreListed(document);
    dropDescriptionOfShape(document.pages[0], document.leftOut);
    require(!statesShape(stackDescription(document.pages[0])), "no description of a shape is left");
}

// An EXIF block has the structure of a TIFF file.
void parseExif(const Bytes& bytes)
{
    const Metadata metadata = directoriesOf(bytes);
    const Bytes copy = written(metadata);
    require(written(directoriesOf(copy)) == copy, "tags survive a copy");

    Page page = plainPage(cv::Mat::zeros(2, 3, CV_8U));
    std::set<std::string> leftOut;
    adoptExif(bytes, page.metadata);
    page.metadata.resolution = exifResolution(page.metadata.exif);
    updateExif(page, leftOut);
    unpackExif(page.metadata, leftOut);
    packExif(page.metadata);
    parseDescriptions(metadata.tags);
}

// Any other file, and the EXIF within it.
void parseContainer(const Bytes& bytes)
{
    std::set<std::string> leftOut;
    for (const Chunks& chunks :
         {pngChunks(bytes), riffChunks(bytesAfter(bytes, 12)), jp2Boxes(bytes)})
        for (const Chunk& chunk : chunks.list)
            require(contains(chunk.whole, chunk.data) && !nameOfChunk(chunk.name).empty(),
                    "a chunk holds its data");
    const NetpbmHeader header(bytes);
    require(header.whiteAt + header.white.size() <= bytes.size(), "white lies within the file");
    if (startsWith(bytes, "BM"))
    {
        const Bmp bmp(bytes);
        bmp.hasMetadata();
        if (bmp.hasFields())
            bmp.pixels(PixelLimit(1 << 20), leftOut);
    }
    if (const size_t at = std::min(bytes.find("II*"), bytes.find(Bytes("MM\0*", 4)));
        at != Bytes::npos)
        parseExif(bytes.substr(at));
}

void writeWord(cv::FileStorage& storage, const std::string& word)
{
    char* rest = nullptr;
    const double number = std::strtod(word.c_str(), &rest);
    if (*rest != '\0' || !std::isfinite(number))
        storage << word;
    else if (!contains(word, ".") && std::abs(number) <= INT_MAX)
        storage << static_cast<int>(number);
    else
        storage << number;
}

// The syntax of YAML is OpenCV's to parse. Each line of the input becomes one well-formed entry.
std::string wellFormed(const Bytes& bytes)
{
    cv::FileStorage storage(".yml", cv::FileStorage::WRITE | cv::FileStorage::MEMORY);
    std::istringstream lines(bytes);
    for (std::string line, name, word; std::getline(lines, line);)
    {
        const bool isList = contains(line, "["), isMap = contains(line, "{");
        std::replace_if(
            line.begin(), line.end(),
            [](uchar c) { return std::isalnum(c) == 0 && c != '.' && c != '+' && c != '-'; }, ' ');
        std::istringstream words(line);
        if (!(words >> name) ||
            !std::all_of(name.begin(), name.end(), [](uchar c) { return std::isalpha(c) != 0; }))
            continue;
        if (isMap)
            storage << name << "{"
                    << "}";
        else if (isList)
        {
            for (storage << name << "["; words >> word;)
                writeWord(storage, word);
            storage << "]";
        }
        else if (words >> word)
            writeWord(storage << name, word);
    }
    return storage.releaseAndGetString();
}

std::string savedAgain(const std::string& text)
{
    const cv::FileStorage from(text, cv::FileStorage::READ | cv::FileStorage::MEMORY);
    cv::FileStorage to(".yml", cv::FileStorage::WRITE | cv::FileStorage::MEMORY);
    const cv::Ptr<FastBilateralFilter> filter = createFastBilateralFilter(0, 1, 1);
    fbf::readSettings(from.root(), *filter);
    fbf::writeSettings(to, *filter);
    return to.releaseAndGetString();
}

void parseSettings(const Bytes& bytes)
{
    const std::string saved = savedAgain(wellFormed(bytes));
    try
    {
        require(savedAgain(saved) == saved, "settings survive a copy");
    }
    catch (const cv::Exception& error)
    {
        require(false, error.what());
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    const Bytes bytes = bytesAt(data, size);
    const auto parse = isTiff(bytes)                ? parseExif
                       : startsWith(bytes, "%YAML") ? parseSettings
                                                    : parseContainer;
    try
    {
        parse(bytes);
    }
    catch (const std::runtime_error&)
    {
        return 0;
    }
    catch (const cv::Exception&)
    {
        return 0;
    }
    return 0;
}
