package facts

import "github.com/greyhaul/greyhaul/importer/internal/grid"

// Problem is the facts of one problem. It says where each number stands, and nothing of how that was found out.
// Several series may share a role: as the ends of its intervals, as the stages of a network, or for different products.
type Problem struct {
	// Leads holds the series that say which lanes there are. With none, the lanes come from coordinates.
	Leads []Lanes
	// Objectives holds at least one.
	Objectives []Objective
	// Information holds what is only to be reported, as a distance beside the costs is.
	Information []Objective
	// Distances, if set, multiplies the first objective, which is then a rate for each kilometre or mile.
	Distances []Lanes
	// Terms holds the lanes' other numbers.
	Terms []Lanes
	Lists []List
	Settings
	// Payload, if set, is what the truck of every lane holds.
	Payload grid.Spot
	// TypedHubs holds the names that a column calls hubs.
	TypedHubs []string
	// Tables holds all the tables of its book, whose columns may put its places in groups.
	Tables []*Table
	// SharesLists is set if other problems use the same lists, which may then name places of theirs.
	SharesLists bool
	// ByPeriod is set if the series' periods count, though [AreByPeriod] cannot tell.
	ByPeriod bool
}

// Objective is something to minimise or maximise.
type Objective struct {
	Name            string
	Maximize, Money bool
	Lanes           []Lanes
}

// Lanes is a series of lanes as one problem sees it: From is the sources, whichever way the table lies.
type Lanes struct {
	Series
	// Stage counts the tables of rates that goods pass before these lanes.
	Stage int
	// Lead is the table that says which of these lanes there are.
	Lead *Table
	// Factor, if set, multiplies the numbers: they are distances, and it is the rate for each.
	Factor grid.Spot
}

// List is a series with a number for each place, as one problem sees it.
type List struct {
	Series
	// Receiving is set for a role of either side, if it is known to be the destinations'.
	Receiving bool
	// Stage is the one whose places it fits best, for where two stages use one name for different places.
	Stage int
	// Implied is set if no cell gives the numbers.
	Implied Implied
}

// Implied is a quantity that goes without saying.
type Implied uint8

// The implied quantities.
const (
	One Implied = iota + 1
	Unlimited
)

// Settings is what a sheet's settings say of how to read it.
type Settings struct {
	Hubs Hubs
	// PerKm and RoadFactor make rates of coordinates.
	PerKm, RoadFactor grid.Spot
	// Counted is set if the user has confirmed what is counted: the costs of places, and the lanes' minimums and fixed costs.
	Counted bool
	// Balanced is set if weights, or a method for several objectives, are given.
	Balanced bool
	// NeedsDistances is set if something may give a maximum distance.
	NeedsDistances bool
	PlanFor        PlanFor
	// ShipmentSize stands in for orders on a rate card.
	ShipmentSize grid.Spot
	Surcharges   []Surcharge
}

// PlanFor is the setting that chooses periods. One that comes from a flag has no cell.
type PlanFor struct {
	Text string
	At   grid.Spot
}

// Surcharge is one figure for the fuel surcharge of the rates on its sheet.
type Surcharge struct {
	// Name is the label before it.
	Name string
	At   grid.Spot
	// ForAll is set if it stands among the settings, and so holds for all rates that have none of their own.
	ForAll bool
}

// Hubs is what a setting says of the places that pass goods on.
type Hubs struct {
	All, None bool
	Listed    []string
	At        grid.Spot
}
