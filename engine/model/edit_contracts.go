package model

import (
	"fmt"
	"slices"
)

// changeContract changes a number of some limits, discounts or bands.
func (e *editor) changeContract(edit *Edit) error {
	if f := fieldTitled(OfLimit, edit.What); f != nil {
		return e.changeLimits(edit, f)
	}
	if f := fieldTitled(OfDiscount, edit.What); f != nil {
		return e.changeDiscounts(edit, f)
	}
	if f := fieldTitled(OfBand, edit.What); f != nil {
		return e.changeBands(edit, f)
	}
	return fmt.Errorf("%q is nothing that a scenario can change", edit.What)
}

// contract is a limit or a discount, as an edit finds it.
type contract struct {
	title string
	where Selection
}

// meant returns the places among some contracts of those that an edit means: those with its name, or else those
// for just its lanes, or else those whose lanes all lie among them. Wider is one whose lanes it selects only in part, or -1.
func (e *editor) meant(edit *Edit, contracts []contract) (places []int, wider int, err error) {
	selected, err := e.selectedLanes(edit)
	if err != nil {
		return nil, -1, err
	}
	var same, within []int
	wider = -1
	for k, c := range contracts {
		if edit.Name != "" && c.title != edit.Name {
			continue
		}
		lanes, err := e.selector.lanes(c.where)
		if err != nil {
			return nil, -1, err
		}
		shared := len(slices.DeleteFunc(slices.Clone(lanes), func(lane int) bool { return !contains(selected, lane) }))
		switch {
		case shared == len(lanes) && shared == len(selected):
			same = append(same, k)
		case shared == len(lanes):
			within = append(within, k)
		case shared == len(selected):
			wider = k
		}
	}
	if len(same) > 0 && !edit.Where.isAll() {
		return same, wider, nil
	}
	return append(same, within...), wider, nil
}

// limitsWith returns the limits that an edit means, among those that have a number.
func (e *editor) limitsWith(edit *Edit, f *Field) (limits []int, err error) {
	var having []int
	var contracts []contract
	for l := range e.p.Limits {
		if n, has := f.At(e.p, l); has && (f.Optional() || !isZero(n)) || edit.Name != "" {
			having, contracts = append(having, l), append(contracts, contract{e.p.Limits[l].Title(), e.p.Limits[l].Where})
		}
	}
	places, wider, err := e.meant(edit, contracts)
	if len(places) == 0 && wider >= 0 {
		return nil, fmt.Errorf("the limit on %s is for more than %q, and cannot be changed for a part: change all of it, or split it in the base",
			contracts[wider].title, edit.Where)
	}
	for _, place := range places {
		limits = append(limits, having[place])
	}
	return limits, err
}

// changeLimits gives the selection a limit of its own if it has none, and the edit has a new value.
func (e *editor) changeLimits(edit *Edit, f *Field) error {
	limits, err := e.limitsWith(edit, f)
	if err != nil {
		return err
	}
	if len(limits) == 0 && edit.Name != "" && edit.Where.isAll() {
		return fmt.Errorf("there is no limit %q: correct the name", edit.Name)
	}
	if len(limits) == 0 {
		limits, e.p.Limits = []int{len(e.p.Limits)}, append(e.p.Limits, Limit{Name: edit.Name, Where: edit.Where})
	}
	for _, l := range limits {
		old, has := f.At(e.p, l)
		if lacksNumber := !has || !f.Optional() && isZero(old); lacksNumber && edit.How != Replace {
			return fmt.Errorf("%s has no %s to change: give a new value", e.p.Limits[l].Title(), f.Name)
		}
		f.Set(e.p, l, edit.changed(old))
	}
	return nil
}

// changeCarriers changes a carrier's capacity or minimum quantity. That is a limit on the sum over its lanes, as in
// a list of carriers, unless it has no such limit and the lanes have such numbers of their own.
func (e *editor) changeCarriers(edit *Edit, ofLimit, ofLanes *Field) error {
	limits, err := e.limitsWith(edit, ofLimit)
	if err != nil {
		return err
	}
	if len(limits) == 0 && e.has(ofLanes.Series(e.p)) {
		return e.changeLanes(edit, ofLanes)
	}
	for _, carrier := range edit.Where.Carriers {
		own := *edit
		own.Where.Carriers = []string{carrier}
		if err := e.changeLimits(&own, ofLimit); err != nil {
			return err
		}
	}
	return nil
}

// namesOnlyCarriers reports whether a selection is of whole carriers, in some periods or in all.
func (s Selection) namesOnlyCarriers() bool {
	hasCarriers := len(s.Carriers) > 0
	s.Carriers, s.Periods = nil, nil
	return hasCarriers && s.isAll()
}

func (e *editor) changeDiscounts(edit *Edit, f *Field) error {
	p, all := e.p, e.p.Tiers()
	contracts := make([]contract, len(all))
	for k, tiers := range all {
		contracts[k] = contract{p.Discounts[tiers[0]].Title(), p.Discounts[tiers[0]].Where}
	}
	places, _, err := e.meant(edit, contracts)
	if err != nil {
		return err
	}
	if len(places) == 0 {
		return fmt.Errorf("the base has no discount for %q to change: give it one, which may be 0%%", edit.contractName())
	}
	for _, place := range places {
		tiers, err := edit.tiersAmong(all[place], "the discount on "+contracts[place].title)
		if err != nil {
			return err
		}
		for _, tier := range tiers {
			old, _ := f.At(p, tier)
			f.Set(p, tier, edit.changed(old))
		}
	}
	return nil
}

func (edit *Edit) contractName() string {
	if edit.Name != "" {
		return edit.Name
	}
	return edit.Where.String()
}

// tiersAmong returns the tiers that an edit picks. One new value for them all would make them one, and is more likely meant for one of them.
func (edit *Edit) tiersAmong(tiers []int, of string) ([]int, error) {
	switch {
	case edit.Tier < 0 || edit.Tier > len(tiers):
		return nil, fmt.Errorf("%s has no tier %d", of, edit.Tier)
	case edit.Tier > 0:
		return tiers[edit.Tier-1 : edit.Tier], nil
	case edit.How == Replace && len(tiers) > 1 && !isZero(edit.Value):
		return nil, fmt.Errorf("%s has %d tiers, and one new value cannot stand for them all: give a change, or each tier's value", of, len(tiers))
	}
	return tiers, nil
}

func (e *editor) changeBands(edit *Edit, f *Field) error {
	lanes, err := e.selectedLanes(edit)
	if err != nil {
		return err
	}
	p, changed := e.p, false
	for _, lane := range lanes {
		first, end := p.BandsOf(lane)
		if first == end {
			continue
		}
		bands, err := edit.tiersAmong(upTo(end-first), "the rate card of "+p.LaneName(lane))
		if err != nil {
			return err
		}
		for _, band := range bands {
			old, _ := f.At(p, first+band)
			f.Set(p, first+band, edit.changed(old))
		}
		changed = true
	}
	if !changed {
		return fmt.Errorf("the lanes of %q have no bands to change", edit.Where)
	}
	return nil
}
