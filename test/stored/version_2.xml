<?xml version="1.0"?>
<opencv_storage>
<FastBilateralFilter>
  <version>2</version>
  <diameter>7</diameter>
  <sigmaColor>3.0000000000000004e-01</sigmaColor>
  <sigmaSpace>3.3333333333333331e-01</sigmaSpace>
  <borderType>19</borderType>
  <method>3</method>
  <kernelFit>4</kernelFit>
  <blur>4</blur>
  <colorDistance>1</colorDistance>
  <tolerance>1.0000000000000001e-05</tolerance>
  <order>12</order>
  <exactDistances>
    0. 2.5000000000000000e+00 "3000000000"</exactDistances>
  <rangeTable>
    2. 1. 1.0000000000000001e-01</rangeTable>
  <rangeKernel>2</rangeKernel>
  <sampling>1</sampling>
  <sampleCount>99</sampleCount>
  <adaptiveSampling>0</adaptiveSampling>
  <seed>-2147483647</seed>
  <missingValue>"-inf"</missingValue>
  <fillMissing>1</fillMissing>
  <windowShape>1</windowShape></FastBilateralFilter>
</opencv_storage>
