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
	}
	return words.Fixed(v, int(f.decimals))
}

// precision holds the decimals of each kind of number in a table.
type precision [table.Kinds]uint8

func (p *precision) note(c table.Cell) {
	if p[c.Kind] == sharedDecimals || c.Value == math.Trunc(c.Value) && c.Kind != table.Estimate {
		return
	}
	var decimals int
	switch c.Kind {
	case table.Estimate:
		decimals = min(words.RoughDecimals(c.Value), 2)
	case table.Percent:
		decimals = min(words.Decimals(100*c.Value), 1)
	case table.Weight:
		if decimals = sharedDecimals; 100*c.Value == math.Round(100*c.Value) {
			decimals = 2
		}
	default:
		decimals = min(words.Decimals(c.Value), sharedDecimals)
	}
	p[c.Kind] = max(p[c.Kind], uint8(decimals))
}

// format returns a number's format. A number that would show as zero gets more decimals than its kind.
func (p *precision) format(c table.Cell, currency words.Currency) numberFormat {
	f, size := numberFormat{bare, p[c.Kind]}, math.Abs(c.Value)
	switch {
	case c.Kind == table.Percent:
		f.notation, size = percent, 100*size
	case c.Money && c.Kind == table.Estimate && f.decimals == 0:
		f.notation = money
	case c.Money:
		f = numberFormat{money, uint8(currency.Decimals(int(f.decimals)))}
	}
	switch {
	case size >= words.Huge, size > 0 && size < 1e-8 && f.notation != percent:
		return numberFormat{notation: scientific}
	case size > 0 && size < math.Pow10(-int(f.decimals)):
		f.decimals = uint8(min(words.RoughDecimals(size)-1, 10))
	}
	return f
}
