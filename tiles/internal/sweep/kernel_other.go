//go:build !amd64 || purego

package sweep

import (
	"github.com/pluqpar/pluqpar/tiles/internal/isa"
	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

func vectorKernel(modular.Modulus, isa.Set) (k kernel, ok bool) { return k, false }
