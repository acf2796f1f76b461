// Command apicheck fails if the module's exported API no longer has everything
// that api.txt records. Run it at the top of the repository:
//
//	go run ./internal/tools/apicheck           # check
//	go run ./internal/tools/apicheck -record   # promise the API as it now is
package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

const recordPath = "internal/tools/apicheck/api.txt"

func main() {
	record := flag.Bool("record", false, "rewrite "+recordPath)
	flag.Parse()
	if err := run(*record); err != nil {
		fmt.Fprintln(os.Stderr, "apicheck:", err)
		os.Exit(1)
	}
}

func run(record bool) error {
	current, err := moduleFeatures()
	if err != nil {
		return err
	}
	if record {
		return os.WriteFile(recordPath, []byte(strings.Join(current, "\n")+"\n"), 0o666)
	}
	text, err := os.ReadFile(recordPath)
	if err != nil {
		return err
	}
	recorded := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, feature := range without(current, recorded) {
		fmt.Println("not recorded yet:", feature)
	}
	if broken := without(recorded, current); len(broken) > 0 {
		return fmt.Errorf("removed or changed incompatibly:\n\t%s", strings.Join(broken, "\n\t"))
	}
	fmt.Printf("all %d recorded features are kept\n", len(recorded))
	return nil
}

func without(features, others []string) []string {
	return slices.DeleteFunc(slices.Clone(features), func(f string) bool { return slices.Contains(others, f) })
}

// listedPackage is the part of go list's output that is needed.
type listedPackage struct {
	ImportPath, Name, Export string
	DepOnly                  bool
}

// moduleFeatures describes every package that another module can import.
func moduleFeatures() ([]string, error) {
	list := exec.Command("go", "list", "-export", "-deps", "-json=ImportPath,Name,Export,DepOnly", "./...")
	list.Stderr = os.Stderr
	listing, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	exportData := map[string]string{}
	load := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exportData[path])
	})
	var all []string
	for decoder := json.NewDecoder(bytes.NewReader(listing)); decoder.More(); {
		var listed listedPackage
		if err := decoder.Decode(&listed); err != nil {
			return nil, err
		}
		exportData[listed.ImportPath] = listed.Export
		if listed.DepOnly || listed.Name == "main" || listed.Export == "" || strings.Contains(listed.ImportPath+"/", "/internal/") {
			continue
		}
		pkg, err := load.Import(listed.ImportPath)
		if err != nil {
			return nil, err
		}
		all = append(all, features(pkg)...)
	}
	slices.Sort(all)
	return all, nil
}
