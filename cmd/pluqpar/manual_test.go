package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
)

func TestManualNamesEveryCommandAndFlag(t *testing.T) {
	manual, err := os.ReadFile("../../docs/cli.md")
	if err != nil {
		t.Fatal(err)
	}
	want := func(pattern string) {
		if !regexp.MustCompile(pattern).Match(manual) {
			t.Errorf("docs/cli.md has no match for %s", pattern)
		}
	}
	wantFlag := func(flag *pflag.Flag) { want("--" + flag.Name + `\b`) }
	root := cli.NewRoot(&cli.App{}, groups)
	root.PersistentFlags().VisitAll(wantFlag)
	for _, command := range root.Commands() {
		want("(?m)^\\| `" + command.Name() + `\b`)
		command.LocalFlags().VisitAll(wantFlag)
	}
}

// The examples name files that do not exist, so they are parsed and not run.
func TestEveryCommandHasAnExampleThatParses(t *testing.T) {
	for _, listed := range cli.NewRoot(&cli.App{}, groups).Commands() {
		if listed.Name() == "help" {
			continue
		}
		examples := regexp.MustCompile(`pluqpar (`+listed.Name()+`\b[^|>)#\n]*)`).FindAllStringSubmatch(listed.Example, -1)
		if len(examples) == 0 {
			t.Errorf("%s has no example", listed.Name())
		}
		for _, example := range examples {
			command, args, err := cli.NewRoot(&cli.App{}, groups).Find(strings.Fields(example[1]))
			if err == nil {
				err = command.ParseFlags(args)
			}
			if err == nil {
				err = command.ValidateArgs(command.Flags().Args())
			}
			if err != nil {
				t.Errorf("%s: %v", example[0], err)
			}
		}
	}
}
