package job

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter"
	"github.com/greyhaul/greyhaul/importer"
)

// Reading is what was understood of a sheet, without its numbers.
type Reading struct {
	File, Sheet      string
	Errors, Warnings []model.Note
	// Skipped says why a sheet with no problem of its own was passed over.
	Skipped  string
	Settings []engine.Setting
	Unread   []model.Unread
	// Problem is nil unless the sheet is sound.
	Problem *Outline
	// Part and Explanation are as [importer.Sheet.Outline] and [importer.Sheet.Explanation].
	Part        *importer.Outline
	Explanation *importer.Explanation
}

// PartOf returns the outline by which the files of some readings may be joined with others, or nil.
func PartOf(readings []Reading) *importer.Outline {
	for _, reading := range readings {
		if reading.Part != nil {
			return reading.Part
		}
	}
	return nil
}

// withOutlineKept moves the outline to the first sheet that gets a product.
func withOutlineKept(sheets []importer.Sheet) []importer.Sheet {
	if first := slices.IndexFunc(sheets, func(sheet importer.Sheet) bool { return sheet.Skipped == "" }); first > 0 {
		sheets[first].Outline, sheets[0].Outline = sheets[0].Outline, nil
	}
	return sheets
}

// Outline describes a problem.
type Outline struct {
	// Description is in lines for people.
	Description                  string
	Sources, Destinations, Lanes int
	// Hubs, Products and Modes hold distinct names, and Sites those of the places with a fixed cost.
	Hubs, Products, Modes, Sites []string
	Ranges                       []model.Range
}

// ReadingOf sums up a sheet.
func ReadingOf(sheet importer.Sheet) Reading {
	reading := Reading{File: sheet.File, Sheet: sheet.Name, Errors: sheet.Errors, Warnings: sheet.Warnings,
		Skipped: sheet.Skipped, Settings: sheet.Settings, Unread: sheet.Unread, Part: sheet.Outline, Explanation: sheet.Explanation}
	if sheet.Problem == nil {
		return reading
	}
	base := *sheet.Problem
	base.Scenarios = nil                    // the importer has made each, but for a change to a setting that a flag may give
	if err := base.Validate(); err != nil { // as solving would find
		reading.Errors = []model.Note{{Message: err.Error()}}
	} else {
		reading.Problem = outlineOf(sheet.Problem)
	}
	return reading
}

func outlineOf(p *model.Problem) *Outline {
	sources := len(p.Sources)
	return &Outline{Description: exporter.Describe(p), Ranges: p.Origin.Ranges,
		Sources: sources, Destinations: len(p.Destinations), Lanes: p.Lanes.Len(),
		Hubs:  distinct(len(p.Hubs), func(h int) string { return p.Sources[p.Hubs[h].Source].Name }),
		Modes: distinct(len(p.Modes), p.LaneMode),
		Products: distinct(sources+len(p.Destinations), func(place int) string {
			if place < sources {
				return p.Sources[place].Product
			}
			return p.Destinations[place-sources].Product
		}),
		Sites: distinct(sources, func(i int) string {
			if p.Sources[i].FixedCost == nil {
				return ""
			}
			return p.Sources[i].Name
		})}
}

// distinct returns the names that are not empty, each once and in order.
func distinct(count int, name func(i int) string) (names []string) {
	seen := map[string]bool{"": true}
	for i := range count {
		if name := name(i); !seen[name] {
			seen[name], names = true, append(names, name)
		}
	}
	return names
}
