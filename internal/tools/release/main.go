// Command release builds the archives of a release and their checksums.
// Run it at the top of the repository:
//
//	go run ./internal/tools/release [-version v1.2.3] [-o dist] [-targets linux/amd64,...]
//
// The same sources, version and Go toolchain give the same bytes.
package main

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/pluqpar/pluqpar/internal/atomicfile"
)

const (
	allTargets    = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"
	checksumsName = "SHA256SUMS"
)

var (
	versionPattern = regexp.MustCompile(`^\w[\w.+-]*$`)
	archivePattern = regexp.MustCompile(`^pluqpar_.+\.(tar\.gz|zip)$`)
)

func main() {
	version := flag.String("version", "", "the release's name (default: from git describe)")
	folder := flag.String("o", "dist", "the folder to write; an earlier release in it is replaced")
	targets := flag.String("targets", allTargets, "the systems to build for")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := release(*folder, *version, strings.Split(*targets, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(folder, version string, targets []string) error {
	if version == "" {
		described, err := exec.Command("git", "describe", "--tags", "--always", "--dirty").Output()
		if err != nil {
			return fmt.Errorf("git describe: %w; name the release with -version", err)
		}
		version = strings.TrimSpace(string(described))
	}
	if !versionPattern.MatchString(version) {
		return fmt.Errorf("the version %q cannot be part of a file name", version)
	}
	manual, err := readManual(os.DirFS("."))
	if err != nil {
		return err
	}
	replaceable := func(name string) bool { return name == checksumsName || archivePattern.MatchString(name) }
	return atomicfile.WriteDir(folder, replaceable, func(dir string) error {
		var checksums bytes.Buffer
		for _, target := range targets {
			name, content, err := buildArchive(target, version, manual)
			if err != nil {
				return fmt.Errorf("%s: %w", target, err)
			}
			if err := os.WriteFile(filepath.Join(dir, name), content, 0o666); err != nil {
				return err
			}
			fmt.Fprintf(&checksums, "%x  %s\n", sha256.Sum256(content), name)
			fmt.Println(filepath.Join(folder, name))
		}
		return os.WriteFile(filepath.Join(dir, checksumsName), checksums.Bytes(), 0o666)
	})
}

// buildArchive packs the command for one target with the manual.
func buildArchive(target, version string, manual []member) (name string, content []byte, err error) {
	system, arch, ok := strings.Cut(target, "/")
	if !ok {
		return "", nil, fmt.Errorf("expected a target such as one of %s", allTargets)
	}
	program, extension, pack := "pluqpar", ".tar.gz", packTarGz
	if system == "windows" {
		program, extension, pack = "pluqpar.exe", ".zip", packZip
	}
	binary, err := compile(system, arch, version)
	if err != nil {
		return "", nil, err
	}
	top := fmt.Sprintf("pluqpar_%s_%s_%s", version, system, arch)
	var archive bytes.Buffer
	err = pack(&archive, top, append([]member{{program, 0o755, binary}}, manual...))
	return top + extension, archive.Bytes(), err
}

func compile(system, arch, version string) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "pluqpar-release")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	binary := filepath.Join(scratch, "pluqpar")
	build := exec.Command("go", "build", "-trimpath", "-buildvcs=false",
		"-ldflags=-s -w -X main.releaseVersion="+version, "-o", binary, "./cmd/pluqpar")
	// The oldest instruction sets: the kernels choose newer ones at run time.
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch, "GOAMD64=v1", "GOARM64=v8.0")
	build.Stderr = os.Stderr
	if err := build.Run(); err != nil {
		return nil, fmt.Errorf("go build: %w", err)
	}
	return os.ReadFile(binary)
}
