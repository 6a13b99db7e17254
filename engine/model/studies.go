package model

import (
	"fmt"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Status says whether a place or a lane may be used.
type Status int

// The statuses.
const (
	// Available leaves it to the plan.
	Available Status = iota
	// KeptOpen has a place with a fixed cost open, and paying, whatever it ships. Of anything else it is the same as Available.
	KeptOpen
	// Closed carries nothing, pays nothing and has no floors. A closed customer wants nothing; a closed hub's own demand goes unmet.
	Closed
)

// String returns "available", "open" or "closed".
func (s Status) String() string {
	switch s {
	case KeptOpen:
		return "open"
	case Closed:
		return "closed"
	default:
		return "available"
	}
}

// Scenario is a what-if: the problem as it stands, with some edits made in order.
type Scenario struct {
	Name  string
	Edits []Edit
}

// Edit changes one kind of number, a status or a setting, wherever a selection says.
type Edit struct {
	What  Subject
	Where Selection
	How   Change
	Value uncertain.Number
	// Status is the new one, if What is [SubjectStatus]. How and Value are then not used.
	Status Status
	// Name is the objective's under [SubjectObjective]. For a limit's or a discount's number it is that one's
	// title; if it is empty, those are meant that are for Where's lanes, or else for some of them. A new value may make a new limit.
	Name string
	// Tier, counted from 1 by rising quantity, picks one tier of a discount or one band of a lane. 0 is all of them.
	Tier int
}

// Change says what an edit does with its value.
type Change int

// The changes.
const (
	// Replace sets the number to the value. +Inf lifts a ceiling, max-open or the maximum distance.
	Replace Change = iota
	// AddAmount adds the value to the number: for each product and period, where it is given by those.
	AddAmount
	// AddShare adds a share of the number: 0.12 is +12%.
	AddShare
)

// Subject is what an edit changes: the Title of a [Field], such as "Demand" or "Lane capacity", or one of the constants.
//
// A number that only some of the selected places have, such as a fixed cost, changes at those, and at any that Where names
// one by one. If none has it, all gain it. A depot that makes or uses nothing itself has no supply or demand in this sense.
// "Fixed cost" is a lane's if Where is a selection of lanes, or none of its places has one and its lanes do.
type Subject string

// The subjects that are no single field.
const (
	// SubjectRate is the freight as a rate card has it, before any surcharge. A share changes the money objective's rates, bands,
	// minimum charges and costs of trucks. An amount or a new value is for a unit, or for a truck where only trucks are paid.
	SubjectRate Subject = "Rate"
	// SubjectObjective is the rates of the objective that [Edit.Name] names, as they stand, and nothing else.
	SubjectObjective Subject = "Objective"
	// SubjectSurcharge is the lanes' fuel surcharge, as a share. All their freight changes with it.
	SubjectSurcharge Subject = "Fuel surcharge"
	// SubjectCapacity is a carrier's limit if Where names only carriers, a lane's capacity if it is any other
	// selection of lanes, and else a hub's throughput or a source's supply.
	SubjectCapacity Subject = "Capacity"
	// SubjectLaneFixedCost is the fixed cost of lanes, whatever Where is.
	SubjectLaneFixedCost Subject = "Lane fixed cost"
	// SubjectLeadTime is in whole periods.
	SubjectLeadTime Subject = "Lead time"
	// SubjectStatus is that of lanes if Where is a selection of lanes, and else of places.
	SubjectStatus Subject = "Status"

	// The settings of the problem take no selection. SubjectSingleSource is 1 for yes and 0 for no.
	SubjectMinOpen      Subject = "Min open"
	SubjectMaxOpen      Subject = "Max open"
	SubjectSingleSource Subject = "Single source"
	SubjectMaxDistance  Subject = "Max distance"
)

// ScenarioError says why a scenario cannot be made from its problem.
type ScenarioError struct {
	Scenario string
	// Edit is the place of the edit at fault, or -1 if only the outcome of them all is.
	Edit int
	Err  error
}

func (e *ScenarioError) Error() string {
	return fmt.Sprintf("in the scenario %q, %v", e.Scenario, e.Err)
}

func (e *ScenarioError) Unwrap() error { return e.Err }

// ActualShipment is something that is shipped today. It goes by names, since its lane may have no rate.
type ActualShipment struct {
	From, To string
	// Product, Carrier and Period, that in which it leaves, may be empty. It then counts for each of them.
	Product, Carrier, Period string
	Quantity                 float64
	// Paid, if set, is what was invoiced for it.
	Paid *float64
	// Priced, if set, is its freight by a rate card, which then stands for the lane's rate times Quantity.
	Priced *float64
}
