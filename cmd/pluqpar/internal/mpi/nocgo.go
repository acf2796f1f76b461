//go:build mpi && !cgo

package mpi

// This does not compile, so that the compiler's one message names the cause.
const _ int = "the tag mpi needs a C compiler and CGO_ENABLED=1"
