//go:build !mpi

package mpi

// Join returns [ErrAbsent].
func Join() (World, error) { return nil, ErrAbsent }
