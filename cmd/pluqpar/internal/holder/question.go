package holder

import (
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/pluq"
)

// A Kind of question is a method of [Input], or else Factors.
type Kind int

// The kinds of question.
const (
	Entries Kind = iota
	Rank
	Determinant
	Inverse
	Pivots
	Echelon
	NullSpace
	Solve
	Multiply
	Factors // the dense decomposition itself: to save it, check it or time it
)

// A Question tells a method, before it reads, what the input will be asked.
type Question struct {
	Kind Kind

	Leading   *cli.Shape       // of Pivots: the sides of the block, or nil for all of A
	Form      pluq.EchelonForm // of Echelon
	Transform bool             // of Echelon
	Left      bool             // of NullSpace and Solve
	Integer   bool             // of NullSpace over Q
	B         string           // of Solve and Multiply: the argument that names the second matrix
}
