package exporter

import (
	"io"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/filled"
	"github.com/greyhaul/greyhaul/exporter/internal/report"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// FilledSheet names the sheet that a filled copy gains.
const FilledSheet = filled.SheetName

// Filling is what one problem puts in a filled copy of its workbook. It can be stored as JSON.
type Filling struct {
	// Problem is the problem's name. With nothing else set, the copy says that it was not filled in.
	Problem string
	model.Filling
	plan
}

type plan = filled.Plan

// NewFilling returns a result's plan at central values, in the cells that place gives it. It returns nil if there is no valid plan.
func NewFilling(r *engine.Result, place func(*model.Plan) model.Filling) *Filling {
	if !r.Status.HasPlan() || r.Plan == nil {
		return nil
	}
	p, central := r.Problem, report.CentralPlan(r)
	f := &Filling{Problem: p.Origin.Sheet, Filling: place(central)}
	f.Objective, f.Total, f.Shortage = report.ObjectiveLabel(p), words.Tidy(central.Totals[0][0]), words.Tidy(central.Shortage[0])
	f.Unit, f.Uncertain = words.Unit(p.Unit), p.Levels() > 1
	f.Unproven, f.CutShort = r.Gap != nil, r.CutShort
	for i, rate := range report.CentralRates(r, central) {
		s := central.Shipments[i]
		from, to := p.Lanes.Ends(s.Lane)
		f.Lanes = append(f.Lanes, filled.Lane{From: p.Sources[from].Name, To: p.Destinations[to].Name, Product: p.LaneProduct(s.Lane),
			Carrier: p.LaneMode(s.Lane), Period: p.PeriodName(p.LanePeriod(s.Lane)),
			Quantity: words.Tidy(s.Quantity[0]), Rate: words.Tidy(rate), Trucks: s.Trucks})
	}
	return f
}

// CanFill reports whether a file's content is an .xlsx or .xlsm workbook, which [FilledCopy] needs.
func CanFill(file []byte) bool { return filled.Recognizes(file) }

// FilledCopy writes a copy of a workbook with the plans in its own cells, and in a table on a new sheet.
// Values holds the new values of the formulas that depend on those cells, so that
// a program which does not recalculate shows no old total beside the new plan.
func FilledCopy(w io.Writer, workbook []byte, fillings []Filling, values []model.FormulaValue) error {
	problems := make([]filled.Problem, len(fillings))
	for i, f := range fillings {
		problems[i] = filled.Problem{Name: f.Problem, Filling: f.Filling, Plan: f.plan}
	}
	return filled.Write(w, workbook, problems, values)
}
