package numberformat

import (
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

var styles = map[string]grid.Style{
	"General": {}, "0.00E+00": {}, "0%": {Percent: true}, `0"%"`: {}, "@": {}, "#,##0.00;[Red]-#,##0.00": {}, "# ?/?": {ZeroHidden: true}, `0.0\ \m`: {}, `0.0;-0.0;"0"`: {},
	"d-mmm": {Time: grid.Calendar}, "[$-409]mmmm;@": {Time: grid.Calendar}, "h:mm AM/PM": {Time: grid.Calendar}, "yyyy-mm-dd hh:mm": {Time: grid.Calendar},
	"h:mm": {Time: grid.Clock}, "mm:ss.0": {Time: grid.Clock}, `[h]:mm" h"`: {Time: grid.Elapsed},
	`#,##0.00\ [$€-407]`: {Currency: "EUR"}, `#,##0\ [$Kč-405]`: {Currency: "CZK"}, `[$$-1009]#,##0.00`: {Currency: "CAD"}, `\$0.00`: {Currency: "$"},
	`0.00 "zł"`: {Currency: "PLN"}, `"CHF "0.00`: {Currency: "CHF"}, `0.00" €/t"`: {Currency: "EUR", Per: "t"}, `$0.00" per pallet"`: {Currency: "$", Per: "pallet"},
	`#,##0" kg"`: {Unit: "kg"}, `General" tonnes"`: {Unit: "t"}, `0.0" days"`: {Unit: "day"}, `0," t"`: {Unit: "t", ShownIn: 1},
	"00000": {Digits: "00000"}, `000\-0000`: {Digits: "000-0000"}, `[<=99999]00000;00000\-0000`: {Digits: "00000"},
	`_("$"* #,##0.00_);_("$"* \(#,##0.00\);_("$"* "-"??_);_(@_)`: {Currency: "$", ZeroHidden: true},
	"0;-0;;@": {ZeroHidden: true}, "#,###": {ZeroHidden: true}, `[=0]"closed";0.00`: {ZeroHidden: true}, `[>0]0.0;[<0]-0.0;"-"`: {ZeroHidden: true},
	";;;": {ZeroHidden: true, NumberHidden: true},

	`[=0]"-";[h]:mm`: {Time: grid.Elapsed, ZeroHidden: true}, `[h]:mm;;"-"`: {Time: grid.Elapsed, ZeroHidden: true}, `[=0]0;[h]:mm`: {Time: grid.Elapsed},
	`[<0]"late";[=0]"";h:mm`: {Time: grid.Clock, ZeroHidden: true}, `[Red][>2]"too long";[h]:mm`: {Time: grid.Elapsed}, `[<1]h:mm;[h]:mm`: {Time: grid.Elapsed},
	`[<0.04]m" min";[h]:mm`: {Time: grid.Elapsed}, `[>=1]0.0" days";h:mm`: {Time: grid.Elapsed}, `[>=1]0.00;[h]:mm`: {Time: grid.Clock},
	`[=0]"";dd/mm/yyyy`: {Time: grid.Calendar, ZeroHidden: true}, `0;[h]:mm`: {}, `[=0]0;[<0]"?";0.00" €"`: {Currency: "EUR"}, "0.00 USD": {Currency: "USD"},

	`"Store "000`: {Digits: "000", NumberWords: grid.Words{Before: "Store "}}, `\D\C\-General`: {Digits: "0", NumberWords: grid.Words{Before: "DC-"}},
	`00" North"`: {Digits: "00", NumberWords: grid.Words{After: " North"}}, `"Truck "0`: {Unit: "truck", Digits: "0", NumberWords: grid.Words{Before: "Truck "}},
	`0;0;0;"Depot "@`: {TextWords: grid.Words{Before: "Depot "}}, `"Rate "0.00`: {}, `"CHF "0`: {Currency: "CHF"},
}

func TestParse(t *testing.T) {
	for code, want := range styles {
		if got := Parse(code); got != want {
			t.Errorf("%s gives %+v, want %+v", code, got, want)
		}
	}
}

// FuzzParse checks that a pattern of digits can show nothing but a number.
func FuzzParse(f *testing.F) {
	for code := range styles {
		f.Add(code)
	}
	f.Fuzz(func(t *testing.T, code string) {
		if s := Parse(code); strings.Trim(s.Digits, "0 -") != "" || s.Digits != "" && s.Time != grid.NoTime {
			t.Fatalf("%q gives %+v", code, s)
		}
	})
}
