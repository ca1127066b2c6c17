// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The pip package's extension, with the names, keywords, defaults and results of the cv2 bindings.

#include "batch.hpp"
#include "filtering.hpp"
#include "sequences.hpp"

#include <array>
#include <map>

namespace cv::ximgproc::python {
namespace {

// Where programs and pickles find every name.
constexpr const char* kPackage = "fastbilateral";

using Signatures = std::map<std::string, Signature>;

// kConstants and signatures(), which describe.py takes from the public header.
#include "description.hpp"

template <typename Value>
py::object toPython(Value value)
{
    return py::cast(value);
}

// cv2 returns a list of numbers as an array or, if it is empty, as a tuple.
py::object toPython(const std::vector<double>& values)
{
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

// A class whose methods get their parameters and docstrings from the public header.
template <typename Class>
class BoundClass
{
public:
    BoundClass(const py::module_& extension, const Signatures& described, const char* name)
        : described_(described), name_(name), type_(extension, name, described.at(name).doc)
    {
        type_.attr("__module__") = kPackage;
    }

    template <typename Function>
    BoundClass& def(const std::string& name, Function function)
    {
        const Signature& signature = described_.at(name_ + "." + name);
        type_.def(name.c_str(), withSignature(std::function(std::move(function)), signature),
                  signature.doc);
        return *this;
    }

    template <typename Result, typename... Arguments>
    BoundClass& def(const std::string& name, Result (Class::*method)(Arguments...) const)
    {
        return def(name, std::function<Result(Class&, Arguments...)>(method));
    }

    template <typename Result, typename... Arguments>
    BoundClass& def(const std::string& name, Result (Class::*method)(Arguments...))
    {
        return def(name, std::function<Result(Class&, Arguments...)>(method));
    }

    template <typename Value, typename Result>
    BoundClass& setting(const std::string& name, void (FastBilateralFilter::*set)(Value),
                        Result (FastBilateralFilter::*get)() const)
    {
        def("set" + name, [set](SharedFilter& self, Value value) {
            self.change([&](FastBilateralFilter& each) { (each.*set)(value); });
        });
        return def("get" + name,
                   [get](SharedFilter& self) { return toPython((*self.hold().*get)()); });
    }

    // Under a name such as __setstate__, def would make a constructor.
    template <typename Function>
    BoundClass& special(const char* name, Function function)
    {
        type_.attr(name) = py::cpp_function(function, py::is_method(type_));
        return *this;
    }

    // Left to itself, pybind11 aborts under the first two protocols of pickle.
    BoundClass& refusePickling()
    {
        return special("__reduce__", [](py::handle self) {
            throw py::type_error("cannot pickle or copy a " + typeName(self) +
                                 "; make another from its filter");
        });
    }

private:
    const Signatures& described_;
    std::string name_;
    py::class_<Class, std::shared_ptr<Class>> type_;
};

// pybind11's own functions are pickled as a call of eval. A plain built-in is pickled by its name.
template <auto Function>
void bindFunction(py::module_& extension, const Signatures& described, const char* name)
{
    const Signature& signature = described.at(name);
    static py::handle target;
    target = py::cpp_function(withSignature(std::function(Function), signature)).release();
    const PyCFunctionWithKeywords forward = [](PyObject*, PyObject* args, PyObject* kwargs) {
        return PyObject_Call(target.ptr(), args, kwargs);
    };
    static std::array<PyMethodDef, 2> definitions{};
    definitions[0] = {name, reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(forward)),
                      METH_VARARGS | METH_KEYWORDS, signature.doc};
    if (PyModule_AddFunctions(extension.ptr(), definitions.data()) != 0)
        throw py::error_already_set();
    extension.attr(name).attr("__module__") = kPackage;
}

void bindKernelFit(const py::module_& extension, const Signatures& described)
{
    using Fit = RangeKernelFit;
    BoundClass<Fit>(extension, described, "RangeKernelFit")
        .refusePickling()
        .def("getOrder", &Fit::getOrder)
        .def("getPeriod", &Fit::getPeriod)
        .def("getCoefficients", [](Fit& self) { return toArray(self.getCoefficients().clone()); })
        .def("getMaxError", &Fit::getMaxError)
        .def("getSquaredError", &Fit::getSquaredError)
        .def("getPixelErrorBound", &Fit::getPixelErrorBound)
        .def("evaluate", &Fit::evaluate);
}

void bindStream(const py::module_& extension, const Signatures& described)
{
    BoundClass<Stream>(extension, described, "FastBilateralStream")
        .refusePickling()
        .def("push", &Stream::push)
        .def("flush", &Stream::flush)
        .def("getDelay", &Stream::getDelay);
}

std::shared_ptr<SharedFilter> createFilter(int d, double sigmaColor, double sigmaSpace)
{
    return std::make_shared<SharedFilter>(d, sigmaColor, sigmaSpace);
}

std::shared_ptr<Stream> createStream(SharedFilter& self, double sigmaTime)
{
    return std::make_shared<Stream>(self.hold()->createStream(sigmaTime));
}

// pybind11 knows std::shared_ptr, but not the Ptr that derives from it.
std::shared_ptr<RangeKernelFit> fitKernel(SharedFilter& self, double range, bool integerValues)
{
    return withoutGil([&] { return self.hold()->fitKernel(range, integerValues); });
}

void clear(SharedFilter& self)
{
    self.change([](FastBilateralFilter& each) { each.clear(); });
}

// The state has every setting, so the arguments do not matter.
py::tuple reduce(const SharedFilter& self)
{
    return py::make_tuple(py::module_::import(kPackage).attr("createFastBilateralFilter"),
                          py::make_tuple(0, 0, 0), settingsText(*self.hold()));
}

void setState(SharedFilter& self, const std::string& text)
{
    self.change([&](FastBilateralFilter& each) { readSettingsText(each, text); });
}

void bindFilter(const py::module_& extension, const Signatures& described)
{
    using F = FastBilateralFilter;
    BoundClass<SharedFilter>(extension, described, "FastBilateralFilter")
        .special("__reduce__", reduce)
        .special("__setstate__", setState)
        .def("filter", filter<Axes::Assumed>)
        .def("filterMasked", filterMasked<Axes::Assumed>)
        .def("filterSequence", filterSequence<Axes::Assumed>)
        .def("createStream", createStream)
        .def("fitKernel", fitKernel)
        .def("clear", clear)
        .setting("Diameter", &F::setDiameter, &F::getDiameter)
        .setting("SigmaColor", &F::setSigmaColor, &F::getSigmaColor)
        .setting("SigmaSpace", &F::setSigmaSpace, &F::getSigmaSpace)
        .setting("BorderType", &F::setBorderType, &F::getBorderType)
        .setting("Method", &F::setMethod, &F::getMethod)
        .setting("KernelFit", &F::setKernelFit, &F::getKernelFit)
        .setting("Blur", &F::setBlur, &F::getBlur)
        .setting("ColorDistance", &F::setColorDistance, &F::getColorDistance)
        .setting("Tolerance", &F::setTolerance, &F::getTolerance)
        .setting("Order", &F::setOrder, &F::getOrder)
        .setting("ExactDistances", &F::setExactDistances, &F::getExactDistances)
        .setting("RangeKernel", &F::setRangeKernel, &F::getRangeKernel)
        .setting("RangeTable", &F::setRangeTable, &F::getRangeTable)
        .setting("Sampling", &F::setSampling, &F::getSampling)
        .setting("SampleCount", &F::setSampleCount, &F::getSampleCount)
        .setting("AdaptiveSampling", &F::setAdaptiveSampling, &F::getAdaptiveSampling)
        .setting("Seed", &F::setSeed, &F::getSeed)
        .setting("MissingValue", &F::setMissingValue, &F::getMissingValue)
        .setting("FillMissing", &F::setFillMissing, &F::getFillMissing)
        .setting("WindowShape", &F::setWindowShape, &F::getWindowShape);
}

void bindFunctions(py::module_& extension, const Signatures& described)
{
    bindFunction<bilateral>(extension, described, "fastBilateralFilter");
    bindFunction<jointBilateral>(extension, described, "fastJointBilateralFilter");
    bindFunction<rollingGuidance>(extension, described, "fastRollingGuidanceFilter");
    bindFunction<upsample>(extension, described, "fastJointBilateralUpsample");
    bindFunction<createFilter>(extension, described, "createFastBilateralFilter");
    bindFunction<fastBilateralOverlap>(extension, described, "fastBilateralOverlap");
    bindFunction<setNumThreads>(extension, described, "setNumThreads");
    bindFunction<getNumThreads>(extension, described, "getNumThreads");

    // For bilateral_filter, whose caller says where the channels are.
    const py::call_guard<OpenCall> open;
    extension.def("_filter", filter<Axes::Stated>, open);
    extension.def("_filterBatch", filterBatch, open);
    extension.def("_filterSequence", filterSequence<Axes::Stated>, open);
}

void bindExtension(py::module_& extension)
{
    py::options options;
    options.disable_function_signatures();
    py::register_local_exception_translator(translateException);
    watchProcess();

    extension.attr("__version__") = FBF_VERSION;
    for (const auto& [name, value] : kConstants)
        extension.attr(name.c_str()) = value;
    const Signatures described = signatures();
    bindKernelFit(extension, described);
    bindStream(extension, described);
    bindFilter(extension, described);
    bindFunctions(extension, described);
}

} // namespace
} // namespace cv::ximgproc::python

PYBIND11_MODULE(_native, extension)
{
    cv::ximgproc::python::bindExtension(extension);
}
