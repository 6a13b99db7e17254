package cell

import (
	"errors"
	"strings"
	"sync"
	"unicode"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Unit is what is written after a number, in a standard spelling: t for "45 tons", and per t for "$8/t".
type Unit struct{ Of, Per string }

func (u Unit) String() string {
	if u.Per == "" {
		return u.Of
	}
	return strings.TrimSpace(u.Of + " per " + u.Per)
}

// Each entry lists the spellings of a unit. There is no k or m, which may be a thousand and a million.
var (
	amountUnits = []string{
		"t ton tons tonne tonnes tonnen mt т 吨 トン", "kg kgs кг", "lb lbs", "cwt", "l litre litres liter liters", "hl", "gal gallon gallons", "m3 m³ cbm",
		"bbl barrel barrels", "bu bushel bushels", "unit units pc pcs piece pieces ea stk stück шт", "case cases", "box boxes", "crate crates", "bag bags",
		"pallet pallets plt", "truck trucks truckload truckloads load loads", "container containers", "teu", "kwh", "mwh",
	}
	measureUnits = []string{"km kms км", "mi mile miles", "h hr hrs hour hours", "min mins minutes", "day days"}

	units = sync.OnceValue(func() map[string]knownUnit {
		known := map[string]knownUnit{}
		for i, entry := range append(amountUnits[:len(amountUnits):len(amountUnits)], measureUnits...) {
			spellings := strings.Fields(entry)
			for _, spelling := range spellings {
				known[spelling] = knownUnit{spellings[0], i < len(amountUnits)}
			}
		}
		return known
	})
)

type knownUnit struct {
	name string
	// amount is set if goods are counted in the unit. A rate per mile is no rate of a lane.
	amount bool
}

// Unit returns the unit of the last cell that was read.
func (p *Parser) Unit() Unit { return p.unit }

// measured reads a number that may have a unit and a footnote's mark after it.
func (p *Parser) measured(text string) (uncertain.Number, error) {
	n, err := p.withUnit(text)
	if !errors.Is(err, errNotNumber) {
		return n, err
	}
	if hours, ok := duration(text); ok {
		p.unit, p.clock = Unit{Of: "h"}, true
		return uncertain.Exact(hours), nil
	}
	rest, mark := cutFootnote(text)
	if mark == "" {
		return n, err
	}
	*p = Parser{Mark: p.Mark, footnote: mark}
	if n, err = p.withUnit(rest); err == nil {
		err = checkFootnote(rest, mark)
	}
	return n, err
}

// Affix returns the currency and the unit in the text that a number format puts beside a number.
func Affix(before, after string) (currency string, unit Unit) {
	for _, text := range []string{before + " 1 " + after, "1 " + before + " " + after, "1 " + after, before + " 1"} {
		p := Parser{Mark: Point}
		if _, err := p.withUnit(normalize(text)); err == nil {
			return p.Currency(), p.unit
		}
	}
	return StandardCurrency(firstSign(before + after)), Unit{}
}

func (p *Parser) withUnit(text string) (uncertain.Number, error) {
	n, err := p.number(text)
	if !errors.Is(err, errNotNumber) {
		return n, err
	}
	var unit Unit
	if rest, last := cutUnit(text); last.amount {
		for _, per := range []string{"/", " per"} {
			if before, ok := strings.CutSuffix(rest, per); ok {
				text, unit.Per = strings.TrimSpace(before), last.name
			}
		}
	}
	if rest, last := cutUnit(text); last.name != "" {
		text, unit.Of = rest, last.name
	}
	if unit == (Unit{}) {
		return n, err
	}
	p.seen, p.unit = 0, unit
	return p.number(text)
}

// cutUnit takes a unit off the end of a text. The T of "2T" is none, since that is how a gate is named.
func cutUnit(text string) (rest string, unit knownUnit) {
	rest = strings.TrimRightFunc(strings.TrimRight(text, ".3³"), unicode.IsLetter)
	word := strings.TrimSuffix(text[len(rest):], ".")
	if rest == "" || len(word) == 1 && unicode.IsUpper(rune(word[0])) && isDigit(rest[len(rest)-1]) {
		return text, unit
	}
	return strings.TrimSpace(rest), units()[strings.ToLower(word)]
}
