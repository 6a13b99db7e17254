package importer

import (
	"context"

	"github.com/greyhaul/greyhaul/engine/model"
)

// Read reads one file, or one group from [Group]. The result is never empty.
func Read(_ context.Context, files []File, opts Options) []Sheet {
	_ = opts.Limits.withDefaults()
	return []Sheet{{File: files[0].Name, Errors: []model.Note{{Message: "no layout is recognised yet"}}}}
}
