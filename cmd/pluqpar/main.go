// Command pluqpar is exact Gaussian elimination modulo a prime or over Q, on every core.
// docs/cli.md is its manual.
//
// Each command is a file of internal/answers or internal/studies, and a name
// here. They share internal/cli, and get their answers from internal/holder.
package main

import (
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/answers"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/studies"
)

// releaseVersion is set by the linker in release archives.
var releaseVersion string

// groups lists the commands in the order of the help.
var groups = []cli.Group{
	{Title: "Questions about a matrix:", Commands: []cli.Command{
		answers.Rank, answers.Det, answers.Profile, answers.Echelon, answers.NullSpace, answers.Solve, answers.Inverse, answers.Multiply,
	}},
	{Title: "Saved decompositions:", Commands: []cli.Command{answers.Decompose, answers.Verify}},
	{Title: "Files:", Commands: []cli.Command{answers.Convert, studies.Gen}},
	{Title: "Performance:", Commands: []cli.Command{studies.Bench, studies.Scale, studies.Trace, studies.Info}},
}

func main() { cli.Main(releaseVersion, groups, holder.Cluster) }
