package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
)

// groups lists the commands in the order of the help.
var groups = []struct {
	title    string
	commands []func(*app) *cobra.Command
}{
	{"Questions about a matrix:", []func(*app) *cobra.Command{
		rankCommand,
		detCommand,
		profileCommand,
		echelonCommand,
		nullspaceCommand,
		solveCommand,
		inverseCommand,
	}},
	{"Saved decompositions:", []func(*app) *cobra.Command{
		decomposeCommand,
		verifyCommand,
	}},
	{"Files:", []func(*app) *cobra.Command{
		convertCommand,
		genCommand,
	}},
	{"Performance:", []func(*app) *cobra.Command{
		benchCommand,
		scaleCommand,
		traceCommand,
		infoCommand,
	}},
}

// releaseVersion is set by the linker in release archives.
var releaseVersion string

func newRoot(a *app) *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use: "pluqpar",
		Long: `pluqpar does exact Gaussian elimination modulo a prime below 2^64, on every core.

FILE is a matrix in any common format, compressed or not, or - for standard input.
Results go to standard output; notes, progress and errors to standard error.`,
		Example: `  pluqpar rank -p 1009 matrix.sms
  echo '[[1,2],[2,4]]' | pluqpar profile -p 7 -`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE: func(root *cobra.Command, _ []string) error {
			return usageErrorf("no command given\n\n%s", strings.TrimSpace(root.UsageString()))
		},
	}
	root.SetVersionTemplate("pluqpar {{.Version}}\n")
	a.flags.declare(root)
	for _, group := range groups {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title})
		for _, newCommand := range group.commands {
			command := newCommand(a)
			command.GroupID = group.title
			root.AddCommand(command)
		}
	}
	tightenBuiltins(root)
	return root
}

// tightenBuiltins makes a mistyped help topic or shell wrong usage. Left alone,
// cobra prints the help and succeeds.
func tightenBuiltins(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	help, _, _ := root.Find([]string{"help"})
	help.Args = func(_ *cobra.Command, topic []string) error {
		_, _, err := root.Find(topic)
		return err
	}
	root.InitDefaultCompletionCmd()
	completion, _, _ := root.Find([]string{"completion"})
	completion.Example = "  source <(pluqpar completion bash)"
	completion.Args = cobra.ArbitraryArgs
	completion.RunE = func(*cobra.Command, []string) error {
		return usageErrorf("completion takes a shell: bash, zsh, fish or powershell")
	}
}

func version() string {
	name := releaseVersion
	if build, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = build.Main.Version
	}
	return fmt.Sprintf("%s %s %s/%s", name, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// takes checks a command's arguments against their names. Those in square
// brackets come last, and may be left out.
func takes(names ...string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) > len(names):
			return fmt.Errorf("unexpected argument %q; usage: %s", args[len(names)], command.UseLine())
		case len(args) < len(names) && !strings.HasPrefix(names[len(args)], "["):
			return fmt.Errorf("%s is missing; usage: %s", names[len(args)], command.UseLine())
		}
		return nil
	}
}
