package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// A Command makes one of the program's commands.
type Command func(*App) *cobra.Command

// A Group is a section of the help.
type Group struct {
	Title    string
	Commands []Command
}

// NewRoot returns the program's command line, with the flags that all commands take.
func NewRoot(a *App, groups []Group) *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use: "pluqpar",
		Long: `pluqpar does exact Gaussian elimination modulo a prime below 2^64, or over the
rationals, on every core.

FILE is a matrix in any common format, compressed or not, or - for standard input.
Results go to standard output; progress, notes, warnings and errors to standard error.`,
		Example: `  pluqpar rank -p 1009 matrix.sms
  echo '[[1,2],[2,4]]' | pluqpar profile -p 7 -`,
		Version:       a.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE: func(root *cobra.Command, _ []string) error {
			return UsageErrorf("no command given\n\n%s", strings.TrimSpace(root.UsageString()))
		},
	}
	root.SetVersionTemplate("pluqpar {{.Version}}\n")
	a.Flags.declare(root)
	for _, group := range groups {
		root.AddGroup(&cobra.Group{ID: group.Title, Title: group.Title})
		for _, newCommand := range group.Commands {
			command := newCommand(a)
			command.GroupID = group.Title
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
		return UsageErrorf("completion takes a shell: bash, zsh, fish or powershell")
	}
}

// Takes checks a command's arguments against their names. Those in square
// brackets come last, and may be left out.
func Takes(names ...string) cobra.PositionalArgs {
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
