package main

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"github.com/pluqpar/pluqpar/benchmarks/internal/peer"
)

// general are the drivers for a modulus of any size.
var general = []peer.Driver{peer.FLINT, peer.NTL}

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
		drivers = append(drivers, peer.FLINT)
	}
	return drivers
}

// installedPeers returns timers for the leaders or, if all of those are missing, for the general drivers.
func (c config) installedPeers(shop *peer.Workshop, j job) (timers []peer.Timer, _ error) {
	for _, drivers := range [][]peer.Driver{leaders(j), general} {
		for _, d := range drivers {
			path, err := shop.Build(d)
			if err != nil {
				return nil, err
			}
			if path != "" {
				timers = append(timers, routines(d, c.call(path, append(j.args(), strconv.Itoa(j.runs()))), j.workers)...)
			}
		}
		if timers != nil {
			break
		}
	}
	return timers, nil
}

func (c config) call(program string, args []string) peer.Call {
	return peer.Call{Program: program, Args: args, Env: []string{"PEER_INPUT=" + c.input}}
}

// routines returns a timer for each routine of a driver. FFLAS-FFPACK has three, and each leads somewhere.
func routines(d peer.Driver, call peer.Call, workers int) (timers []peer.Timer) {
	if d.Source != peer.FFPACKFloat.Source {
		return []peer.Timer{call.Printed(d.Name)}
	}
	modes := []string{"pluq", "ludivine"}
	if workers > 1 {
		modes = append(modes, "ppluq")
	}
	for _, mode := range modes {
		inMode := call
		inMode.Env = append(slices.Clip(call.Env), "PEER_MODE="+mode)
		timers = append(timers, inMode.Printed(d.Name+"/"+mode))
	}
	return timers
}

// ownTimer reads a program of the user's.
func (c config) ownTimer(j job) peer.Timer {
	return func() (r peer.Reading, _ error) {
		result, err := c.call(c.timer, j.args()).Run()
		if err != nil {
			return r, err
		}
		if _, err := fmt.Sscanf(result.FirstLine(), "%g %s", &r.Time, &r.Name); err != nil {
			return r, fmt.Errorf("%s printed %q, not \"SECONDS NAME\"", c.timer, result.Stdout)
		}
		return r, nil
	}
}
