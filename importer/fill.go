package importer

import (
	"context"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/excelsolver"
	"github.com/greyhaul/greyhaul/importer/internal/fill"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/workbook"
)

// filler is what a job knows of filled copies: whether one is wanted, and whether its book is one.
type filler struct {
	// wanted holds for the whole book, unless bySheet has a sheet's own setting.
	wanted  bool
	bySheet map[*grid.Grid]bool
	// planSheets and earlierBlocks are what an earlier filling left in the book.
	planSheets    []Sheet
	earlierBlocks []grid.Area
	// models holds the Solver models that were read, and unusedModels the changing cells of the others.
	models       map[*reading.Reading]*excelsolver.Model
	unusedModels []grid.Area
}

// prepareFill runs before any reading. It takes the setting, and whatever an earlier filling added, out of the book.
func (j *job) prepareFill(ctx context.Context) {
	j.fill.bySheet, j.fill.models = map[*grid.Grid]bool{}, map[*reading.Reading]*excelsolver.Model{}
	j.fill.earlierBlocks = fill.EmptyBlocks(ctx, j.Book)
	for _, block := range j.fill.earlierBlocks {
		j.explain(block, "it holds the shipments that an earlier run filled in")
	}
	for _, g := range slices.Clone(j.Sheets) {
		if !fill.IsPlanSheet(g) || len(j.Sheets) == 1 {
			j.takeFillSetting(g)
			continue
		}
		j.Sheets = slices.DeleteFunc(j.Sheets, func(other *grid.Grid) bool { return other == g })
		j.fill.planSheets = append(j.fill.planSheets, Sheet{File: j.fileOf(g), Name: g.Name, Skipped: "it holds the plan that an earlier run filled in"})
	}
}

// takeFillSetting finds the row "fill, yes". Unlike the other settings it is known by its value too,
// since Fill is a common name for a place in earthworks.
func (j *job) takeFillSetting(g *grid.Grid) {
	const longest = len("--fill: ")
	for p, text := range g.Words() {
		if len(text) > longest || !strings.EqualFold(strings.Trim(text, " -:=?"), "fill") {
			continue
		}
		beside := func(cols int) grid.Pos { return grid.Pos{Row: p.Row, Col: p.Col + cols} }
		value := g.At(beside(1))
		on, isSwitch := parseSwitch(value.String())
		standsAlone := g.At(beside(-1)).Kind == grid.Blank && cell.Classify(g.At(beside(2))) != cell.Value
		switch {
		case !isSwitch || value.Kind == grid.Blank:
			continue
		case isSettingsSheet(j.Book, g):
			j.fill.wanted = on
		case standsAlone && cell.Classify(value) != cell.Value:
			j.fill.bySheet[g] = on
		default:
			continue
		}
		g.Replace(p, grid.Cell{})
		g.Replace(beside(1), grid.Cell{})
	}
}

func (f *filler) isWantedFor(r *reading.Reading) bool {
	if on, stated := f.bySheet[r.Home]; stated {
		return on
	}
	return f.wanted
}

// withFills runs after all reading. It tells each problem that asks for it where its plan goes.
func (j *job) withFills(ctx context.Context, sheets []Sheet) []Sheet {
	fills := map[*model.Problem]func(*model.Plan) model.Filling{}
	var blocks map[*reading.Reading]*fill.Blocks
	for _, r := range j.readings {
		p := r.Problem
		if p == nil || !j.fill.isWantedFor(r) {
			continue
		}
		if saved := j.fill.models[r]; saved != nil {
			form := saved.Form()
			fills[p] = func(plan *model.Plan) model.Filling { return form.Fill(p, plan) }
			continue
		}
		if len(p.Periods) > 0 {
			// A block may be meant for one period or for all, so the plan goes only on a sheet of its own.
			fills[p] = func(*model.Plan) model.Filling { return model.Filling{} }
			continue
		}
		if blocks == nil {
			blocks = fill.FindBlocks(ctx, j.Book, j.readings, j.fill.earlierBlocks, j.fill.unusedModels)
		}
		fills[p] = blocks[r].Fill
	}
	for i := range sheets {
		sheets[i].Fill = fills[sheets[i].Problem]
	}
	return append(sheets, j.fill.planSheets...)
}

// Recalculate returns the values that a workbook's formulas take once it is filled, for those that depend on the filled cells.
func Recalculate(ctx context.Context, file File, opts Options, fillings []model.Filling) ([]model.FormulaValue, error) {
	opts.Limits = opts.Limits.withDefaults()
	book, err := workbook.Read(ctx, file.Data, workbookOptions(opts))
	if err != nil {
		return nil, err
	}
	return fill.Recalculate(ctx, book, fillings), ctx.Err()
}
