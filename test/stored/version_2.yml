%YAML:1.0
---
FastBilateralFilter:
   version: 2
   diameter: 7
   sigmaColor: 3.0000000000000004e-01
   sigmaSpace: 3.3333333333333331e-01
   borderType: 19
   method: 3
   kernelFit: 4
   blur: 4
   colorDistance: 1
   tolerance: 1.0000000000000001e-05
   order: 12
   exactDistances: [ 0., 2.5000000000000000e+00, "3000000000" ]
   rangeTable: [ 2., 1., 1.0000000000000001e-01 ]
   rangeKernel: 2
   sampling: 1
   sampleCount: 99
   adaptiveSampling: 0
   seed: -2147483647
   missingValue: "-inf"
   fillMissing: 1
   windowShape: 1
