package model

import (
	"errors"
	"fmt"
)

// changeFreight changes what the lanes pay, as a rate card states it.
func (e *editor) changeFreight(edit *Edit) error {
	lanes, err := e.selectedLanes(edit)
	if err != nil {
		return err
	}
	p := e.p
	rates := e.draft(&p.Objectives[p.MoneyObjective].Rates, number{})
	for _, lane := range lanes {
		paysTrucks := !isZero(e.at(&p.TruckCost, lane))
		if paysTrucks && (edit.How == AddShare || isZero(rates[lane])) {
			trucks := e.draft(&p.TruckCost, number{})
			trucks[lane] = edit.changed(trucks[lane])
		}
		if !paysTrucks || !isZero(rates[lane]) {
			rates[lane] = edit.changed(rates[lane])
		}
	}
	return nil
}

func (e *editor) changeSurcharge(*Edit) error {
	return errors.New("the base has no fuel surcharge to change")
}

func (e *editor) changeMaxDistance(*Edit) error {
	return errors.New("the base has no max distance to change")
}

func (e *editor) changeContract(edit *Edit) error {
	return fmt.Errorf("%q is nothing that a scenario can change", edit.What)
}
