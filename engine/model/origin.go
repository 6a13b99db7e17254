package model

// Origin says where a problem was read from. It changes no answer, and may be left empty.
type Origin struct {
	File, Sheet string
	// Ranges lists what was read, and from where.
	Ranges []Range
	// MoneyFormat is the spreadsheet number format of the first objective's rates, if it shows a currency.
	MoneyFormat string
	// RateCell, if set, returns the address of a lane's first rate, like "C4".
	RateCell func(lane int) string
	// SavedPlan holds the shipments found in a saved Excel Solver model, one level each.
	SavedPlan []Shipment
	// Unread accounts for the numbers that are no part of the problem.
	Unread []Unread
	// AsRead shows the sheets that it was read from, and those with a suspect part.
	AsRead []SheetView
	// Locations holds the places whose coordinates were given, so that the report can draw a map.
	Locations []Location
	// Information holds what the sheet gives for each lane only to be reported, as a distance beside the costs is.
	Information []Objective
	// Points holds the places whose coordinates on a plane were given.
	Points []Point
	// InferredHubs names the hubs that the input does not call so.
	InferredHubs []string
	// Assumptions holds sentences that say what the numbers rest on, such as how a rate card was priced.
	Assumptions []string
}

// Location is where a place lies, in degrees.
type Location struct {
	Name                string
	Latitude, Longitude float64
}

// Point is where a place lies on a plane. Y grows upwards.
type Point struct {
	Name string
	X, Y float64
}

// Range is a block of cells and the part it plays.
type Range struct {
	// Role is a label for readers, such as "Cost" or "Supply".
	Role string
	// Sheet is the sheet's name, or a CSV file's.
	Sheet string
	// Cells is an address like "B2:E4".
	Cells string
}
