// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_COMMAND_LINE_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_COMMAND_LINE_HPP

// What the samples share to read their arguments. Unlike cv::CommandLineParser, it refuses a misspelt
// option and a number such as 1,5.

#include <opencv2/core.hpp>

#include <algorithm>
#include <iostream>
#include <locale>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

class CommandLine
{
public:
    static constexpr size_t kAnyCount = SIZE_MAX;

    // The options that are accepted are those that `usage` shows.
    CommandLine(const std::vector<std::string>& arguments, const std::string& usage,
                size_t fileCount)
    {
        bool onlyFiles = false;
        for (auto next = arguments.begin(); next != arguments.end();)
        {
            std::string argument = *next++;
            if (onlyFiles || argument.size() < 2 || argument[0] != '-')
                files_.push_back(unlessStream(argument));
            else if (argument == "--")
                onlyFiles = true;
            else
            {
                // A value may be the next argument, even a negative number, but no option is one.
                if (takesValue(argument, usage) && next != arguments.end() &&
                    next->rfind("--", 0) != 0)
                    argument += "=" + *next++;
                addOption(argument, usage);
            }
        }
        if (fileCount != kAnyCount)
            expectFiles(fileCount);
    }

    void expectFiles(size_t count) const
    {
        if (files_.size() != count)
            throw std::runtime_error(cv::format("expected %zu file name(s) but got %zu; see --help",
                                                count, files_.size()));
    }

    const std::vector<std::string>& files() const { return files_; }
    const std::string& file(size_t index) const { return files_[index]; }
    bool has(const std::string& name) const { return options_.count(name) > 0; }
    const std::string& text(const std::string& name) const { return options_.at(name); }

    template <typename Number>
    Number number(const std::string& name, Number otherwise) const
    {
        if (!has(name))
            return otherwise;
        std::istringstream stream(text(name));
        stream.imbue(std::locale::classic());
        Number value{};
        if (!(stream >> value) || !stream.eof())
            refuse(name, std::is_integral_v<Number> ? "a whole number" : "a number such as 1.5");
        return value;
    }

    template <typename Number>
    Number positive(const std::string& name, Number otherwise) const
    {
        const Number value = number(name, otherwise);
        if (has(name) && value <= 0)
            refuse(name, "positive");
        return value;
    }

    template <typename Number>
    Number notNegative(const std::string& name, Number otherwise) const
    {
        const Number value = number(name, otherwise);
        if (has(name) && value < 0)
            refuse(name, "zero or more");
        return value;
    }

    // The value that belongs to the given word, or else the first.
    int choice(const std::string& name,
               const std::vector<std::pair<std::string, int>>& choices) const
    {
        std::string words;
        for (const auto& [word, value] : choices)
        {
            if (!has(name) || text(name) == word)
                return value;
            words += (words.empty() ? "one of " : ", ") + word;
        }
        refuse(name, words);
    }

private:
    static bool takesValue(const std::string& name, const std::string& usage)
    {
        return usage.find("\n  " + name + "=") != std::string::npos;
    }

    static std::string unlessStream(const std::string& word)
    {
        if (word == "-")
            throw std::runtime_error(
                "'-' for standard input or output is not supported; name a file");
        return word;
    }

    void addOption(const std::string& argument, const std::string& usage)
    {
        const size_t equals = argument.find('=');
        const std::string name = argument.substr(0, equals);
        const bool needsValue = takesValue(name, usage);
        if (!needsValue && usage.find("\n  " + name + " ") == std::string::npos)
            throw std::runtime_error("unknown option " + name + "; see --help");
        if (needsValue != (equals != std::string::npos))
            throw std::runtime_error(
                name + (needsValue ? " needs a value, as in " + name + "=..." : " takes no value"));
        options_[name] = needsValue ? unlessStream(argument.substr(equals + 1)) : "";
    }

    [[noreturn]] void refuse(const std::string& name, const std::string& accepted) const
    {
        throw std::runtime_error(name + " is '" + text(name) + "', but must be " + accepted);
    }

    std::vector<std::string> files_;
    std::map<std::string, std::string> options_;
};

// Returns whether `work` succeeds. If not, prints one line that says why.
template <typename Work>
bool succeeds(Work work)
{
    std::string message;
    try
    {
        work();
        return true;
    }
    catch (const cv::Exception& error)
    {
        message = error.err;
    }
    catch (const std::exception& error)
    {
        message = error.what();
    }
    std::replace(message.begin(), message.end(), '\n', ' ');
    std::cerr << "error: " << message << '\n';
    return false;
}

// The whole of a sample's main: --help, and one line for any failure.
template <typename Sample>
int runSample(int argc, char** argv, const char* usage, size_t fileCount, Sample sample)
{
    const auto run = [&] {
        const std::vector<std::string> arguments(argv + 1, argv + argc);
        if (std::count(arguments.begin(), arguments.end(), "--help") +
                std::count(arguments.begin(), arguments.end(), "-h") >
            0)
            std::cout << usage;
        else
            sample(CommandLine(arguments, usage, fileCount));
    };
    return succeeds(run) ? 0 : 1;
}

#endif
