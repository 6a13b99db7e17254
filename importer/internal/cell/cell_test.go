package cell

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

func text(s string) grid.Cell { return grid.Cell{Kind: grid.Text, Text: s} }

// spellings maps a number, as it prints, to ways of writing it where the decimal mark is a point.
var spellings = map[string][]string{
	"12.5":                      {"12.5", "12,5", "$12.50", "12,50 €", "USD 12.5", " +12.5 ", "1.25e1", "1250%", "'12.5", "１２．５", "Rp12,5"},
	"1200":                      {"1,200", "1 200", "1\u00a0200", "1'200", "1,200.00", "1.200,00", "£1,200", "1200,-"},
	"1.2":                       {"1.200", "1.20"},
	"1234567":                   {"1,234,567", "1.234.567", "12,34,567"},
	"0.225":                     {"0.225", "0,225", ".225"},
	"0":                         {"0", "-0", "0.00", "(0)", "00"},
	"-5":                        {"-5", "(5)", "−5", "($5.00)", "$(5)", "-$5", "$-5", "(5.00)"},
	"-1000":                     {"(1,000)", "($1,000)", "(1,000.00)"},
	"[1, 3]":                    {"[1, 3]", "[1,3]", "[1; 3]", "⊗[1, 3]", "1..3", "1-3", "1–3", "1 to 3", "2 ± 1", "2 +/- 50%", "(1, 3)", "(1,3)", "[1 3]", "[1..3]", "$1 - $3", "1…3", "［1，3］"},
	"[1.5, 3.5]":                {"[1,5; 3,5]", "[1.5,3.5]", "[1,5, 3,5]", "1,5-3,5", "1.5..3.5"},
	"[1, 200]":                  {"[1,200]"},
	"[1200, 1500]":              {"[1,200, 1,500]", "[1,200; 1,500]", "1,200-1,500", "[1 200, 1 500]"},
	"[-5, -3]":                  {"[-5, -3]", "-5..-3", "-5--3", "-5 to -3", "-4 ± 25%"},
	"[3.6, 4.4]":                {"4 ± 10%"},
	"[0.001, 0.002]":            {"1e-3-2e-3"},
	"(8, 10, 12)":               {"(8, 10, 12)", "[8,10,12]", "{8; 10; 12}", "(8,10, 12)", "<8, 10, 12>", "(8 10 12)"},
	"(100, 150, 200)":           {"(100,150,200)", "(100,150, 200)"},
	"(20, 28, 30, 38)":          {"[20, 28, 30, 38]"},
	"N(360, 10)":                {"N(360, 10)", "n(360;10)", "Normal(360,10)"},
	"hist(6..8: 3, 8..10.5: 9)": {"hist(6..8: 3, 8..10.5: 9)", "HIST(6-8:3; 8-10,5:9)", "hist(6..8:3,8..10.5:9)"},
}

func TestSpellings(t *testing.T) {
	for want, texts := range spellings {
		for _, s := range texts {
			p := Parser{Mark: Point}
			if n, meaning, err := p.Read(text(s)); err != nil || meaning != Number || n.String() != want {
				t.Errorf("%q is %v (%v), want %s", s, n, err, want)
			}
			if Classify(text(s)) != Value {
				t.Errorf("%q is not classed as a value", s)
			}
		}
	}
}

func TestDecimalComma(t *testing.T) {
	for s, want := range map[string]string{
		"1.200": "1200", "1,200": "1.2", "[1.200; 1.500]": "[1200, 1500]", "[1,3]": "[1, 3]", "(8,10, 12)": "[8.1, 12]", "N(36,5; 1,5)": "N(36.5, 1.5)", "(5,2)": "-5.2",
	} {
		p := Parser{Mark: Comma}
		if n, _, err := p.Read(text(s)); err != nil || n.String() != want {
			t.Errorf("%q is %v (%v), want %s", s, n, err, want)
		}
	}
}

func TestMarks(t *testing.T) {
	for want, texts := range map[Meaning][]string{
		Closed: {"-", "—", "x", "X", "N/A"}, Infinite: {"M", "inf", "∞", "No limit", "unlimited"}, All: {"all"}, Empty: {" ", "\u00a0"},
	} {
		for _, s := range texts {
			if _, meaning, err := new(Parser).Read(text(s)); meaning != want || err != nil {
				t.Errorf("%q means %d (%v), want %d", s, meaning, err, want)
			}
		}
	}
}

func TestFaults(t *testing.T) {
	for want, texts := range map[string][]string{
		"out of order":                   {"[9, 4]", "3-1", "(1, 3, 2)", "5 ± -1"},
		"not a number":                   {"twelve", "NaN", "0x10", "1_000", "1e999", "12 k", "3M", "2T", "$2/km", "12 apples", "1 t 2", "1 2", "[1, 3", "[1,,3]", "5-", "TRUE", "1e", "."},
		"date":                           {"3-Jan", "01/03/2026", "2026-01-03", "1.3.2026", "Jan-03", "1-2-3"},
		"formula":                        {"#REF!", "#DIV/0!", "#N/A", "#WERT!"},
		"too many":                       {"(1, 2, 3, 4, 5)"},
		"two parts":                      {"N(1, 2, 3)"},
		"bin":                            {"hist(1..2)", "hist(1..3: 1, 2..4: 1)"},
		"negative number or an interval": {"(1,200)"},
		"inside and between":             {"[1,000,2,000]", "(100, 150,200)"},
		"accounting":                     {"$ -"},
	} {
		for _, s := range texts {
			p := Parser{Mark: Point}
			if n, _, err := p.Read(text(s)); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q is %v (%v), want a fault about %q", s, n, err, want)
			}
		}
	}
}

func TestDecideMark(t *testing.T) {
	for _, c := range []struct {
		separator rune
		cells     string
		want      Mark
		presumed  bool
	}{
		{',', "1,200|[1,3]|Plant 1,5", Point, false},
		{',', "1.200|12,5", Comma, false},
		{';', "1,200|[1.5, 3]", Point, false},
		{';', "1.200|[1,5; 3]", Comma, false},
		{';', "1.200|800", Thousands, true},
		{';', "1.234|800", Undecided, false},
		{0, "1,200", Point, true},
		{0, "1,5|1.5|1,200", Undecided, false},
	} {
		texts := new(grid.Texts)
		b := grid.NewBuilder("", texts, 10)
		for col, s := range strings.Split(c.cells, "|") {
			b.Text(grid.Pos{Col: col}, grid.Text, texts.Add([]byte(s)))
		}
		if mark, presumed := DecideMark(&grid.Book{Sheets: []*grid.Grid{b.Grid()}, Separator: c.separator}); mark != c.want || presumed != c.presumed {
			t.Errorf("%q with separator %q gives %q, presumed %v", c.cells, c.separator, mark, presumed)
		}
	}
}

func TestOtherFilesPointsDoNotSettleASemicolonFile(t *testing.T) {
	file := func(separator rune, text string) *grid.Grid {
		texts := new(grid.Texts)
		b := grid.NewBuilder("", texts, 10)
		b.Text(grid.Pos{}, grid.Text, texts.Add([]byte(text)))
		g := b.Grid()
		g.Separator = separator
		return g
	}
	for name, c := range map[string]struct {
		other *grid.Grid
		want  Mark
	}{
		"a point in a file with commas":     {file(',', "12.5"), Undecided},
		"a point in a file with semicolons": {file(';', "12.5"), Point},
		"a decimal comma anywhere":          {file(',', "12,5"), Comma},
	} {
		if mark, _ := DecideMark(&grid.Book{Sheets: []*grid.Grid{c.other, file(';', "5.640")}, Separator: ';'}); mark != c.want {
			t.Errorf("%s gives %q, want %q", name, mark, c.want)
		}
	}
}

func TestCanonicalAgreesWithStrconv(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := rapid.StringMatching(`-?[0-9]{1,9}(\.[0-9]{0,9})?`).Draw(t, "text")
		want, _ := strconv.ParseFloat(s, 64)
		if got, ok := Canonical(s); ok && (got != want || (grid.Cell{Kind: grid.Number, Number: got}).String() != s) {
			t.Fatalf("%s is read as %v", s, got)
		}
	})
}

// FuzzRead checks that whatever is read is a sound number, and reads back the same from its own spelling.
func FuzzRead(f *testing.F) {
	for _, texts := range spellings {
		for _, s := range texts {
			f.Add(s, byte(Point))
		}
	}
	f.Fuzz(func(t *testing.T, s string, mark byte) {
		class := Classify(text(s))
		evidenceIn(s, 0)
		MoneyFormat(s)
		p := Parser{Mark: Mark(mark)}
		n, meaning, err := p.Read(text(s))
		if err != nil || meaning != Number {
			return
		}
		corners := n.Corners()
		if !slices.IsSorted(corners[:]) || math.IsNaN(n.Low()) || math.IsInf(n.Low(), 0) || math.IsInf(n.High(), 0) {
			t.Fatalf("%q is %v", s, corners)
		}
		if Mark(mark) == Point && class != Value {
			t.Fatalf("%q is %v, but is not classed as a value", s, n)
		}
		p = Parser{Mark: Point}
		if again, _, err := p.Read(text(n.String())); err != nil || !again.Equal(n) {
			t.Fatalf("%q is %v, which reads back as %v (%v)", s, n, again, err)
		}
	})
}
