package unit

import "github.com/greyhaul/greyhaul/importer/internal/cell"

// This file answers what is stated of one range, before a problem's units are settled.

// PerGoods returns the goods that some rates are for each of.
func (n Numbers) PerGoods(mark cell.Mark) Measure {
	s := n.survey(mark)
	return s.first(OfGoods).Measure
}

// PerSpan returns the time that some quantities are for.
func (n Numbers) PerSpan(mark cell.Mark) Statement {
	s := n.survey(mark)
	return s.first(OfSpan)
}

// IsMass reports whether the measure is one of weight.
func (m Measure) IsMass() bool { return bases[m.Name].family == "mass" }

// IsTonnes reports whether the measure is a tonne, or a ton of any kind.
func (m Measure) IsTonnes() bool { return m.IsMass() && bases[m.Name].size >= bases[shortTon].size }
