//go:build !amd64 || purego

package kernel

import "github.com/pluqpar/pluqpar/tiles/internal/modular"

func addSmallBlocks(*Kernel, modular.Modulus) {}
