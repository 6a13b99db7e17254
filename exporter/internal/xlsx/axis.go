package xlsx

import (
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// axis is a chart's axis and its place.
type axis struct {
	table.Axis
	id, crosses int
	// side is b, l or r, for bottom, left and right.
	side string
	// ticks is the most labels that it has room for.
	ticks int
	// values holds what the axis has to cover.
	values []float64
	// onPoints starts the data on the axis itself. atEnd puts it at the far end of the one it crosses.
	ruled, hidden, onPoints, atEnd bool
}

// common returns what both kinds of axis begin with.
func (a axis) common(scaling, format, turn string) string {
	deleted, grid, caption := 0, "", ""
	if a.ruled {
		grid = `<c:majorGridlines><c:spPr>` + stroke(rule, 0.5, "") + `</c:spPr></c:majorGridlines>`
	}
	if a.hidden {
		deleted = 1
	} else {
		caption = title(a.Title, face{size: 9, colour: grey}, a.side != "b")
	}
	crossing, labels := "autoZero", "low" // bars grow from where their axis crosses
	switch {
	case a.atEnd || a.side == "r":
		crossing, labels = "max", "nextTo"
	case a.onPoints:
		crossing = "min"
	}
	return fmt.Sprintf(`<c:axId val="%d"/><c:scaling>%s</c:scaling><c:delete val="%d"/><c:axPos val="%s"/>`, a.id, scaling, deleted, a.side) +
		grid + caption + numberCode(format) + `<c:majorTickMark val="out"/><c:minorTickMark val="none"/><c:tickLblPos val="` + labels + `"/>` +
		`<c:spPr>` + stroke(rule, 0.75, "") + `</c:spPr>` + labelText(turn) + fmt.Sprintf(`<c:crossAx val="%d"/><c:crosses val="%s"/>`, a.crosses, crossing)
}

func (a axis) categories(n int) string {
	mostLabels := a.ticks
	direction, every, turn := "maxMin", 1, level // the first bar is at the top
	if a.side == "b" {
		direction, every, turn = "minMax", (n+mostLabels-1)/mostLabels, freeTurn
	}
	return `<c:catAx>` + a.common(`<c:orientation val="`+direction+`"/>`, "General", turn) +
		fmt.Sprintf(`<c:auto val="0"/><c:lblAlgn val="ctr"/><c:lblOffset val="100"/><c:tickLblSkip val="%d"/><c:tickMarkSkip val="%d"/><c:noMultiLvlLbl val="1"/></c:catAx>`, every, every)
}

func (a axis) numbers(currency words.Currency) string {
	low, high, step := 0.0, 1.0, 0.2
	if !a.Unit {
		low, high, step = ticks(slices.Min(a.values), slices.Max(a.values), float64(a.ticks))
	}
	between := "between"
	if a.onPoints {
		between = "midCat"
	}
	plain := func(v float64) []byte { return words.AppendPlain(nil, words.Tidy(v)) }
	scaling := fmt.Sprintf(`<c:orientation val="minMax"/><c:max val="%s"/><c:min val="%s"/>`, plain(high), plain(low))
	return `<c:valAx>` + a.common(scaling, tickFormat(a.Axis, step, high, currency), level) +
		fmt.Sprintf(`<c:crossBetween val="%s"/><c:majorUnit val="%s"/></c:valAx>`, between, plain(step))
}

// ticks returns round ends and a round step for an axis over the given values, with a little air.
func ticks(least, most, steps float64) (low, high, step float64) {
	span := max(most-least, 1e-6*math.Abs(most), 1e-9)
	if most == least {
		span = max(math.Abs(most)/10, 1)
	}
	unit := math.Pow10(int(math.Floor(math.Log10(span / steps))))
	for _, multiple := range [...]float64{1, 2, 5, 10} {
		if step = multiple * unit; span/step <= steps {
			break
		}
	}
	low, high = step*math.Floor((least-span/100)/step), step*math.Ceil((most+span/25)/step)
	if least >= 0 {
		low = max(low, 0)
	}
	return low, high, step
}

func tickFormat(a table.Axis, step, high float64, currency words.Currency) string {
	f := numberFormat{notation: bare}
	switch {
	case math.Abs(high) >= words.Huge, step < 1e-7 && math.Abs(high) < 1e-6:
		f.notation = scientific
	case a.Kind == table.Percent:
		f.notation, step = percent, 100*step
	case a.Money:
		f.notation = money
	}
	if f.decimals = uint8(words.Decimals(words.Tidy(step))); f.decimals > 0 && a.Money {
		f.decimals = uint8(currency.Decimals(int(f.decimals)))
	}
	return f.code(currency)
}

// labelFormat returns the format of the figures beside bars.
func labelFormat(a table.Axis, values []float64, currency words.Currency) string {
	var p precision
	c := table.Cell{Kind: a.Kind, Money: a.Money}
	for _, v := range values {
		c.Value = words.Tidy(v)
		p.note(c)
	}
	c.Value = slices.Max(values)
	return p.format(c, currency).code(currency)
}

func numberCode(format string) string {
	return `<c:numFmt formatCode="` + escape(format) + `" sourceLinked="0"/>`
}
