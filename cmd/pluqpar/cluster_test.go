//go:build mpi && linux

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/mpi/mpitest"
)

// patience is how long anything may take that should take a second or two.
const patience = time.Minute

// TestCluster starts the real binary with the launcher of the MPI that the tags name.
func TestCluster(t *testing.T) {
	bin := t.TempDir()
	for name, flags := range map[string][]string{
		"pluqpar": {"-tags", mpitest.Tags()},
		"other":   {"-tags", mpitest.Tags(), "-ldflags", "-X main.releaseVersion=v0.0.0-other"},
		"plain":   nil,
	} {
		args := slices.Concat([]string{"build", "-buildvcs=false", "-o", filepath.Join(bin, name)}, flags, []string{"."})
		if output, err := exec.Command("go", args...).CombinedOutput(); err != nil {
			t.Fatalf("go build: %v\n%s", err, output)
		}
	}
	t.Run("scripts", func(t *testing.T) { runClusterScripts(t, bin) })
	t.Run("signals", func(t *testing.T) { signalJobs(t, filepath.Join(bin, "pluqpar")) })
	t.Run("network", func(t *testing.T) { crossNamespaces(t, bin) })
}

func runClusterScripts(t *testing.T, bin string) {
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "cluster"),
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, mpitest.Env...)
			env.Setenv("PATH", bin+":"+os.Getenv("PATH"))
			env.Setenv("MPIRUN", mpitest.Launcher())
			env.Setenv("MPIEXEC_TIMEOUT", strconv.Itoa(int(patience.Seconds())))
			env.Setenv("HOME", env.WorkDir)
			env.Setenv(jobVariable, env.WorkDir)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"same": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Check(ts.Exec("plain", args[1:]...))
				want := ts.ReadFile("stdout")
				ts.Check(ts.Exec(mpitest.Launcher(), append([]string{"-n", args[0], "pluqpar"}, args[1:]...)...))
				if got := ts.ReadFile("stdout"); got != want || want == "" {
					ts.Fatalf("one process prints %.300q", want)
				}
			},
			"fails": func(ts *testscript.TestScript, negated bool, args []string) {
				exits(ts, negated, append([]string{args[0], mpitest.Launcher()}, args[2:]...))
				ts.Check(checkFailure(ts.Getenv(jobVariable), ts.ReadFile("stdout"), ts.ReadFile("stderr"), args[1]))
			},
		},
	})
}

// jobVariable marks the processes of one test.
const jobVariable = "PLUQPAR_TEST_JOB"

// running returns the environment of each live process of a job, by its ID.
func running(job string) map[int][]string {
	found := map[int][]string{}
	paths, _ := filepath.Glob("/proc/[0-9]*/environ")
	for _, path := range paths {
		text, _ := os.ReadFile(path) // empty for one that has ended
		if env := strings.Split(string(text), "\x00"); slices.Contains(env, jobVariable+"="+job) {
			pid, _ := strconv.Atoi(filepath.Base(filepath.Dir(path)))
			found[pid] = env
		}
	}
	return found
}

func eventually(holds func() bool) bool {
	for start := time.Now(); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Since(start) > patience {
			return false
		}
	}
	return true
}

// launcherLines are what MPICH's launcher prints on standard output.
var launcherLines = regexp.MustCompile(`(?m)^(=|\[mpiexec@|YOUR APPLICATION|This typically|Please see).*$`)

// checkFailure takes the pattern of the one message, or "" if there need be none.
func checkFailure(job, stdout, stderr, pattern string) error {
	messages := regexp.MustCompile(`(?m)^pluqpar: .*`).FindAllString(stderr, -1)
	switch {
	case len(messages) > 1, pattern != "" && (len(messages) == 0 || !regexp.MustCompile(pattern).MatchString(messages[0])):
		return fmt.Errorf("want one message with %q, got:\n%s", pattern, stderr)
	case strings.TrimSpace(launcherLines.ReplaceAllString(stdout, "")) != "":
		return fmt.Errorf("a failed job printed %q", stdout)
	case !eventually(func() bool { return len(running(job)) == 0 }):
		return errors.New("processes are left running")
	}
	return nil
}

func signalJobs(t *testing.T, program string) {
	const launcher = -1
	// The first process carries out scale alone, as it writes an answer alone.
	working := map[string]int{"bench": 3, "scale": 1}
	for name, c := range map[string]struct {
		command string
		victim  int
		signal  syscall.Signal
		message string
	}{
		"Ctrl-C":                {"bench", launcher, syscall.SIGINT, ""}, // Open MPI passes on nothing after it
		"first killed":          {"bench", 0, syscall.SIGKILL, ""},
		"other killed":          {"bench", 2, syscall.SIGKILL, ""},
		"first interrupted":     {"bench", 0, syscall.SIGTERM, "pluqpar: interrupted"},
		"other interrupted":     {"bench", 1, syscall.SIGTERM, "process 1 on .*: interrupted"},
		"ended while one works": {"scale", launcher, syscall.SIGTERM, ""},
	} {
		t.Run(name, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 2*patience)
			defer cancel()
			job := t.TempDir()
			var stdout, stderr bytes.Buffer
			command := mpitest.Command(ctx, "-n", "3", program, c.command, "-p", "1009", "--size", "4000", "--runs", "1000000", "-w", "1", "-o", "report.json")
			command.Dir, command.Env, command.Stdout, command.Stderr = job, append(command.Env, jobVariable+"="+job), &stdout, &stderr
			if err := command.Start(); err != nil {
				t.Fatal(err)
			}
			pids := map[int]int{launcher: command.Process.Pid}
			if !eventually(func() bool { return noteWorking(job, pids) >= working[c.command] }) {
				t.Error("the job did not get to work")
				cancel()
			} else if err := syscall.Kill(pids[c.victim], c.signal); err != nil {
				t.Error(err)
			}
			sent := time.Now()
			if err := command.Wait(); err == nil || ctx.Err() != nil {
				t.Errorf("the job ended with %v, and its time limit with %v", err, ctx.Err())
			}
			if err := checkFailure(job, stdout.String(), stderr.String(), c.message); err != nil {
				t.Error(err)
			}
			if files, _ := os.ReadDir(job); len(files) > 0 {
				t.Errorf("the job left %v", files)
			}
			t.Logf("exit code %d after %v", command.ProcessState.ExitCode(), time.Since(sent).Round(time.Millisecond))
		})
	}
}

// noteWorking adds the processes of a job that are past their start to pids, and counts them.
// That is when one has used 0.3 s of CPU time.
func noteWorking(job string, pids map[int]int) int {
	for pid, env := range running(job) {
		stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
		fields := strings.Fields(string(stat))
		for index := 0; index < 3 && len(fields) > 13; index++ {
			ticks, _ := strconv.Atoi(fields[13])
			if ticks >= 30 && (slices.Contains(env, fmt.Sprint("PMI_RANK=", index)) || slices.Contains(env, fmt.Sprint("OMPI_COMM_WORLD_RANK=", index))) {
				pids[index] = pid
			}
		}
	}
	return len(pids) - 1
}
