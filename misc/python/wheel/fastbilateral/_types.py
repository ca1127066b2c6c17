"""The types in the package's signatures."""

from typing import Any, Protocol, Union

from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


class HasArrayInterface(Protocol):
    """Such as a PIL image."""

    @property
    def __array_interface__(self) -> Any: ...


class HasDLPack(Protocol):
    """Such as a numpy array or a torch tensor."""

    def __dlpack_device__(self) -> Any: ...


class HasDaskGraph(Protocol):
    """An array of Dask or xarray."""

    def __dask_graph__(self) -> Any: ...


class SimpleITKImage(Protocol):
    def GetPixelIDValue(self) -> Any: ...


ImageLike = Union[ArrayLike, HasArrayInterface, HasDLPack, HasDaskGraph, SimpleITKImage]
