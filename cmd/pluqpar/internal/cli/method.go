package cli

// A Method is a way to hold a matrix, by its name in --method and in JSON.
type Method string

// The methods. MethodAuto leaves the choice to the input.
const (
	MethodAuto   Method = ""
	MethodDense  Method = "dense"
	MethodSparse Method = "sparse"
	MethodStream Method = "stream"

	MethodCluster Method = "cluster" // comes from mpirun, and not from the flag
)

var methodChoices = []Choice[Method]{{"auto", MethodAuto}, {"dense", MethodDense}, {"sparse", MethodSparse}, {"stream", MethodStream}}
