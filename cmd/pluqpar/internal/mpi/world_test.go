//go:build mpi

package mpi_test

import (
	"context"
	"encoding/binary"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/mpi"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/mpi/mpitest"
)

const longMessage = 1<<31 + 1<<20

// The test binary is also the program that the launcher starts.
func TestMain(m *testing.M) {
	if _, size := mpi.Launched(); size < 2 {
		os.Exit(m.Run())
	}
	if err := exchange(context.Background()); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// exchange broadcasts one long message and sends another back. Every word differs from the others.
func exchange(ctx context.Context) error {
	world, err := mpi.Join()
	if err != nil {
		return err
	}
	data := make([]byte, longMessage)
	for from, key := range []uint64{0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9} {
		sending := world.Index() == from
		for at := 0; sending && at < len(data); at += 8 {
			binary.LittleEndian.PutUint64(data[at:], uint64(at+1)*key)
		}
		switch {
		case from == 0:
			err = world.Broadcast(ctx, from, data)
		case sending:
			err = world.Send(ctx, 0, data)
		default:
			err = world.Receive(ctx, from, data)
		}
		if err != nil {
			return err
		}
		if sending {
			continue
		}
		for at := 0; at < len(data); at += 8 {
			if binary.LittleEndian.Uint64(data[at:]) != uint64(at+1)*key {
				return fmt.Errorf("the message from %d is wrong at byte %d", from, at)
			}
		}
		fmt.Printf("%d bytes came from %d\n", len(data), from)
	}
	world.Leave()
	return nil
}

func TestAMessageAbove2GiBArrivesWhole(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes 4 GiB of memory")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	output, err := mpitest.Command(ctx, "-n", "2", os.Args[0]).CombinedOutput()
	for from := range 2 {
		if err != nil || !strings.Contains(string(output), fmt.Sprintf("%d bytes came from %d", longMessage, from)) {
			t.Fatalf("%v\n%s", err, output)
		}
	}
}
