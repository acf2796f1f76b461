package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// parsedValue is a flag that is checked as it is read, so that a bad value is
// a usage error that names the flag.
type parsedValue[T any] struct {
	target      *T
	placeholder string
	parse       func(string) (T, error)
	text        string
}

// Parsed returns a flag value that stores what parse makes of its text.
// The help shows the placeholder after the flag's name.
func Parsed[T any](target *T, placeholder string, parse func(string) (T, error)) pflag.Value {
	return &parsedValue[T]{target: target, placeholder: placeholder, parse: parse}
}

func (v *parsedValue[T]) String() string { return v.text }
func (v *parsedValue[T]) Type() string   { return v.placeholder }

func (v *parsedValue[T]) Set(text string) error {
	value, err := v.parse(text)
	if err == nil {
		*v.target, v.text = value, text
	}
	return err
}

// Count returns a flag value for a whole number from least to most.
func Count(target *int, placeholder string, least, most int) pflag.Value {
	return Parsed(target, placeholder, func(text string) (int, error) { return ParseCount(text, least, most) })
}

// ParseCount reads decimal only: pflag's own integers take 010 for 8.
func ParseCount(text string, least, most int) (int, error) {
	n, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("expected a whole number from %d to %d", least, most)
	}
	return n, nil
}

// WorkerCounts returns a flag value for a list such as 1,2,4, which it sorts.
func WorkerCounts(target *[]int) pflag.Value {
	return Parsed(target, "N,...", func(text string) ([]int, error) {
		var counts []int
		for word := range strings.SplitSeq(text, ",") {
			n, err := ParseCount(word, 1, maxWorkers)
			if err != nil {
				return nil, fmt.Errorf("%w, or several with commas between them", err)
			}
			counts = append(counts, n)
		}
		slices.Sort(counts)
		return slices.Compact(counts), nil
	})
}

// A Choice is a word that a flag accepts, and its meaning.
type Choice[T any] struct {
	Name  string
	Value T
}

// DeclareChoice gives command a flag that takes one of a few words, in any
// letter case, and has the shell complete them. They replace %s in usage.
func DeclareChoice[T any](command *cobra.Command, target *T, name, placeholder, usage string, choices []Choice[T]) {
	names := make([]string, len(choices))
	for i, c := range choices {
		names[i] = c.Name
	}
	last := len(names) - 1
	listed := strings.Join(names[:last], ", ") + " or " + names[last]
	command.PersistentFlags().Var(Parsed(target, placeholder, func(text string) (none T, _ error) {
		for _, c := range choices {
			if strings.EqualFold(text, c.Name) {
				return c.Value, nil
			}
		}
		return none, fmt.Errorf("expected %s", listed)
	}), name, fmt.Sprintf(usage, listed))
	complete(command, name, names)
}

func complete(command *cobra.Command, flag string, words []string) {
	// This fails only for a flag that is not declared.
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}
