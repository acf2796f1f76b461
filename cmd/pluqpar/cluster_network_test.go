//go:build mpi && linux

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/mpi/mpitest"
)

// The two hosts are namespaces with no link but the veth pair between them.
var hostAddresses = []string{"10.19.0.1", "10.19.0.2"}

// agent stands in for ssh. Each host gets a name and a /dev/shm of its own, so
// that no MPI takes the two for one.
const agent = `#!/bin/sh
while [ "${1#-}" != "$1" ]; do shift; done
host=$1; shift
exec ip netns exec "$NAMESPACES${host##*.}" unshare --uts --ipc --mount \
	sh -c "hostname host${host##*.} && mount -t tmpfs none /dev/shm && $*"
`

func crossNamespaces(t *testing.T, bin string) {
	folder, prefix := t.TempDir(), fmt.Sprintf("pluqpar-%d-", os.Getpid())
	run := func(program string, args ...string) string {
		ctx, cancel := context.WithTimeout(context.Background(), patience)
		defer cancel()
		command := exec.CommandContext(ctx, program, args...)
		var stderr strings.Builder
		command.Dir, command.Stderr, command.WaitDelay = folder, &stderr, patience/10
		command.Env = append(append(os.Environ(), mpitest.Env...), "NAMESPACES="+prefix, "MPIEXEC_TIMEOUT=50",
			"OMPI_MCA_plm=rsh", "OMPI_MCA_plm_rsh_agent="+filepath.Join(folder, "agent"),
			"OMPI_MCA_btl=self,tcp", "OMPI_MCA_btl_tcp_if_include=wire", "OMPI_MCA_oob_tcp_if_include=wire",
			"HYDRA_LAUNCHER=rsh", "HYDRA_LAUNCHER_EXEC="+filepath.Join(folder, "agent"), "HYDRA_IFACE=wire",
			"UCX_TLS=self,tcp", "UCX_NET_DEVICES=wire")
		output, err := command.Output()
		if err != nil {
			t.Fatalf("%s %q: %v\n%.2000s\n%s", program, args, err, output, &stderr)
		}
		return string(output)
	}
	for _, host := range []string{"1", "2"} {
		if output, err := exec.Command("ip", "netns", "add", prefix+host).CombinedOutput(); err != nil {
			t.Skipf("cannot make a network namespace: %v: %s", err, output)
		}
		t.Cleanup(func() { run("ip", "netns", "delete", prefix+host) })
	}
	if output, err := exec.Command("ip", "-n", prefix+"1", "link", "add", "wire", "type", "veth", "peer", "name", "wire", "netns", prefix+"2").CombinedOutput(); err != nil {
		t.Skipf("cannot make a veth pair: %v: %s", err, output)
	}
	for k, address := range hostAddresses {
		for _, step := range []string{"address add " + address + "/24 dev wire", "link set wire up", "link set lo up"} {
			run("ip", append([]string{"-n", prefix + strconv.Itoa(k+1)}, strings.Fields(step)...)...)
		}
	}
	for _, host := range []string{"1", "2"} { // UCX passes over a link that is still coming up
		if !eventually(func() bool { return strings.Contains(run("ip", "-n", prefix+host, "link", "show", "wire"), "state UP") }) {
			t.Fatal("the link stays down")
		}
	}
	if err := os.WriteFile(filepath.Join(folder, "agent"), []byte(agent), 0o700); err != nil {
		t.Fatal(err)
	}
	carried := func() (bytes float64) {
		for count := range strings.FieldsSeq(run("ip", "netns", "exec", prefix+"1", "cat", "/sys/class/net/wire/statistics/rx_bytes", "/sys/class/net/wire/statistics/tx_bytes")) {
			n, _ := strconv.ParseFloat(count, 64)
			bytes += n
		}
		return bytes
	}

	const n, r, entryBytes = 4000, 3000, 2
	run(filepath.Join(bin, "plain"), "gen", "-p", "1009", "--size", strconv.Itoa(n), "--rank", strconv.Itoa(r), "-o", "a.npy")
	want := run(filepath.Join(bin, "plain"), "profile", "-p", "1009", "a.npy")
	before := carried()
	got := run("./agent", hostAddresses[0], mpitest.Launcher(), "-host", strings.Join(hostAddresses, ","), "-n", "2",
		filepath.Join(bin, "pluqpar"), "profile", "-p", "1009", "a.npy", "-w", "1")
	if got != want {
		t.Errorf("two hosts print %.200q, and one process %.200q", got, want)
	}
	bytes, model := carried()-before, float64(entryBytes*(r*n-r*r/2))
	t.Logf("the link carried %.0f bytes, %.3f of the model's %.0f", bytes, bytes/model, model)
	if bytes < 0.8*model || bytes > 1.2*model {
		t.Error("that is not within 20%")
	}
}
