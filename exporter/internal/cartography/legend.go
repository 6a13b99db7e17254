package cartography

import (
	"slices"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// The legend's measures, in points.
const (
	legendLeft, legendRight = width - legendWidth + 12, width - 4
	symbolWidth             = 20
	legendLine, legendType  = 15.0, 9.0
)

// legend is written from the top down.
type legend struct {
	*canvas
	// y is the middle of the next line.
	y float64
}

// drawLegend explains the marks that the map has, and lists the sites that serve customers in the room that is left.
func (c *canvas) drawLegend() {
	l := legend{c, frame.Top + legendLine/2}
	l.siteKinds()
	l.customerSizes()
	l.siteColours()
}

func (l *legend) heading(text string) {
	if l.y > frame.Top+legendLine {
		l.y += legendLine / 2
	}
	label := textAt(text, table.Point{X: legendLeft, Y: l.y}, table.AlignLeft, legendType+1)
	label.Bold, label.Colour = true, ink
	l.Labels, l.y = append(l.Labels, label), l.y+legendLine
}

// symbol returns where the next line's symbol stands.
func (l *legend) symbol() table.Point { return table.Point{X: legendLeft + symbolWidth/2 - 3, Y: l.y} }

// entry adds a line, with its text cut to the room before a figure.
func (l *legend) entry(symbol table.Layer, text, figure string) {
	room := legendRight - legendLeft - symbolWidth
	if figure != "" {
		l.Labels = append(l.Labels, textAt(figure, table.Point{X: legendRight, Y: l.y}, table.AlignRight, legendType))
		room -= textWidth(figure, legendType)
	}
	for most := len([]rune(text)) - 1; most > 1 && textWidth(text, legendType) > room; most-- {
		text = words.Clip(text, most)
	}
	label := textAt(text, table.Point{X: legendLeft + symbolWidth, Y: l.y}, table.AlignLeft, legendType)
	label.Colour, symbol.Name = ink, "Legend"
	l.add(symbol)
	l.Labels, l.y = append(l.Labels, label), l.y+legendLine
}

func (l *legend) siteKinds() {
	l.heading("Sites")
	for _, kind := range [...]struct {
		isHub        bool
		state        State
		text, colour string
	}{
		{false, Open, "Source", slate}, {true, Open, "Hub", slate},
		{false, Closed, "Source, closed", ""}, {true, Closed, "Hub, closed", ""},
		{false, Unused, "Source, not used", ""}, {true, Unused, "Hub, not used", ""},
	} {
		if slices.ContainsFunc(l.Sites, func(s Site) bool { return s.IsHub == kind.isHub && s.State == kind.state }) {
			l.entry(siteLayer("", l.symbol(), 4.5, kind.isHub, kind.colour), kind.text, "")
		}
	}
	if l.mostTrunk > 0 {
		units := roundedDown(l.mostTrunk)
		line := []table.Point{{X: legendLeft + 1, Y: l.y}, {X: legendLeft + symbolWidth - 7, Y: l.y}}
		l.entry(trunkLayer(l.widthOf(units), line), l.Unit.Count(units)+" between sites", "")
	}
}

func (l *legend) customerSizes() {
	l.heading("Customers, by demand")
	if l.mostDemand > 0 {
		large := roundedDown(l.mostDemand)
		demands := []float64{large}
		if small := roundedDown(large / 4); l.radiusOf(small) > l.radiusOf(0) {
			demands = append(demands, small)
		}
		l.circles(demands)
	}
	if slices.ContainsFunc(l.Customers, func(c Customer) bool { return c.IsShort }) {
		l.entry(shortageLayer(table.Circle{Centre: l.symbol(), Radius: 4}), "Short of demand", "")
	}
	if slices.ContainsFunc(l.Customers, func(c Customer) bool { return len(c.Deliveries) == 0 }) {
		l.entry(customerLayer(rule, table.Circle{Centre: l.symbol(), Radius: 4}), "No delivery on the map", "")
	}
}

// circles shows the sizes of some demands, from the largest down.
func (l *legend) circles(demands []float64) {
	middle := legendLeft + max(l.radiusOf(demands[0]), symbolWidth/2-3)
	for _, demand := range demands {
		radius := l.radiusOf(demand)
		extra := max(0, radius+1.5-legendLine/2)
		l.y += extra
		layer := customerLayer(grey, table.Circle{Centre: table.Point{X: middle, Y: l.y}, Radius: radius})
		label := textAt(words.Clip(l.Unit.Count(demand), 26), table.Point{X: 2*middle - legendLeft + 6, Y: l.y}, table.AlignLeft, legendType)
		layer.Name, label.Colour = "Legend", ink
		l.add(layer)
		l.Labels, l.y = append(l.Labels, label), l.y+legendLine+extra
	}
}

func (l *legend) siteColours() {
	sites := l.servingSites()
	if len(sites) == 0 {
		return
	}
	l.heading("Served from")
	shown := min(len(sites), len(palette), int((frame.Bottom-l.y)/legendLine)-1)
	for _, s := range sites[:shown] {
		swatch := customerLayer(l.colours[s], table.Circle{Centre: l.symbol(), Radius: 4.5})
		l.entry(swatch, l.Sites[s].shortName(), l.roughCount(l.served[s].units))
	}
	if more := len(sites) - shown; more > 0 {
		l.entry(table.Layer{}, "and "+words.Count(more, "more site"), "")
	}
}

// roughCount gives a quantity with no more digits than a slide needs, and with its unit if that is short.
func (l *legend) roughCount(units float64) string {
	const longestUnit = 3
	text := words.Fixed(units, min(words.RoughDecimals(units), words.Decimals(words.Tidy(units))))
	if l.Unit == "" || len([]rune(l.Unit)) > longestUnit {
		return text
	}
	return text + " " + l.Unit.Symbol()
}
