// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PYTHON_ARGUMENTS_HPP
#define OPENCV_FASTBILATERAL_PYTHON_ARGUMENTS_HPP

// Matches the arguments of a call to its parameters. When pybind11 fails at that, it prints every
// argument, images too, and does not say which one is wrong.

#include "exit.hpp"

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <functional>
#include <string>
#include <tuple>
#include <vector>

namespace cv::ximgproc::python {

namespace py = pybind11;

struct Parameter
{
    std::string name;
    py::object fallback = {}; // null if the argument is required
};

struct Signature
{
    std::string name;
    std::vector<Parameter> parameters;
    const char* doc;
};

inline std::string typeName(py::handle object)
{
    return py::str(py::type::of(object).attr("__name__"));
}

// A short value as it is written, and anything else by its type.
inline std::string describeValue(py::handle value)
{
    constexpr size_t kLongest = 40;
    if (value.is_none() || py::isinstance<py::str>(value) || py::isinstance<py::int_>(value) ||
        py::isinstance<py::float_>(value))
        if (std::string text = py::repr(value); text.size() <= kLongest)
            return text;
    return "of type " + typeName(value);
}

// One value for each parameter.
inline std::vector<py::object> matchArguments(const Signature& signature, const py::args& args,
                                              const py::kwargs& kwargs)
{
    const std::vector<Parameter>& parameters = signature.parameters;
    const auto mistake = [&](const std::string& what) {
        return py::type_error(signature.name + "() " + what);
    };
    if (args.size() > parameters.size())
        throw mistake("takes at most " + std::to_string(parameters.size()) + " arguments, not " +
                      std::to_string(args.size()));

    std::vector<py::object> values(parameters.size());
    for (size_t i = 0; i < args.size(); ++i)
        values[i] = args[i];
    for (const auto& [key, value] : kwargs)
    {
        const std::string name = py::str(key);
        const auto found = std::find_if(parameters.begin(), parameters.end(),
                                        [&](const Parameter& each) { return each.name == name; });
        if (found == parameters.end())
            throw mistake("has no argument '" + name + "'");
        py::object& slot = values[found - parameters.begin()];
        if (slot)
            throw mistake("got the argument '" + name + "' twice");
        slot = py::reinterpret_borrow<py::object>(value);
    }
    for (size_t i = 0; i < values.size(); ++i)
    {
        if (!values[i])
            values[i] = parameters[i].fallback;
        if (!values[i])
            throw mistake("is missing the argument '" + parameters[i].name + "'");
    }
    return values;
}

template <typename Value>
const char* acceptedFor(const Parameter& parameter)
{
    if (std::is_same_v<Value, int>)
        return parameter.name == "borderType" ? "one of the BORDER_* constants"
                                              : "a 32-bit integer";
    if (std::is_same_v<Value, double>)
        return "a number";
    if (std::is_same_v<Value, bool>)
        return "True or False";
    return std::is_same_v<Value, std::vector<double>> ? "a sequence of numbers"
                                                      : "an object of the method's class";
}

template <typename Argument>
decltype(auto) convertArgument(const py::object& value, const Parameter& parameter)
{
    // Only `self` is not copied.
    using Value = std::decay_t<Argument>;
    using Result = std::conditional_t<std::is_same_v<Argument, Value&>, Argument, Value>;
    try
    {
        return value.cast<Result>();
    }
    catch (const py::builtin_exception&)
    {
        throw py::type_error("incompatible argument: " + parameter.name + " is " +
                             describeValue(value) + ", but must be " +
                             acceptedFor<Value>(parameter));
    }
}

template <typename Result, typename... Arguments, size_t... Index>
Result callWith(const std::function<Result(Arguments...)>& function, const Signature& signature,
                const std::vector<py::object>& values, std::index_sequence<Index...>)
{
    // Braces convert from left to right, so the first wrong argument is the one that is named.
    const std::tuple<decltype(convertArgument<Arguments>({}, {}))...> converted{
        convertArgument<Arguments>(values.at(Index), signature.parameters.at(Index))...};
    return std::apply(function, converted);
}

// The function as one of (*args, **kwargs).
template <typename Result, typename... Arguments>
auto withSignature(const std::function<Result(Arguments...)>& function, const Signature& signature)
{
    return [function, signature](const py::args& args, const py::kwargs& kwargs) {
        const OpenCall open;
        return callWith(function, signature, matchArguments(signature, args, kwargs),
                        std::index_sequence_for<Arguments...>());
    };
}

} // namespace cv::ximgproc::python

#endif
