package gf2

var vectorKernels []*kernel
