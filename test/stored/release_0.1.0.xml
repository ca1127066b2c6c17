<?xml version="1.0"?>
<opencv_storage>
<FastBilateralFilter>
  </FastBilateralFilter>
</opencv_storage>
