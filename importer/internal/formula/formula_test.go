package formula

import (
	"fmt"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// testScope is the cell C3 of a book with two sheets, whose formula was written for B2.
func testScope() scope {
	sheet := func(name string) *grid.Grid {
		b := grid.NewBuilder(name, new(grid.Texts), 1)
		b.Number(grid.Pos{Row: 8, Col: 4}, 1)
		return b.Grid()
	}
	home, other := sheet("M"), sheet("Sam's data")
	body, _ := grid.ParseRect("A2:B9")
	book := &grid.Book{
		Sheets: []*grid.Grid{home, other},
		Names:  []grid.Name{{Name: "Rates", RefersTo: "M!$A$1"}, {Name: "Rates", RefersTo: "M!$B$1", Scope: home}, {Name: "Loop", RefersTo: "Loop"}},
		Tables: []grid.Table{{Name: "Lanes", Columns: []string{"From", "Unit cost"}, Body: grid.Area{Grid: other, Rect: body}}},
	}
	return scope{book: book, at: grid.Spot{Grid: home, Pos: grid.Pos{Row: 2, Col: 2}}, shift: grid.Pos{Row: 1, Col: 1}, names: new(int)}
}

func show(n Node) string {
	switch n.Kind {
	case Number:
		return fmt.Sprint(n.Number)
	case Text:
		return `"` + n.Text + `"`
	case Reference:
		return n.Area.Grid.Name[:1] + "!" + n.Area.String()
	case Call:
		parts := []string{n.Text}
		for _, arg := range n.Args {
			parts = append(parts, show(arg))
		}
		return "(" + strings.Join(parts, " ") + ")"
	}
	return "?"
}

var formulas = map[string]string{
	"1+2*3-4":                          "(- (+ 1 (* 2 3)) 4)",
	"-(1+2)/5%":                        "(/ (- 0 (+ 1 2)) (/ 5 100))",
	"sum(A1,$A1,A$1:$B$4)":             "(SUM M!B2 M!A2 M!B1:B4)",
	`SUMIF($A:$A,"x",$2:$2)`:           `(SUMIF M!A1:A9 "x" M!A2:E2)`,
	"'Sam''s data'!$A$1*rates":         "(* S!A1 M!B1)",
	"M!$A$1,M!$B$2":                    "(, M!A1 M!B2)",
	"M!$A$1:M!$B$2":                    "M!A1:B2",
	"Lanes[Unit cost]":                 "S!B2:B9",
	"Lanes[[#This Row],[Unit cost]]*2": "(* S!B3 2)",
	"Loop":                             "?",
	"Gone!A1+#REF!":                    "(+ ? ?)",
	"SUM(1":                            "?",
}

func TestParse(t *testing.T) {
	for text, want := range formulas {
		if got := show(parse(testScope(), text)); got != want {
			t.Errorf("%s is %s, want %s", text, got, want)
		}
	}
}

// FuzzParse checks that every range found is a real one.
func FuzzParse(f *testing.F) {
	for text := range formulas {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, a := range parse(testScope(), text).Areas() {
			if rows, cols := a.Size(); a.Grid == nil || a.First.Row < 0 || a.First.Col < 0 || rows < 1 || cols < 1 {
				t.Fatalf("%q refers to %+v", text, a)
			}
		}
	})
}
