package scenarios

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file says which number a text under What names.

// The titles of fields that are asked for by name.
const (
	supply         model.Subject = "Supply"
	throughput     model.Subject = "Throughput"
	handlingCost   model.Subject = "Handling cost"
	productionCost model.Subject = "Production cost"
	fixedCost      model.Subject = "Fixed cost"
	truckCost      model.Subject = "Cost per truck"
	truckCapacity  model.Subject = "Truck capacity"
	minShare       model.Subject = "Min share"
	maxShare       model.Subject = "Max share"
	discount       model.Subject = "Discount"
	fleet          model.Subject = "Trucks available"
	minIfUsed      model.Subject = "Min if used"
	leastInAll     model.Subject = "Min"
	mostInAll      model.Subject = "Max"
	sellPrice      model.Subject = "Sell price"
)

var settings = map[string]model.Subject{
	"min-open": model.SubjectMinOpen, "max-open": model.SubjectMaxOpen, "single-source": model.SubjectSingleSource, "max-distance": model.SubjectMaxDistance,
}

func isSetting(s model.Subject) bool {
	for _, setting := range settings {
		if s == setting {
			return true
		}
	}
	return false
}

// subjectIn returns what a text names, in any problem. It is empty if that is not known.
func subjectIn(text string) model.Subject {
	if name, _ := table.SettingName(text); settings[name] != "" {
		return settings[name]
	}
	if label.HeadsStatus(text) {
		return model.SubjectStatus
	}
	bare := label.WithoutChange(text)
	for _, s := range []model.Subject{model.SubjectSurcharge, model.SubjectLeadTime, model.SubjectLaneFixedCost} {
		if label.Key(string(s)) == bare {
			return s
		}
	}
	if f := fieldTitled(bare); f != nil {
		return model.Subject(f.Title)
	}
	if s := contractIn(text); s != "" {
		return s
	}
	l := label.Parse(bare)
	if !l.Plain && !l.Heads(^label.Hint(0)) {
		return "" // the unknown word of "Demand North" may well narrow it
	}
	return subjectOf(l)
}

// contractIn returns the term of a contract that a text names, however a sheet may head it.
func contractIn(text string) model.Subject {
	l := label.Parse(text)
	switch end, isShare := label.NamesShare(text); {
	case isShare && end == label.Low:
		return minShare
	case isShare:
		return maxShare
	case l.NamesFleet():
		return fleet
	case l.NamesMinIfUsed():
		return minIfUsed
	case l.NamesDiscount() && l.Heads(label.Discount):
		return discount
	case l.IsBound() && l.Extreme() && l.Bound() == label.Low && l.Stem == "":
		return leastInAll
	case l.IsBound() && l.Extreme() && l.Bound() == label.High && l.Stem == "":
		return mostInAll
	}
	return ""
}

func isShareOfContract(s model.Subject) bool { return s == minShare || s == maxShare || s == discount }

func subjectOf(l label.Label) model.Subject {
	ofPlace, term := role.In(l), facts.TermOf(l)
	switch {
	case l.Hints(label.Leg | label.Month):
		return "" // "Inbound rate" is not every rate
	case l.Says(label.Surcharging):
		return model.SubjectSurcharge
	case term == role.TruckCapacity:
		return truckCapacity
	case l.Has(label.Cost) && l.IsPerTruck():
		return truckCost
	case ofPlace == role.HandlingCost && l.Hints(label.Making):
		return productionCost
	case ofPlace == role.Supply && l.Has(label.Capacity):
		return model.SubjectCapacity
	case ofPlace != role.None:
		return titleOf(ofPlace)
	case term != role.None:
		return titleOf(term)
	case l.Has(label.Cost|label.Profit) && l.Only(label.Cost|label.Profit|label.Lane):
		return model.SubjectRate
	case l.Is(label.Price):
		return sellPrice
	}
	return ""
}

// titleOf returns the subject of a role, if a problem has a number for that.
func titleOf(r role.Role) model.Subject {
	if r != role.LaneFixedCost && fieldTitled(r.String()) == nil {
		return ""
	}
	return model.Subject(r.String())
}

// fieldTitled returns the first field with some title, or nil.
func fieldTitled(title string) *model.Field {
	for _, owner := range model.Owners() {
		fields := owner.Fields()
		if i := slices.IndexFunc(fields, func(f model.Field) bool { return label.Key(f.Title) == label.Key(title) }); i >= 0 {
			return &fields[i]
		}
	}
	return nil
}

// unitRoleOf says which parts of a unit matter to a subject.
func unitRoleOf(s model.Subject) unit.Role {
	switch s {
	case model.SubjectRate:
		return unit.Rate
	case model.SubjectCapacity:
		return unit.Quantity
	case model.SubjectLaneFixedCost, fixedCost:
		return unit.Charge
	case model.SubjectMaxDistance:
		return unit.Distance
	case minShare, maxShare, discount, fleet:
		return unit.Other
	case truckCost:
		return unit.TruckCost
	case truckCapacity:
		return unit.Load
	}
	switch f := fieldTitled(string(s)); {
	case f == nil, s == model.SubjectSurcharge:
		return unit.Other
	case f.Role != model.Bound:
		return unit.Rate
	case f.Owner == model.OfDestination:
		return unit.Demand
	case f.Owner == model.OfStock:
		return unit.Load
	}
	return unit.Quantity
}

// Changes reports whether some row of the table is about a subject.
func (t *Table) Changes(s model.Subject) bool {
	return slices.ContainsFunc(t.rows, func(row int) bool { return subjectIn(t.text(row, t.what)) == s })
}
