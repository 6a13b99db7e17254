package recognize_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/recognize"
	"github.com/greyhaul/greyhaul/importer/internal/rules"
	"github.com/greyhaul/greyhaul/importer/internal/sheettest"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// ranges writes a spec as its roles and ranges. A layer that is turned has a T, and one of a later stage its number.
func ranges(s *spec.Spec) string {
	if s == nil {
		return "refused"
	}
	var words []string
	add := func(role string, layers []spec.Layer) {
		for _, l := range layers {
			word := fmt.Sprint(role, "=", l.Area().Rect)
			if l.Transposed {
				word += "T"
			}
			words = append(words, strings.TrimSuffix(fmt.Sprint(word, "#", l.Stage), "#0"))
		}
	}
	for _, o := range s.Objectives {
		add(o.Name, o.Layers)
	}
	for use, layers := range s.Terms {
		add(spec.Use(use).String(), layers)
	}
	for _, v := range s.Vectors {
		if v.Implied != 0 {
			words = append(words, v.Role.String()+"=implied")
		} else {
			words = append(words, fmt.Sprint(v.Role, "=", v.Area().Rect))
		}
	}
	return strings.Join(words, " ")
}

func TestFind(t *testing.T) {
	for _, c := range []struct{ name, sheet, want string }{
		{"a matrix that is turned", ",A,B,Demand\nX,1,2,3\nSupply,4,5", "Cost=B2:C2T Supply=B3:C3 Demand=D2"},
		{"a route list with lists", "From,To,Cost,Capacity\nA,X,1,2\nA,Y,3,4\n\nPlace,Supply,Demand\nA,9\nX,,1\nY,,2", "Cost=C2:C3 Lane capacity=D2:D3 Supply=B6:B8 Demand=C6:C8"},
		{"bounds make one objective", "Cost low,X,Y,Supply\nA,1,1,5\nDemand,4,1\n\nCost high,X,Y\nA,2,2", "Cost=B2:C2 Cost=B6:C6 Supply=D2 Demand=B3:C3"},
		{"other quantities make another problem", ",X,Supply\nA,1,5\nDemand,4\n\n,X,Supply\nA,1,6\nDemand,4", "Cost=B2 Supply=C2 Demand=B3; Cost=B6 Supply=C6 Demand=B7"},
		{"stages", "Cost,H,G,Supply\nA,1,2,5\n\nCost,H,G,Demand\nX,3,4,2\nY,5,6,3", "Cost=B2:C2 Cost=B5:C6T#1 Supply=D2 Demand=D5:D6"},
		{"an assignment", "Assignment,X,Y\nA,1,2\nB,3,4", "Cost=B2:C3 Supply=implied Demand=implied"},
		{"no demand", ",X,Y,Supply\nA,1,2,3\nB,4,5,6", "refused"},
	} {
		source := sheettest.Source(t, c.sheet)
		tables, err := table.Segment(t.Context(), source.Book, source.Sheets[0], nil)
		book := &rules.Book{Source: source, Tables: tables}
		book.Judge(t.Context())
		var got []string
		for _, found := range recognize.Find(t.Context(), book, nil, func(*grid.Grid) recognize.Settings { return recognize.Settings{} }).Found {
			got = append(got, ranges(found.Spec))
		}
		if text := strings.Join(got, "; "); text != c.want || err != nil {
			t.Errorf("%s: got %s (%v), want %s", c.name, text, err, c.want)
		}
	}
}
