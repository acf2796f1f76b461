package main

import (
	"fmt"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// LLVM's assembler, which takes only ARMv8.0 unless told otherwise, must turn
// the comment of every WORD into that word.
func TestWordsMatchTheirComments(t *testing.T) {
	if _, err := exec.LookPath("llvm-mc"); err != nil {
		t.Skip(err)
	}
	words := regexp.MustCompile(`WORD \$0x(\w+) // (.*)`).FindAllStringSubmatch(generate().assembly.String(), -1)
	var source strings.Builder
	for _, word := range words {
		fmt.Fprintln(&source, word[2])
	}
	assembler := exec.Command("llvm-mc", "-triple=aarch64", "-show-encoding")
	assembler.Stdin = strings.NewReader(source.String())
	listing, err := assembler.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, listing)
	}
	encodings := regexp.MustCompile(`\[0x(..),0x(..),0x(..),0x(..)\]`).FindAllStringSubmatch(string(listing), -1)
	if len(words) == 0 || len(encodings) != len(words) {
		t.Fatalf("%d encodings for %d words", len(encodings), len(words))
	}
	for i, bytes := range encodings {
		if want := bytes[4] + bytes[3] + bytes[2] + bytes[1]; words[i][1] != want {
			t.Errorf("%s is %s, want %s", words[i][2], words[i][1], want)
		}
	}
}
