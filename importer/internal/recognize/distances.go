package recognize

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
)

// perDistance is a lone figure such as "Cost per ton-mile, 0.35".
type perDistance struct {
	text  string
	label label.Label
	at    grid.Spot
}

// ratesPerDistance returns the book's lone figures that give a cost for each kilometre or mile.
func (f *finder) ratesPerDistance() []perDistance {
	const most = 64
	if f.perDistance != nil {
		return f.perDistance
	}
	f.perDistance = []perDistance{}
	for _, g := range f.Sheets {
		for p, text := range g.Words() {
			if lower := strings.ToLower(text); !strings.Contains(lower, "km") && !strings.Contains(lower, "mile") && !strings.Contains(lower, "kilom") {
				continue
			}
			l, at := label.Parse(text), grid.Spot{Grid: g, Pos: grid.Pos{Row: p.Row, Col: p.Col + 1}}
			charged := (l.Has(label.Cost|label.Price) || l.Hints(label.Money)) && (l.Hints(label.Per) || strings.Contains(text, "/"))
			lone := cell.Classify(at.Cell()) == cell.Value && cell.Classify(g.At(grid.Pos{Row: p.Row, Col: p.Col + 2})) != cell.Value
			if charged && lone && l.Hints(label.Miles|label.Kilometres) && len(f.perDistance) < most {
				f.perDistance = append(f.perDistance, perDistance{text, l, at})
			}
		}
	}
	return f.perDistance
}

// priceDistances makes costs of a problem's only objective, if that is a distance and each stage has just one rate for it.
func (f *finder) priceDistances(r *reading.Reading, s *spec.Spec, d *draft) {
	o := &s.Objectives[0]
	if by := d.first().title.By.Label; len(s.Objectives) > 1 || o.Money || !by.Has(label.Distance) || f.TruckCapacity(r.Home).Grid != nil {
		return
	}
	rates := make([]perDistance, len(d.stages))
	for n, stage := range d.stages {
		fitting := slices.DeleteFunc(slices.Clone(f.ratesPerDistance()), func(p perDistance) bool { return !p.fits(stage.first().title.By.Label, len(d.stages) > 1) })
		if own := slices.DeleteFunc(slices.Clone(fitting), func(p perDistance) bool { return p.at.Grid != stage.first().sheet() }); len(own) > 0 {
			fitting = own
		}
		if len(fitting) != 1 {
			return
		}
		rates[n] = fitting[0]
	}
	o.Name, o.Money = "Cost", true
	for i := range o.Layers {
		rate := rates[o.Layers[i].Stage]
		o.Layers[i].Factor = rate.at
		r.Warnf(rate.at, "the rates are the distances in %s times %s, which was read as the cost of one unit: if it is not, add the row \"Ignore, %s\"",
			r.Where(o.Layers[i].Area()), cell.Quote(rate.text), r.Address(grid.Area{Grid: rate.at.Grid, Rect: grid.Span(rate.at.Pos, rate.at.Pos)}))
	}
}

// fits reports whether a rate is in the unit of some distances, is not for a truck, and is not named for another stage.
func (p perDistance) fits(distances label.Label, staged bool) bool {
	clash := func(a, b label.Hint) bool { return p.label.Hints(a) && distances.Hints(b) && !distances.Hints(a) }
	if clash(label.Miles, label.Kilometres) || clash(label.Kilometres, label.Miles) || p.label.Hints(label.Thousands) != distances.Hints(label.Thousands) || p.label.Hints(label.Truck|label.Extra) {
		return false
	}
	return !staged || !slices.ContainsFunc(strings.Fields(p.label.Stem), func(word string) bool {
		return label.Parse(word).Hints(label.Leg) && !slices.Contains(strings.Fields(distances.Stem), word)
	})
}
