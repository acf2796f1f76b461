// Package mpi binds the few calls of MPI that the command needs. Only the build
// tag mpi brings in cgo and the library; docs/cluster.md says how it is found.
package mpi

import (
	"errors"
	"os"
	"strconv"

	"github.com/pluqpar/pluqpar/pluq/cluster"
)

// ErrAbsent is the error of [Join] in a build without the tag.
var ErrAbsent = errors.New("this pluqpar was built without MPI")

// A World is all the processes that were launched together. After a call has
// failed or been cancelled, only Raise and Abort are of any use.
type World interface {
	cluster.Group

	// Raise sends a short alarm to the first process, whatever either is doing.
	// There the first of them all comes out of Alarms.
	Raise(alarm []byte)
	Alarms() <-chan []byte

	// Leave ends the use of MPI. All processes call it, with no message under way.
	Leave()

	// Abort has the launcher end every process, with an exit code. After Leave it does nothing.
	Abort(code int)
}

// launchers has the variables in which they give the index of a process and the
// size of its job: Open MPI's mpirun, MPICH's and srun --mpi=pmi2, and srun --mpi=pmix.
var launchers = [][2]string{
	{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
	{"PMI_RANK", "PMI_SIZE"},
	{"PMIX_RANK", "SLURM_STEP_NUM_TASKS"},
}

// Launched returns what a launcher of MPI has said, or zeros without one.
func Launched() (index, size int) {
	for _, names := range launchers {
		index, indexErr := strconv.Atoi(os.Getenv(names[0]))
		size, sizeErr := strconv.Atoi(os.Getenv(names[1]))
		if indexErr == nil && sizeErr == nil {
			return index, size
		}
	}
	return 0, 0
}
