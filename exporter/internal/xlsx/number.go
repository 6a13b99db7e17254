package xlsx

import (
	"math"
	"strings"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

type notation uint8

const (
	general notation = iota
	bare
	money
	percent
	scientific
)

// numberFormat says how a number is shown.
type numberFormat struct {
	notation notation
	decimals uint8
}

// sharedDecimals is the most decimals that one small number can force on its neighbours.
const sharedDecimals = 4

func (f numberFormat) code(currency words.Currency) string {
	switch f.notation {
	case money:
		return currency.Format(int(f.decimals))
	case percent:
		return strings.TrimSuffix("0."+strings.Repeat("0", int(f.decimals)), ".") + "%"
	case scientific:
		return "0.00E+00"
	}
	return words.Currency{}.Format(int(f.decimals))
}

// sample returns text as wide as v in this format.
func (f numberFormat) sample(v float64, currency words.Currency) string {
	switch f.notation {
	case money:
		return words.Fixed(v, int(f.decimals)) + currency.Symbols() + " "
	case percent:
		return words.Fixed(100*v, int(f.decimals)) + "%"
	case scientific:
		return "−0.00E+000"
	case general: // Excel rounds it to fit
		return words.Fixed(v, min(words.Decimals(v), sharedDecimals))
	}
	return words.Fixed(v, int(f.decimals))
}

// precision holds the decimals of each kind of number in a table.
type precision struct {
	decimals        [table.Kinds]uint8
	largestEstimate float64
	// largeAmount keeps totals to cents: a third decimal after thousands reads like another thousand.
	largeAmount bool
}

func (p *precision) note(c table.Cell) {
	if c.Kind == table.General {
		return
	}
	if c.Kind == table.Estimate { // four digits of the largest
		p.largestEstimate = max(p.largestEstimate, math.Abs(c.Value))
		p.decimals[c.Kind] = uint8(min(words.RoughDecimals(p.largestEstimate/10), sharedDecimals))
		return
	}
	p.largeAmount = p.largeAmount || c.Kind == table.Amount && math.Abs(c.Value) >= 1000
	if p.decimals[c.Kind] == sharedDecimals || c.Value == math.Trunc(c.Value) {
		return
	}
	decimals := words.Decimals(c.Value)
	switch {
	case c.Kind == table.Percent:
		decimals = min(words.Decimals(100*c.Value), 1)
	case c.Kind == table.Quantity && math.Abs(c.Value) >= 10, c.Kind == table.Amount && math.Abs(c.Value) >= 100 && decimals > 3:
		decimals = min(decimals, 2)
	case c.Kind == table.Weight && 100*c.Value != math.Round(100*c.Value):
		decimals = sharedDecimals
	case decimals > sharedDecimals: // so small that it gets a format of its own
		return
	}
	p.decimals[c.Kind] = max(p.decimals[c.Kind], uint8(decimals))
}

func needsExponent(c table.Cell) bool {
	size := math.Abs(c.Value)
	return size >= words.Huge || size > 0 && size < 1e-6 && c.Kind != table.Percent
}

// isFine reports whether a small number's digits matter. Those of a share, or of an estimate beside far larger ones, do not.
func (p *precision) isFine(c table.Cell) bool {
	return c.Kind != table.Percent && (c.Kind != table.Estimate || p.largestEstimate < 0.1)
}

// format returns a number's format. A number that would show as zero gets more decimals than its kind.
func (p *precision) format(c table.Cell, currency words.Currency) numberFormat {
	if c.Kind == table.General {
		return numberFormat{}
	}
	f, size := numberFormat{bare, p.decimals[c.Kind]}, math.Abs(c.Value)
	if c.Kind == table.Amount && p.largeAmount {
		f.decimals = min(f.decimals, 2)
	}
	switch {
	case c.Kind == table.Percent:
		f.notation, size = percent, words.Tidy(100*min(size, math.Round(1e12*math.Abs(1-size))/1e12)) // nor may a share pass for the whole
	case c.Money && c.Kind == table.Estimate && f.decimals == 0:
		f.notation = money
	case c.Money:
		f = numberFormat{money, uint8(currency.Decimals(int(f.decimals)))}
	}
	switch {
	case needsExponent(c):
		return numberFormat{notation: scientific}
	case size > 0 && size < math.Pow10(-int(f.decimals)), size > 0 && size < 0.1 && words.Decimals(size) > sharedDecimals && p.isFine(c):
		decimals := words.RoughDecimals(size) - 2 // one digit
		if p.isFine(c) {
			decimals = max(words.Decimals(size), decimals+1)
		}
		f.decimals = uint8(min(decimals, 10))
	}
	return f
}
