package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// changeFreight changes what the lanes pay, as a rate card states it.
func (e *editor) changeFreight(edit *Edit) error {
	lanes, err := e.selectedLanes(edit)
	if err != nil {
		return err
	}
	p := e.p
	for _, lane := range lanes {
		if edit.How == AddShare {
			e.changeAllFreight(lane, edit)
			continue
		}
		surcharged := *edit
		surcharged.Value = decimal(edit.Value.Scaled(1 + e.at(&p.Surcharge, lane).Central()))
		if e.paysOnlyTrucks(lane) {
			e.changeAt(&p.TruckCost, lane, &surcharged)
		} else {
			e.changeRates(lane, &surcharged)
		}
	}
	return nil
}

func (e *editor) paysOnlyTrucks(lane int) bool {
	p := e.p
	first, end := p.BandsOf(lane)
	return first == end && isZero(e.at(&p.Objectives[p.MoneyObjective].Rates, lane)) && !isZero(e.at(&p.TruckCost, lane))
}

// changeAt changes a lane's number, if the lanes have it.
func (e *editor) changeAt(series *uncertain.Series, lane int, edit *Edit) {
	if e.has(series) {
		numbers := e.draft(series, number{})
		numbers[lane] = edit.changed(numbers[lane])
	}
}

// changeRates changes a lane's own rate, and those of its bands.
func (e *editor) changeRates(lane int, edit *Edit) {
	p := e.p
	e.changeAt(&p.Objectives[p.MoneyObjective].Rates, lane, edit)
	for band, end := p.BandsOf(lane); band < end; band++ {
		p.Bands[band].Rate = edit.changed(p.Bands[band].Rate)
	}
}

func (e *editor) changeAllFreight(lane int, edit *Edit) {
	e.changeRates(lane, edit)
	e.changeAt(&e.p.TruckCost, lane, edit)
	e.changeAt(&e.p.MinCharge, lane, edit)
}

// changeSurcharge is for the selected lanes that have a surcharge. It is for all of them if none has, or they are named as lanes.
func (e *editor) changeSurcharge(edit *Edit) error {
	lanes, err := e.selectedLanes(edit)
	if err != nil {
		return err
	}
	surcharges := e.draft(&e.p.Surcharge, number{})
	surcharged := slices.DeleteFunc(slices.Clone(lanes), func(lane int) bool { return isZero(surcharges[lane]) })
	if len(surcharged) == 0 && edit.How == AddShare {
		return fmt.Errorf("the lanes of %q have no fuel surcharge to take a share of: give a new value, or change their rate", edit.Where)
	}
	if len(surcharged) > 0 && !edit.Where.namesLanes() {
		lanes = surcharged
	}
	for _, lane := range lanes {
		before := surcharges[lane].Central()
		surcharges[lane] = edit.changed(surcharges[lane])
		after := surcharges[lane].Central()
		if min(before, after) <= -1 {
			return fmt.Errorf("the fuel surcharge of %s must stay above −100%%", e.p.LaneName(lane))
		}
		e.changeAllFreight(lane, &Edit{How: AddShare, Value: uncertain.Exact((after - before) / (1 + before))})
	}
	return nil
}

func (e *editor) changeMaxDistance(edit *Edit) error {
	var old number
	if e.p.MaxDistance != nil {
		old = uncertain.Exact(*e.p.MaxDistance)
	} else if edit.How != Replace {
		return errors.New("the base has no max distance to change: give a new value")
	}
	if e.p.MaxDistance = new(edit.changed(old).Central()); *e.p.MaxDistance >= NoLimitFrom {
		e.p.MaxDistance = nil
	}
	return nil
}
