package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const repository = "../.."

// In a console block, each "$ " line is a command and the rest is all that it prints.
func TestReadmeCommands(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil || testing.Short() {
		t.Skip("it needs a shell, and builds the command")
	}
	path := pathWithCommand(t)
	for _, block := range fencedBlocks(t, "README.md", "console") {
		folder := t.TempDir()
		for _, step := range strings.Split("\n"+strings.TrimSuffix(block, "\n"), "\n$ ")[1:] {
			line, want, _ := strings.Cut(step, "\n")
			command := exec.Command("sh", "-c", line)
			command.Dir, command.Env = folder, append(os.Environ(), "PATH="+path)
			if strings.Contains(line, "go run ./") {
				command.Dir = repository
			}
			wantOutput(t, command, want)
		}
	}
}

// A whole program shows its output in a comment after each call of Println.
func TestManualPrograms(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds programs")
	}
	printed := regexp.MustCompile(`fmt\.Println\(.*\) // (.*)`)
	for _, page := range []string{"README.md", "docs/embedding.md"} {
		program := fencedBlocks(t, page, "go")[0]
		var want []string
		for _, match := range printed.FindAllStringSubmatch(program, -1) {
			want = append(want, match[1])
		}
		file := filepath.Join(t.TempDir(), "main.go")
		if err := os.WriteFile(file, []byte(program), 0o666); err != nil {
			t.Fatal(err)
		}
		wantOutput(t, exec.Command("go", "run", file), strings.Join(want, "\n"))
	}
}

// fencedBlocks returns a page's code blocks in one language: at least one.
func fencedBlocks(t *testing.T, page, language string) (blocks []string) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(repository, page))
	if err != nil {
		t.Fatal(err)
	}
	fenced := regexp.MustCompile("(?ms)^```" + language + "\n(.*?)^```")
	for _, match := range fenced.FindAllStringSubmatch(strings.ReplaceAll(string(text), "\r\n", "\n"), -1) {
		blocks = append(blocks, match[1])
	}
	if len(blocks) == 0 {
		t.Fatalf("%s has no %s block", page, language)
	}
	return blocks
}

func wantOutput(t *testing.T, command *exec.Cmd, want string) {
	t.Helper()
	output, err := command.CombinedOutput()
	if got := strings.TrimSpace(string(output)); err != nil || got != strings.TrimSpace(want) {
		t.Errorf("%v (error: %v) printed\n%s\nand the manual shows\n%s", command, err, got, want)
	}
}
