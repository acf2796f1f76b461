package main

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"time"

	"github.com/pluqpar/pluqpar/benchmarks/internal/peer"
)

// general are the drivers for a modulus of any size.
var general = []peer.Driver{peer.NTL, peer.FLINT3, peer.FLINT}

// leaders returns the drivers that come near the lead on a job. The others would only take time.
func leaders(j job) (drivers []peer.Driver) {
	switch width := bits.Len64(j.modulus); {
	case j.modulus == 2:
		drivers = []peer.Driver{peer.M4RI}
	case width <= 10:
		drivers = []peer.Driver{peer.FFPACKFloat}
	case width <= 13:
		drivers = []peer.Driver{peer.FFPACKFloat, peer.FFPACKDouble}
	case width <= 23:
		drivers = []peer.Driver{peer.FFPACKDouble}
	case width <= 27:
		drivers = []peer.Driver{peer.FFPACKDouble, peer.FFPACKInt64}
	case width <= 32:
		drivers = []peer.Driver{peer.FFPACKInt64}
	default:
		return general
	}
	if j.size <= 128 {
		drivers = append(drivers, peer.FLINT3, peer.FLINT)
	}
	return drivers
}

// A routine is one of a driver's ways to factor.
type routine struct {
	name string
	call peer.Call
}

// installedPeers returns the routines of the leaders or, if all of those are missing, of the general drivers.
func (c config) installedPeers(shop *peer.Workshop, j job, matrix string) (all []routine, _ error) {
	for _, drivers := range [][]peer.Driver{leaders(j), general} {
		for _, d := range drivers {
			path, err := shop.Build(c.heldToKernel(d))
			if err != nil {
				return nil, err
			}
			if path != "" {
				call := peer.Call{Program: path, Args: append(j.args(), strconv.Itoa(c.runsOf(j))), Stdin: matrix, Env: c.peerEnv()}
				all = append(all, routines(d, call, j.workers)...)
			}
		}
		if all != nil {
			break
		}
	}
	return all, nil
}

// heldToKernel compiles a driver without AVX-512 when pluqpar has none: FFLAS-FFPACK's integer kernels are in its headers.
func (c config) heldToKernel(d peer.Driver) peer.Driver {
	if c.kernel == "avx2" {
		d.Flags = slices.Concat(d.Flags, []string{"-mno-avx512f"})
	}
	return d
}

// peerEnv holds OpenBLAS to AVX2 when pluqpar is.
func (c config) peerEnv() []string {
	if c.kernel == "avx2" {
		return []string{"OPENBLAS_CORETYPE=Haswell"}
	}
	return nil
}

// routines lists those of a driver. FFLAS-FFPACK has three, and each leads somewhere.
func routines(d peer.Driver, call peer.Call, workers int) (all []routine) {
	if d.Source != peer.FFPACKFloat.Source {
		return []routine{{d.Name, call}}
	}
	modes := []string{"pluq", "ludivine"}
	if workers > 1 {
		modes = append(modes, "ppluq")
	}
	for _, mode := range modes {
		r := routine{d.Name + "/" + mode, call}
		r.call.Env = append([]string{"PEER_MODE=" + mode}, call.Env...)
		all = append(all, r)
	}
	return all
}

// race times the fastest of some routines. Its first round leaves behind those that
// are well off the lead, and does not wait for them to end.
func race(field []routine) peer.Timer {
	const nearLead, patience = 1.05, 1.25
	return func() (best peer.Reading, _ error) {
		var limit time.Duration
		times := map[string]float64{}
		for _, r := range field {
			r.call.Limit = limit
			start := time.Now()
			reading, err := r.call.Printed(r.name)()
			took := time.Since(start)
			if errors.Is(err, peer.ErrDeclined) || err != nil && limit > 0 && took >= limit {
				continue
			} else if err != nil {
				return best, err
			}
			if times[r.name] = reading.Time; best.Time == 0 || reading.Time < best.Time {
				best, limit = reading, max(time.Second, time.Duration(patience*float64(took)))
			}
		}
		if best.Time == 0 {
			return best, peer.ErrDeclined
		}
		field = slices.DeleteFunc(field, func(r routine) bool {
			seconds, ended := times[r.name]
			return !ended || seconds > max(nearLead*best.Time, min(2*best.Time, shortRun))
		})
		return best, nil
	}
}

// shortRun, in seconds, costs too little to be worth dropping on one noisy reading.
const shortRun = 0.3

// ownTimer reads a program of the user's.
func (c config) ownTimer(j job) peer.Timer {
	return func() (r peer.Reading, _ error) {
		result, err := peer.Call{Program: c.timer, Args: j.args(), Env: append(c.peerEnv(), "PEER_INPUT="+c.input)}.Run()
		if err != nil {
			return r, err
		}
		if _, err := fmt.Sscanf(result.FirstLine(), "%g %s", &r.Time, &r.Name); err != nil {
			return r, fmt.Errorf("%s printed %q, not \"SECONDS NAME\"", c.timer, result.Stdout)
		}
		return r, nil
	}
}
