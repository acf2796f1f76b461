//go:build !amd64 || purego

package gf2

var vectorKernels []*kernel
