package xlsx

import (
	"fmt"
	"strings"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

var seriesColours = [...]string{navy, amber, blue, green}

// unitsPerPoint is DrawingML's measure.
const unitsPerPoint = 12_700

// chartRows returns a chart's least height.
func chartRows(c *table.Chart) int {
	switch c.Shape {
	case table.Bars, table.Spans:
		return 5 + len(c.Categories)
	case table.Brackets:
		return 7 + len(c.Categories)
	case table.Flows:
		tallest, column := 0, map[float64]int{}
		for _, node := range c.Nodes {
			column[node.X]++
			tallest = max(tallest, column[node.X])
		}
		return min(6+tallest*3/2, 10+tallest/2)
	}
	return 13
}

// chartWriter writes DrawingML. The order of its elements is the schema's, which Excel insists on.
type chartWriter struct {
	placedChart
	data     *chartData
	currency words.Currency
}

func (c chartWriter) space() []string {
	legend := ""
	if c.hasLegend() {
		legend = `<c:legend><c:legendPos val="b"/><c:overlay val="0"/>` + labelText(level) + `</c:legend>`
	}
	return []string{declaration + `<c:chartSpace xmlns:c="` + chartSchema + `" ` + drawingSpace + `>` +
		`<c:roundedCorners val="0"/><c:chart>` + title(c.Title, face{size: 11, bold: true, colour: navy}, false) +
		`<c:autoTitleDeleted val="0"/><c:plotArea>` + only(c.Shape != table.Flows, "<c:layout/>"), c.plot(), `</c:plotArea>` + legend +
		`<c:plotVisOnly val="0"/><c:dispBlanksAs val="gap"/></c:chart><c:spPr>` + fill(white) + stroke(rule, 0.75, "") + `</c:spPr></c:chartSpace>`}
}

func (c chartWriter) hasLegend() bool {
	switch c.Shape {
	case table.Curves, table.Brackets, table.Timeline:
		return true
	}
	return c.Shape == table.Histogram && len(c.Series) > 1
}

func (c chartWriter) plot() string {
	const mostTicks, labelRoom = 7, 75 // points
	across := axis{Axis: c.Across, id: 1, crosses: 2, side: "b", ticks: max(3, min(mostTicks, int(c.width/labelRoom)))}
	up := axis{Axis: c.Up, id: 2, crosses: 1, side: "l", ticks: mostTicks}
	switch c.Shape {
	case table.Flows:
		return c.flows()
	case table.Timeline:
		return c.timeline(across, up)
	case table.Curves:
		for _, s := range c.Series {
			across.values, up.values = append(across.values, s.X...), append(up.values, s.Y...)
		}
		across.onPoints, up.onPoints, up.ruled = true, true, true
		return c.curves() + across.numbers(c.currency) + up.numbers(c.currency)
	case table.Histogram:
		categories := c.data.texts(c.Across.Title, c.Categories)
		up.values, up.ruled = append([]float64{0}, c.Series[0].Y...), true
		columns := `<c:barChart><c:barDir val="col"/><c:grouping val="clustered"/><c:varyColors val="0"/>` +
			c.bars(0, categories, fill(blue), "") + `<c:gapWidth val="8"/>` + axisIDs(1, 2) + `</c:barChart>`
		axes := across.categories(len(c.Categories)) + up.numbers(c.currency)
		if len(c.Series) == 1 {
			return columns + axes
		}
		return columns + c.line(categories) + axes +
			axis{id: 3, crosses: 4, side: "b", ticks: across.ticks, hidden: true}.categories(len(c.Categories)) +
			axis{Axis: c.Second, id: 4, crosses: 3, side: "r"}.numbers(c.currency)
	}
	return c.horizontalBars(across, up)
}

func (c chartWriter) timeline(across, up axis) string {
	const fewPoints, paleBlue = 26, "B5CDE6"
	categories, widest := c.data.texts(c.Across.Title, c.Categories), 1.0
	for _, name := range c.Categories {
		widest = max(widest, textWidth(name, face{size: 9}))
	}
	across.ticks = max(2, int(0.8*c.width/(pointsPerUnit*(widest+1))))
	up.values, up.ruled = []float64{0}, true
	var columns, lines string
	for i, s := range c.Series {
		up.values = append(up.values, s.Y...)
		if i == 2 {
			columns = `<c:barChart><c:barDir val="col"/><c:grouping val="clustered"/><c:varyColors val="0"/>` +
				c.bars(i, categories, fill(paleBlue), "") + `<c:gapWidth val="40"/>` + axisIDs(1, 2) + `</c:barChart>`
			continue
		}
		start, values := c.series(i)
		dot := noMarker
		if len(s.Y) <= fewPoints {
			dot = marker("circle", seriesColours[i], 5)
		}
		lines += start + `<c:spPr>` + stroke(seriesColours[i], 2, "") + `</c:spPr>` + dot + `<c:cat>` + categories + `</c:cat><c:val>` + values + `</c:val><c:smooth val="0"/></c:ser>`
	}
	return columns + `<c:lineChart><c:grouping val="standard"/><c:varyColors val="0"/>` + lines + `<c:marker val="1"/>` + axisIDs(1, 2) + `</c:lineChart>` +
		across.categories(len(c.Categories)) + up.numbers(c.currency)
}

func (c chartWriter) horizontalBars(across, up axis) string {
	categories := c.data.texts(c.Up.Title, c.Categories)
	across.ruled, across.atEnd = true, true
	grouping, series := "clustered", ""
	switch c.Shape {
	case table.Spans:
		for i, start := range c.Series[0].Y {
			across.values = append(across.values, start, start+c.Series[1].Y[i])
		}
		grouping, series = "stacked", c.bars(0, categories, "<a:noFill/>", "")+c.bars(1, categories, fill(blue), "")
	case table.Brackets:
		for i, certain := range c.Series[0].Y {
			across.values = append(across.values, c.Series[2].Y[i], certain+c.Series[1].Y[i])
		}
		grouping = "stacked"
		series = c.bars(0, categories, fill(blue), "") + c.bars(1, categories, fill(orange), "") + c.bars(2, categories, fill(amber), "")
	default:
		across.values = append([]float64{0}, c.Series[0].Y...)
		series = c.bars(0, categories, fill(blue), `<c:dLbls>`+numberCode(labelFormat(c.Across, c.Series[0].Y, c.currency))+
			`<c:spPr><a:noFill/></c:spPr>`+labelText(level)+`<c:dLblPos val="outEnd"/><c:showLegendKey val="0"/><c:showVal val="1"/>`+
			`<c:showCatName val="0"/><c:showSerName val="0"/><c:showPercent val="0"/><c:showBubbleSize val="0"/></c:dLbls>`)
	}
	return `<c:barChart><c:barDir val="bar"/><c:grouping val="` + grouping + `"/><c:varyColors val="0"/>` + series +
		`<c:gapWidth val="60"/><c:overlap val="100"/>` + axisIDs(2, 1) + `</c:barChart>` + up.categories(len(c.Categories)) + across.numbers(c.currency)
}

// series opens a series, and returns its values apart.
func (c chartWriter) series(i int) (start, values string) {
	name, values := c.data.numbers(c.Series[i].Name, c.Series[i].Y)
	return fmt.Sprintf(`<c:ser><c:idx val="%d"/><c:order val="%d"/><c:tx>%s</c:tx>`, i, i, name), values
}

func (c chartWriter) bars(i int, categories, paint, labels string) string {
	start, values := c.series(i)
	return start + `<c:spPr>` + paint + `</c:spPr><c:invertIfNegative val="0"/>` + flaggedBars(c.Series[i].Flagged) + labels +
		`<c:cat>` + categories + `</c:cat><c:val>` + values + `</c:val></c:ser>`
}

func flaggedBars(flagged []bool) string {
	var points strings.Builder
	for i, isFlagged := range flagged {
		if isFlagged {
			fmt.Fprintf(&points, `<c:dPt><c:idx val="%d"/><c:invertIfNegative val="0"/><c:bubble3D val="0"/><c:spPr>%s</c:spPr></c:dPt>`, i, fill(orange))
		}
	}
	return points.String()
}

func (c chartWriter) line(categories string) string {
	start, values := c.series(1)
	return `<c:lineChart><c:grouping val="standard"/><c:varyColors val="0"/>` + start + `<c:spPr>` + stroke(amber, 2, "") + `</c:spPr>` + noMarker +
		`<c:cat>` + categories + `</c:cat><c:val>` + values + `</c:val><c:smooth val="0"/></c:ser><c:marker val="1"/>` + axisIDs(3, 4) + `</c:lineChart>`
}

func (c chartWriter) curves() string {
	const fewPoints = 30
	var x strings.Builder
	for i, s := range c.Series {
		colour := seriesColours[i%len(seriesColours)]
		line, dot := stroke(colour, 2, ""), marker("circle", colour, 5)
		switch {
		case s.Stroke == table.Points:
			line, dot = `<a:ln w="19050"><a:noFill/></a:ln>`, marker("circle", colour, 10)
		case s.Stroke == table.Dashed:
			line, dot = stroke(colour, 1.5, `<a:prstDash val="dash"/>`), noMarker
		case s.Stroke == table.Line, len(s.X) > fewPoints:
			dot = noMarker
		}
		_, across := c.data.numbers(c.Across.Title, s.X)
		start, up := c.series(i)
		x.WriteString(start + `<c:spPr>` + line + `</c:spPr>` + dot + `<c:xVal>` + across + `</c:xVal><c:yVal>` + up + `</c:yVal><c:smooth val="0"/></c:ser>`)
	}
	return `<c:scatterChart><c:scatterStyle val="lineMarker"/><c:varyColors val="0"/>` + x.String() + axisIDs(1, 2) + `</c:scatterChart>`
}

const noMarker = `<c:marker><c:symbol val="none"/></c:marker>`

func marker(symbol, colour string, size int) string {
	return fmt.Sprintf(`<c:marker><c:symbol val="%s"/><c:size val="%d"/><c:spPr>%s%s</c:spPr></c:marker>`, symbol, size, fill(colour), stroke(colour, 0.75, ""))
}

func axisIDs(first, second int) string {
	return fmt.Sprintf(`<c:axId val="%d"/><c:axId val="%d"/>`, first, second)
}

func fill(colour string) string {
	return `<a:solidFill><a:srgbClr val="` + colour + `"/></a:solidFill>`
}

func stroke(colour string, points float64, dash string) string {
	return fmt.Sprintf(`<a:ln w="%.0f">%s%s</a:ln>`, points*unitsPerPoint, fill(colour), dash)
}

func font(element string, f face) string {
	bold := 0
	if f.bold {
		bold = 1
	}
	return fmt.Sprintf(`<a:%s sz="%.0f" b="%d">%s<a:latin typeface="%s"/></a:%s>`, element, 100*f.size, bold, fill(f.colour), fontFamily, element)
}

func title(text string, f face, turned bool) string {
	body := `<a:bodyPr/>`
	if turned {
		body = `<a:bodyPr rot="-5400000" vert="horz"/>`
	}
	return `<c:title><c:tx><c:rich>` + body + `<a:p><a:pPr>` + font("defRPr", f) + `</a:pPr><a:r>` + font("rPr", f) +
		`<a:t>` + escape(text) + `</a:t></a:r></a:p></c:rich></c:tx><c:overlay val="0"/></c:title>`
}

// Crowded labels get a free turn: LibreOffice would break level ones in mid-number.
const level, freeTurn = "0", "-60000000"

func labelText(turn string) string {
	return `<c:txPr><a:bodyPr rot="` + turn + `" vert="horz"/><a:p><a:pPr>` + font("defRPr", face{size: 9, colour: ink}) + `</a:pPr><a:endParaRPr lang="en-US"/></a:p></c:txPr>`
}
