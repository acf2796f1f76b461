//go:build mpi

package mpi

/*
#cgo !ompi,!mpich,!mpicc pkg-config: mpi
#cgo ompi pkg-config: ompi
#cgo mpich pkg-config: mpich

// The build cache sees these flags, and not the names above.
#cgo ompi CFLAGS: -DBUILT_FOR_OMPI
#cgo mpich CFLAGS: -DBUILT_FOR_MPICH
#cgo mpicc CFLAGS: -DBUILT_FOR_MPICC

// The types and constants of MPI differ between libraries, so none leaves this comment.

#include <fcntl.h>
#include <mpi.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

enum { BROADCAST, SEND, RECEIVE };
enum { DATA_TAG, ALARM_TAG };

static MPI_Request transfer;

// Go runs on small stacks, and needs every handler to use the alternate one.
static void move_handlers_to_signal_stack(void) {
	for (int number = 1; number < NSIG; number++) {
		struct sigaction action;
		if (sigaction(number, NULL, &action) == 0 && action.sa_handler != SIG_DFL &&
			action.sa_handler != SIG_IGN && !(action.sa_flags & SA_ONSTACK)) {
			action.sa_flags |= SA_ONSTACK;
			sigaction(number, &action, NULL);
		}
	}
}

static int join(int *index, int *size) {
	int level, code = MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level);
	if (code != MPI_SUCCESS) return code;
	move_handlers_to_signal_stack();
	MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
	MPI_Comm_rank(MPI_COMM_WORLD, index);
	return MPI_Comm_size(MPI_COMM_WORLD, size);
}

static int begin(int kind, int peer, void *data, int count) {
	switch (kind) {
	case BROADCAST: return MPI_Ibcast(data, count, MPI_BYTE, peer, MPI_COMM_WORLD, &transfer);
	case SEND:      return MPI_Isend(data, count, MPI_BYTE, peer, DATA_TAG, MPI_COMM_WORLD, &transfer);
	default:        return MPI_Irecv(data, count, MPI_BYTE, peer, DATA_TAG, MPI_COMM_WORLD, &transfer);
	}
}

// A transfer advances only while it is polled, and MPI_Wait would take a core
// from the workers. So this polls in short bursts, with a pause after each.
static int advance(int bursts, long pause_ns, int *done) {
	struct timespec pause = {0, pause_ns};
	while (bursts-- > 0) {
		for (int poll = 0; poll < 8; poll++) {
			int code = MPI_Test(&transfer, done, MPI_STATUS_IGNORE);
			if (code != MPI_SUCCESS || *done) return code;
		}
		nanosleep(&pause, NULL);
	}
	return MPI_SUCCESS;
}

static void raise_alarm(void *data, int count) {
	MPI_Send(data, count, MPI_BYTE, 0, ALARM_TAG, MPI_COMM_WORLD);
}

static int take_alarm(void *data, int room) {
	int came = 0, count = 0;
	MPI_Status status;
	MPI_Iprobe(MPI_ANY_SOURCE, ALARM_TAG, MPI_COMM_WORLD, &came, &status);
	if (came && MPI_Recv(data, room, MPI_BYTE, status.MPI_SOURCE, ALARM_TAG, MPI_COMM_WORLD, &status) == MPI_SUCCESS)
		MPI_Get_count(&status, MPI_BYTE, &count);
	return count;
}

// The cause has been told by now, and the library would add a line of its own.
static void abort_quietly(int code) {
	dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
	MPI_Abort(MPI_COMM_WORLD, code);
}
*/
import "C"

import (
	"errors"
	"strings"
	"time"
	"unsafe"
)

// Library names the MPI of this build. It needs no Join.
func Library() string {
	var text [C.MPI_MAX_LIBRARY_VERSION_STRING]C.char
	var length C.int
	C.MPI_Get_library_version(&text[0], &length)
	name := C.GoString(&text[0])
	if end := strings.IndexAny(name, ",\n"); end >= 0 {
		name = name[:end]
	}
	return strings.Join(strings.Fields(name), " ")
}

// The functions below are for the one thread that has called callJoin.

type kind C.int

const (
	broadcast = kind(C.BROADCAST)
	send      = kind(C.SEND)
	receive   = kind(C.RECEIVE)
)

func callJoin() (index, size int, err error) {
	var i, n C.int
	err = explain(C.join(&i, &n))
	return int(i), int(n), err
}

// callBegin starts the one transfer that can be under way. The data must stay pinned until it is done.
func callBegin(k kind, peer int, data []byte) error {
	return explain(C.begin(C.int(k), C.int(peer), unsafe.Pointer(&data[0]), C.int(len(data))))
}

func callAdvance(bursts int, pause time.Duration) (bool, error) {
	var done C.int
	err := explain(C.advance(C.int(bursts), C.long(pause), &done))
	return done != 0, err
}

func callRaise(alarm []byte) { C.raise_alarm(unsafe.Pointer(&alarm[0]), C.int(len(alarm))) }

func callTakeAlarm(room []byte) []byte {
	return room[:C.take_alarm(unsafe.Pointer(&room[0]), C.int(len(room)))]
}

func callLeave() { C.MPI_Finalize() }

func callAbort(code int) { C.abort_quietly(C.int(code)) }

func explain(code C.int) error {
	if code == C.MPI_SUCCESS {
		return nil
	}
	var text [C.MPI_MAX_ERROR_STRING]C.char
	var length C.int
	C.MPI_Error_string(code, &text[0], &length)
	return errors.New("MPI: " + C.GoStringN(&text[0], length))
}
