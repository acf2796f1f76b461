package peer

import "embed"

// sources holds the drivers. Each file opens with its arguments and what it prints.
//
//go:embed drivers
var sources embed.FS

// A Library is a peer as it is installed.
type Library struct {
	Name     string
	Packages string   // Debian's names for what provides it
	Prefix   string   // the environment variable that may name a folder with its include and lib
	Link     []string // the linker's flags
}

var (
	ffpack = Library{"FFLAS-FFPACK", "fflas-ffpack libgivaro-dev libopenblas-dev", "FFPACK_PREFIX",
		[]string{"-fopenmp", "-lopenblas", "-lgivaro", "-lgmpxx", "-lgmp"}}
	flint  = Library{"FLINT", "libflint-dev", "FLINT_PREFIX", []string{"-lflint", "-lgmp"}}
	flint3 = Library{"FLINT 3", "libflint-dev, from Debian 13 on", "FLINT3_PREFIX", flint.Link}
	ntl    = Library{"NTL", "libntl-dev", "NTL_PREFIX", []string{"-lntl", "-lgmp"}}
	m4ri   = Library{"M4RI", "libm4ri-dev", "M4RI_PREFIX", []string{"-lm4ri"}}
	tbb    = Library{"oneTBB", "libtbb-dev", "TBB_PREFIX", []string{"-ltbb"}}
)

// A Driver is a small C++ program that times a library.
type Driver struct {
	Name    string
	Source  string // a file of the folder drivers
	Library Library
	Flags   []string // the compiler's
}

// The drivers.
var (
	FFPACKFloat  = ffpackOver("f32", "float")
	FFPACKDouble = ffpackOver("f64", "double")
	FFPACKInt64  = ffpackOver("i64", "int64_t")
	FLINT        = Driver{Name: "flint", Source: "flint.cpp", Library: flint}
	FLINT3       = Driver{Name: "flint3", Source: "flint.cpp", Library: flint3, Flags: []string{"-DLEAST_VERSION=3"}}
	Integers     = Driver{Name: "integers", Source: "integers.cpp", Library: flint}
	FLINTLoop    = Driver{Name: "batch", Source: "batch.cpp", Library: flint}
	NTL          = Driver{Name: "ntl", Source: "ntl.cpp", Library: ntl}
	M4RI         = Driver{Name: "m4ri", Source: "m4ri.cpp", Library: m4ri}
	TBB          = Driver{Name: "tbb", Source: "tbb.cpp", Library: tbb}
)

func ffpackOver(name, element string) Driver {
	return Driver{"ffpack-" + name, "ffpack.cpp", ffpack, []string{"-fopenmp", "-DFIELD=Givaro::ModularBalanced<" + element + ">"}}
}
