%YAML:1.0
---
FastBilateralFilter:
   {}
