package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// A question is a command whose answer is a matrix.
type question struct {
	label string // for the progress line

	// prepare refuses, before the elimination, an input that does not suit the
	// command or whose answer will not fit in memory. It may be nil.
	prepare func(in input) error

	answer func(d *pluq.Decomposition) (*tiles.Matrix, error)
}

// ask decomposes the FILE argument, and returns the answer to q.
func (a *app) ask(ctx context.Context, path string, q question) (*tiles.Matrix, error) {
	if err := a.checkMatrixOutput(a.flags.output); err != nil {
		return nil, err
	}
	in, err := a.open(ctx, path)
	if err == nil && q.prepare != nil {
		err = q.prepare(in)
	}
	if err != nil {
		return nil, err
	}
	d, err := a.decompose(ctx, in)
	if err != nil {
		return nil, err
	}
	defer a.startBar(q.label).Stop()
	result, err := q.answer(d)
	_, singular := errors.AsType[*pluq.SingularError](err)
	_, inconsistent := errors.AsType[*pluq.InconsistentError](err)
	if singular || inconsistent {
		return nil, answerNo(err)
	}
	return result, err
}

// printAnswer is ask, and then printMatrix.
func (a *app) printAnswer(ctx context.Context, path string, q question) error {
	result, err := a.ask(ctx, path, q)
	if err != nil {
		return err
	}
	return a.printMatrix(ctx, result)
}

// requireSquare takes a noun with its article, such as "an inverse".
func requireSquare(path string, s shape, answer string) error {
	if s.rows != s.cols {
		return fmt.Errorf("%s: only a square matrix has %s, and this one is %v", inputName(path), answer, s)
	}
	return nil
}
