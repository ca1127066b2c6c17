// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The pip package, with the names, keywords, defaults and results of the generated cv2 bindings.

#include "filtering.hpp"

#include <pybind11/stl.h>

#include <map>

namespace cv::ximgproc::python {
namespace {

// kConstants and kDocstrings, which describe.py takes from the public header.
#include "description.hpp"

// cv2 returns a list of numbers as an array or, if it is empty, as a tuple.
template <std::vector<double> (FastBilateralFilter::*Getter)() const>
py::object numbers(const FastBilateralFilter& self)
{
    const std::vector<double> values = (self.*Getter)();
    if (values.empty())
        return py::tuple();
    return py::array_t<double>(static_cast<py::ssize_t>(values.size()), values.data());
}

PyObject* pythonError(int code)
{
    switch (code)
    {
    case Error::StsNoMem:
        return PyExc_MemoryError;
    case Error::StsAssert:
    case Error::StsInternal:
        return PyExc_RuntimeError;
    default:
        return PyExc_ValueError;
    }
}

void translateException(std::exception_ptr failure)
{
    try
    {
        std::rethrow_exception(std::move(failure));
    }
    catch (const Exception& exception)
    {
        PyErr_SetString(pythonError(exception.code), exception.err.c_str());
    }
}

// A module or class whose functions get their docstrings from the public header.
template <typename Scope>
struct Documented
{
    Scope scope;
    std::string prefix;

    template <typename Function, typename... Extras>
    Documented& def(const std::string& name, Function function, const Extras&... extras)
    {
        scope.def(name.c_str(), function, extras..., kDocstrings.at(prefix + name));
        return *this;
    }

    // Left to itself, pybind11 aborts under the first two protocols of pickle.
    Documented& refusePickling()
    {
        scope.def("__reduce__", [](py::handle self) {
            throw py::type_error("cannot pickle or copy a " + typeName(self) +
                                 "; make another from its filter");
        });
        return *this;
    }

    template <typename Setter, typename Getter>
    Documented& setting(const std::string& name, const char* keyword, Setter setter, Getter getter)
    {
        return def("set" + name, setter, py::arg(keyword)).def("get" + name, getter);
    }
};

template <typename Class>
auto bindClass(const py::module_& package, const char* name)
{
    using Bound = py::class_<Class, std::shared_ptr<Class>>;
    return Documented<Bound>{Bound(package, name, kDocstrings.at(name)), std::string(name) + "."};
}

void bindKernelFit(const py::module_& package)
{
    using Fit = RangeKernelFit;
    bindClass<Fit>(package, "RangeKernelFit")
        .refusePickling()
        .def("getOrder", &Fit::getOrder)
        .def("getPeriod", &Fit::getPeriod)
        .def("getCoefficients",
             [](const Fit& self) { return toArray(self.getCoefficients().clone()); })
        .def("getMaxError", &Fit::getMaxError)
        .def("getSquaredError", &Fit::getSquaredError)
        .def("getPixelErrorBound", &Fit::getPixelErrorBound, "sigmaSpace"_a)
        .def("evaluate", &Fit::evaluate, "distance"_a);
}

void bindStream(const py::module_& package)
{
    bindClass<Stream>(package, "FastBilateralStream")
        .refusePickling()
        .def("push", &Stream::push, "frame"_a, "dst"_a = py::none(), "joint"_a = py::none())
        .def("flush", &Stream::flush, "dst"_a = py::none())
        .def("getDelay", &Stream::getDelay);
}

// pybind11 knows std::shared_ptr, but not the Ptr that derives from it.
std::shared_ptr<FastBilateralFilter> createFilter(int d, double sigmaColor, double sigmaSpace)
{
    return createFastBilateralFilter(d, sigmaColor, sigmaSpace);
}

std::shared_ptr<Stream> createStream(const FastBilateralFilter& self, double sigmaTime)
{
    return std::make_shared<Stream>(self.createStream(sigmaTime));
}

std::shared_ptr<RangeKernelFit> fitKernel(const FastBilateralFilter& self, double range,
                                          bool integerValues)
{
    return withoutGil([&] { return self.fitKernel(range, integerValues); });
}

// A pickle holds the text that Algorithm::write gives, which has the version of its format.
py::tuple reduce(const FastBilateralFilter& self)
{
    FileStorage storage(".yml", FileStorage::WRITE | FileStorage::MEMORY);
    self.write(storage);
    return py::make_tuple(
        py::module_::import("fastbilateral").attr("createFastBilateralFilter"),
        py::make_tuple(self.getDiameter(), self.getSigmaColor(), self.getSigmaSpace()),
        storage.releaseAndGetString());
}

void setState(FastBilateralFilter& self, const std::string& text)
{
    const FileStorage storage(text, FileStorage::READ | FileStorage::MEMORY);
    self.read(storage.root());
}

void bindFilter(const py::module_& package)
{
    using F = FastBilateralFilter;
    auto bound = bindClass<F>(package, "FastBilateralFilter");
    bound.scope.def("__reduce__", reduce);
    // Under this name, def would make a constructor, which does nothing to an object that exists.
    bound.scope.attr("__setstate__") = py::cpp_function(setState, py::is_method(bound.scope));
    bound.def("filter", filter, "src"_a, "dst"_a = py::none(), "joint"_a = py::none())
        .def("filterMasked", filterMasked, "src"_a, "mask"_a, "dst"_a = py::none(),
             "joint"_a = py::none())
        .def("filterSequence", filterSequence, "frames"_a, "sigmaTime"_a, "dst"_a = py::none(),
             "joints"_a = py::none())
        .def("createStream", createStream, "sigmaTime"_a)
        .def("fitKernel", fitKernel, "range"_a = 255, "integerValues"_a = true)
        .setting("Diameter", "d", &F::setDiameter, &F::getDiameter)
        .setting("SigmaColor", "sigmaColor", &F::setSigmaColor, &F::getSigmaColor)
        .setting("SigmaSpace", "sigmaSpace", &F::setSigmaSpace, &F::getSigmaSpace)
        .setting("BorderType", "borderType", &F::setBorderType, &F::getBorderType)
        .setting("Method", "method", &F::setMethod, &F::getMethod)
        .setting("KernelFit", "kernelFit", &F::setKernelFit, &F::getKernelFit)
        .setting("Blur", "blur", &F::setBlur, &F::getBlur)
        .setting("ColorDistance", "colorDistance", &F::setColorDistance, &F::getColorDistance)
        .setting("Tolerance", "tolerance", &F::setTolerance, &F::getTolerance)
        .setting("Order", "order", &F::setOrder, &F::getOrder)
        .setting("ExactDistances", "distances", &F::setExactDistances,
                 numbers<&F::getExactDistances>)
        .setting("RangeKernel", "rangeKernel", &F::setRangeKernel, &F::getRangeKernel)
        .setting("RangeTable", "table", &F::setRangeTable, numbers<&F::getRangeTable>)
        .setting("Sampling", "sampling", &F::setSampling, &F::getSampling)
        .setting("SampleCount", "sampleCount", &F::setSampleCount, &F::getSampleCount)
        .setting("AdaptiveSampling", "adaptive", &F::setAdaptiveSampling, &F::getAdaptiveSampling)
        .setting("Seed", "seed", &F::setSeed, &F::getSeed)
        .setting("MissingValue", "value", &F::setMissingValue, &F::getMissingValue)
        .setting("FillMissing", "fill", &F::setFillMissing, &F::getFillMissing)
        .setting("WindowShape", "shape", &F::setWindowShape, &F::getWindowShape);
}

void bindFunctions(const py::module_& package)
{
    const py::arg_v dst = "dst"_a = py::none();
    const py::arg_v borderType = "borderType"_a = int{BORDER_DEFAULT};
    Documented<py::module_>{package, ""}
        .def("fastBilateralFilter", bilateral, "src"_a, "d"_a, "sigmaColor"_a, "sigmaSpace"_a, dst,
             borderType)
        .def("fastJointBilateralFilter", jointBilateral, "joint"_a, "src"_a, "d"_a, "sigmaColor"_a,
             "sigmaSpace"_a, dst, borderType)
        .def("fastJointBilateralUpsample", upsample, "joint"_a, "src"_a, "sigmaColor"_a,
             "sigmaSpace"_a, dst, borderType)
        .def("createFastBilateralFilter", createFilter, "d"_a, "sigmaColor"_a, "sigmaSpace"_a)
        .def("fastBilateralOverlap", fastBilateralOverlap, "d"_a, "sigmaSpace"_a)
        .def("setNumThreads", setNumThreads, "nthreads"_a)
        .def("getNumThreads", getNumThreads);
}

void bindPackage(py::module_& package)
{
    py::options options;
    options.disable_function_signatures();
    py::register_local_exception_translator(translateException);
    watchProcess();

    package.doc() = "Fast bilateral filtering of numpy arrays. Start with fastBilateralFilter.";
    package.attr("__version__") = FBF_VERSION;
    for (const auto& [name, value] : kConstants)
        package.attr(name.c_str()) = value;
    bindKernelFit(package);
    bindStream(package);
    bindFilter(package);
    bindFunctions(package);
}

} // namespace
} // namespace cv::ximgproc::python

PYBIND11_MODULE(fastbilateral, package)
{
    cv::ximgproc::python::bindPackage(package);
}
