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
	Product
	Factors // the dense decomposition itself: to save it, check it or time it
)

// A Question is all that a command wants of its input, stated before that is read.
type Question struct {
	Kind Kind
	A    string // a FILE argument
	B    string // of Solve and Product: another

	Leading   *cli.Shape       // of Pivots: the sides of the block, or nil for all of A
	Form      pluq.EchelonForm // of Echelon
	Transform bool             // of Echelon
	Left      bool             // of NullSpace and Solve
	Integer   bool             // of NullSpace over Q
}
