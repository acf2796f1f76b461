package saved

import (
	"errors"
	"fmt"

	"github.com/pluqpar/pluqpar/pluq"
)

// ErrDamaged is the error, wrapped, for a folder whose files are missing,
// malformed, changed since they were saved, or at odds with each other. In the
// last case the error is also a *[pluq.VerifyError].
var ErrDamaged = errors.New("the saved decomposition is damaged")

// ErrNewer is the error, wrapped, for a folder in a format that only a later release reads.
var ErrNewer = errors.New("the saved decomposition needs a newer release")

func damaged(dir string, reason error) error {
	return fmt.Errorf("%s: %w: %w", dir, ErrDamaged, reason)
}

// A misfit is a well-formed factor that is not the one described.
type misfit string

func misfitf(format string, args ...any) error { return misfit(fmt.Sprintf(format, args...)) }

func (e misfit) Error() string { return string(e) }

func (e misfit) Unwrap() error { return &pluq.VerifyError{Reason: string(e)} }
