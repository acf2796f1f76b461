package peer

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// missingError is the reason why a library cannot be used here.
type missingError string

func (e missingError) Error() string { return string(e) }

// build compiles a driver, unless the user's cache has it: FFLAS-FFPACK takes minutes.
func (d Driver) build(scratch string) (string, error) {
	folder := filepath.Join(scratch, "drivers")
	if err := unpack(scratch); err != nil {
		return "", err
	}
	cxx := d.compiler(folder)
	key, err := d.probe(cxx)
	if err != nil {
		return "", err
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = scratch
	}
	path := filepath.Join(cache, "pluqpar-benchmarks", fmt.Sprintf("%s-%x.exe", d.Name, key[:8]))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", err
	}
	fmt.Fprintln(os.Stderr, "compiling", path)
	unfinished := fmt.Sprint(path, ".", os.Getpid())
	if _, err := cxx.run(slices.Concat([]string{d.Source, "-o", unfinished}, cxx.link)); err != nil {
		return "", fmt.Errorf("the driver for %s does not compile: %w", d.Library.Name, err)
	}
	return path, os.Rename(unfinished, path)
}

// unpack puts the sources in the folder drivers of scratch, with a program that does nothing.
func unpack(scratch string) error {
	if err := os.CopyFS(scratch, sources); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return os.WriteFile(filepath.Join(scratch, "drivers", "empty.cpp"), []byte("int main() {}\n"), 0o666)
}

// probe tests that the library's headers and binaries are there. It returns a hash of all
// that decides the driver's code: the flags, and the preprocessed text with its macros,
// which name the versions of the compiler and of the library, and the processor's features.
func (d Driver) probe(cxx compiler) (key [sha256.Size]byte, err error) {
	text, err := cxx.run([]string{"-E", "-P", "-dD", d.Source})
	if err == nil {
		_, err = cxx.run(slices.Concat([]string{"empty.cpp", "-o", "empty.exe"}, cxx.link))
	}
	if err != nil {
		return key, missingError(cause(err.Error()))
	}
	return sha256.Sum256(fmt.Append(text, cxx.command, cxx.link)), nil
}

var diagnosis = regexp.MustCompile(`(?:error|ld): (.*)`)

// cause picks the first complaint out of a compiler's output.
func cause(output string) string {
	if match := diagnosis.FindStringSubmatch(output); match != nil {
		return match[1]
	}
	return strings.TrimSpace(output)
}

// compiler is the C++ compiler, set up for one driver.
type compiler struct {
	folder        string
	command, link []string
}

func (d Driver) compiler(folder string) compiler {
	program := cmp.Or(strings.TrimSpace(os.Getenv("CXX")), "c++")
	c := compiler{
		folder:  folder,
		command: slices.Concat(strings.Fields(program), []string{"-std=gnu++17", "-O3", "-march=native", "-w", "-pthread"}, d.Flags),
		link:    d.Library.Link,
	}
	if prefix := os.Getenv(d.Library.Prefix); prefix != "" {
		if absolute, err := filepath.Abs(prefix); err == nil {
			prefix = absolute
		}
		lib := filepath.Join(prefix, "lib")
		c.command = append(c.command, "-I"+filepath.Join(prefix, "include"))
		c.link = slices.Concat([]string{"-L" + lib, "-Wl,-rpath," + lib}, c.link)
	}
	return c
}

func (c compiler) run(args []string) ([]byte, error) {
	command := exec.Command(c.command[0], slices.Concat(c.command[1:], args)...)
	command.Dir = c.folder
	// A header that uses __TIME__ must not change the hash.
	command.Env = append(os.Environ(), "SOURCE_DATE_EPOCH=0", "LC_ALL=C")
	var complaints bytes.Buffer
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%w\n%s", err, &complaints)
	}
	return output, nil
}
