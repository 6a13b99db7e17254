package engine

import (
	"context"
	"errors"
)

func applyMethod(_ context.Context, r *Result) error {
	if r.Options.Method != Exact || r.Options.Solver != Network {
		return errors.New("only the exact method and the network solver are available")
	}
	return nil
}
