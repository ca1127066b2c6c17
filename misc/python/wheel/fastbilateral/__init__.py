"""A fast bilateral filter that promises its accuracy at every pixel.

fastBilateralFilter takes the arguments of cv2.bilateralFilter, and createFastBilateralFilter has
the other options. bilateral_filter follows SciPy and scikit-image, and takes batches, volumes and
the arrays of other libraries. The help of each states the promise.
"""

from ._any_array import bilateral_filter as bilateral_filter
from ._native import *  # noqa: F403
from ._native import __version__ as __version__

bilateral_filter.__module__ = __name__
