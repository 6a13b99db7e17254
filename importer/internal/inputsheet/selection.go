package inputsheet

import (
	"encoding/csv"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// selectionTitles head the lists of a selection. Their names are parted by semicolons, and are matched exactly.
var selectionTitles = []string{"Places", "Groups", "From", "To", "Lanes from", "Lanes to", "Carriers", "Products", "Periods"}

// selection reads that of a record. Its names are not checked.
func (r *reader) selection(t *table, record int) model.Selection {
	list := func(title string) []string { return r.nameList(t.column(title).cell(record)) }
	where := model.Selection{
		Places: list("Places"), Groups: list("Groups"), From: list("From"), To: list("To"),
		Carriers: list("Carriers"), Products: list("Products"), Periods: list("Periods"),
	}
	starts, ends := list("Lanes from"), list("Lanes to")
	if len(starts) != len(ends) {
		r.Failf(t.names().cell(record), "this row has %d names under Lanes from, and %d under Lanes to: give each lane both ends", len(starts), len(ends))
		return where
	}
	for i := range starts {
		where.Routes = append(where.Routes, model.Route{From: starts[i], To: ends[i]})
	}
	return where
}

func (r *reader) nameList(at grid.Spot) []string {
	if text(at) == "" {
		return nil
	}
	list := csv.NewReader(strings.NewReader(text(at)))
	list.Comma, list.TrimLeadingSpace = ';', true
	records, err := list.ReadAll()
	if err != nil {
		r.Failf(at, "%s is no list of names: part them by semicolons, and put one that has a semicolon in quotation marks", cell.Quote(text(at)))
	}
	return slices.Concat(records...)
}

func (r *reader) readGroups(t *table) {
	if t == nil {
		return
	}
	r.expect(t, "Place")
	for _, record := range t.records {
		name, at := text(t.names().cell(record)), t.column("Place").cell(record)
		if name == "" || text(at) == "" {
			r.Failf(t.names().cell(record), "this row needs both a group and a place: fill them in, or delete the row")
			continue
		}
		if last := len(r.p.Groups) - 1; last < 0 || r.p.Groups[last].Name != name {
			r.p.Groups = append(r.p.Groups, model.PlaceGroup{Name: name})
		}
		group := &r.p.Groups[len(r.p.Groups)-1]
		group.Places = append(group.Places, text(at))
	}
}
