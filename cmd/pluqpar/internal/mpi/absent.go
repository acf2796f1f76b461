//go:build !mpi

package mpi

// Join returns [ErrAbsent].
func Join() (World, error) { return nil, ErrAbsent }

// Library names the MPI of this build, which has none.
func Library() string { return "" }
