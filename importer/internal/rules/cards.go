package rules

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file holds the rules for the parts of a rate card: its bands, its minimum charge and its surcharge.

// cardColumn keeps for each lane a column whose heading the later rules would take for a place's, or for a remark.
func cardColumn(l line) *finding {
	switch {
	case l.Label.NamesShipmentSize(), l.Label.BandEdge() != label.Whole && !l.Textual:
	case l.Label.NamesBands() && namesBands(l.Line):
	default:
		return nil
	}
	return l.place("it is a part of a rate card")
}

// namesBands reports whether a column's cells are texts such as "0-999 kg".
func namesBands(l *facts.Line) bool {
	cells := l.Cells()
	for _, c := range cells.Grid.In(cells.Rect) {
		if _, ok := label.ParseBand(c.Text); !ok {
			return false
		}
	}
	return l.Varies()
}

// findBands titles as costs the blocks whose headings are bands, so that every rule sees them as rates.
func findBands(blocks []*block) {
	isBand := func(o *block) bool { return label.IsBand(o.Heading) || o.isBareBand() }
	var bands []*block
	for _, b := range blocks {
		if isBand(b) && b.beside(isBand) { // a lone "Max 20 t" is a limit
			bands = append(bands, b)
		}
	}
	for _, b := range bands {
		b.TitleAsBand()
	}
}

// isBareBand reports whether a column is headed by figures alone, such as "0-999".
func (b *block) isBareBand() bool {
	band, ok := label.ParseBand(b.Heading)
	return ok && band.Rest == "" && !b.IsMatrix() && !label.HasYear(b.Heading)
}

// bandOfWeights keeps a band among the rates.
func bandOfWeights(b *block) *finding {
	if label.IsStep(b.Heading) || b.Band != nil && b.isStepwise() {
		return refuseSteps()
	}
	if b.IsMatrix() && (areBands(b.From) || areBands(b.To)) {
		f := aside("it has bands, and no lanes")
		f.Refused = "a rate card that names only zones or destinations is not modelled: give it a row for each lane, with the columns From and To before the bands"
		return f
	}
	if b.Band == nil {
		return nil
	}
	f := b.as(role.Rate)
	f.Reason = "it is one of a rate card's bands"
	return f
}

func refuseSteps() *finding {
	f := aside("it is paid only on the units inside its tier")
	f.Refused = "tiers that apply only to the units above them are not modelled: give each band one rate for the whole shipment"
	return f
}

// areBands reports whether a key has several names such as "0-999 kg".
func areBands(k *keys.Key) bool {
	const firstFew = 8
	bands := 0
	for _, n := range k.Names[:min(firstFew, k.Len())] {
		if label.IsBand(n.Text) {
			bands++
		}
	}
	return bands > 1
}

func (b *block) isStepwise() bool {
	for _, title := range b.Table.AllTitles() {
		if title.Label.IsStepwise() {
			return true
		}
	}
	return b.Table.Cols.Has(func(l *facts.Line) bool { return l.Label.IsStepwise() })
}

// edgeOfBand finds the columns that say which band a row of a route list is for.
func edgeOfBand(b *block) *finding {
	if b.IsMatrix() {
		return nil
	}
	if b.Label.NamesBands() && namesBands(b.Line) {
		return &finding{Role: role.Band}
	}
	edge := b.Label.BandEdge()
	hasOtherEdge := slices.ContainsFunc(b.Table.Lanes, func(o *facts.Series) bool { return o.Label.BandEdge() != edge && o.Label.BandEdge() != label.Whole })
	if edge == label.Whole {
		edge, hasOtherEdge = b.Label.QuantityEdge(), false
	}
	if edge == label.Whole || b.Table.Cols.Has(func(l *facts.Line) bool { return l.Label.Hints(label.Discount) }) {
		return nil
	}
	if !hasOtherEdge && !b.Line.VariesWithinLanes() {
		return nil // a lone "Max weight" is a limit
	}
	switch {
	case b.isStepwise():
		return refuseSteps()
	case edge == label.Low:
		return &finding{Role: role.BandFrom}
	}
	return &finding{Role: role.BandTo}
}

// shipmentSize finds what one shipment on each lane weighs.
func shipmentSize(b *block) *finding {
	if !b.Label.NamesShipmentSize() {
		return nil
	}
	return &finding{Role: role.LaneShipmentSize}
}

// minimumCharge tells "Min charge" from the low end of the rates, which has a high one.
func minimumCharge(b *block) *finding {
	if !b.namesMinCharge() || b.isBordered() {
		return nil
	}
	if b.beside(func(o *block) bool {
		return o.Title.Bound == label.High && o.Title.By.Label.Stem == b.Title.By.Label.Stem
	}) {
		return nil
	}
	if !b.beside(func(o *block) bool { return o.holdsMoney() && !o.namesMinCharge() }) {
		return nil // it is all the rates that there are
	}
	if unit.In(b.Heading).PerGoods.Stated() {
		return aside("it is the least rate for each unit, and no minimum charge")
	}
	return &finding{Role: role.MinCharge}
}

func (b *block) namesMinCharge() bool {
	hasBands := b.beside(func(o *block) bool { return o.Table == b.Table && o.Band != nil })
	if hasBands && b.Label.IsBound() {
		return b.Label.Extreme() && b.Label.Bound() == label.Low // a bare "Min" before the bands
	}
	if b.IsMatrix() && !b.Label.SaysCharge() {
		return false // a block titled "Min cost" is the low end of the rates
	}
	return b.Label.NamesMinCharge()
}

// fuelSurcharge finds the percentage that is added to a lane's freight.
func fuelSurcharge(b *block) *finding {
	if !label.NamesFuelSurcharge(b.Heading) || b.isBordered() {
		return nil
	}
	if b.Title.Sense != label.Unstated {
		return nil // it is marked as an objective
	}
	if b.beside(func(o *block) bool { return o.Table == b.Table && o.holdsMoney() && o.Label.IncludesFuel() }) {
		return harmless("the rates include it")
	}
	if b.isAmountOfMoney() {
		return aside("it is an amount, and a fuel surcharge is counted only as a percentage; add a column Total rate that includes it")
	}
	return &finding{Role: role.Surcharge}
}

func (b *block) isAmountOfMoney() bool {
	if strings.Contains(b.Heading, "%") {
		return false
	}
	if u := unit.In(b.Heading); u.IsMoney() || u.PerGoods.Stated() || u.PerDistance.Stated() {
		return true
	}
	first := b.Spot().Cell()
	return first.Money > 0 || cell.MoneyFormat(first.Text) != ""
}
