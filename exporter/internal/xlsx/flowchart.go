package xlsx

import (
	"math"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// A picture of flows is a scatter chart with no axes. Each line is a series, so that it has a width of its
// own and shows its name under the pointer, and each place is one whose name is its label.

var (
	nodeMarkers = [...]string{
		table.SourceNode: marker("square", navy, 9), table.HubNode: marker("diamond", amber, 13), table.DestinationNode: marker("circle", green, 8),
	}
	labelSides = [...]string{table.Left: "l", table.Right: "r", table.Above: "t"}
	nodeLabel  = `<c:dLbls><c:spPr><a:noFill/></c:spPr><c:txPr><a:bodyPr wrap="none"/><a:p><a:pPr>` + font("defRPr", face{size: 9, colour: ink}) + `</a:pPr><a:endParaRPr lang="en-US"/></a:p></c:txPr>`
)

// titleRoom is the height in points of a picture's title.
const titleRoom = 26

func (c chartWriter) flows() string {
	var x strings.Builder
	x.Grow(2000 + 1100*(len(c.Links)+len(c.Nodes)))
	top := titleRoom / c.height
	put(&x, `<c:layout><c:manualLayout><c:layoutTarget val="inner"/><c:xMode val="edge"/><c:yMode val="edge"/><c:x val="0.01"/><c:y val="`, fraction(top),
		`"/><c:w val="0.98"/><c:h val="`, fraction(0.99-top), `"/></c:manualLayout></c:layout><c:scatterChart><c:scatterStyle val="lineMarker"/><c:varyColors val="0"/>`)
	points, n := c.data.points(2*len(c.Links)+len(c.Nodes)), 0
	series := func(name, look string, nodes ...table.Node) {
		number := strconv.Itoa(n)
		put(&x, `<c:ser><c:idx val="`, number, `"/><c:order val="`, number, `"/>`)
		points.series(&x, name, look, nodes)
		put(&x, `<c:smooth val="0"/></c:ser>`)
		n++
	}

	most := 0.0
	for _, link := range c.Links {
		most = max(most, link.Size)
	}
	widest := 7.5 // points
	if len(c.Links) > 20 {
		widest = 4.5
	}
	for _, link := range c.Links {
		width := strconv.Itoa(int(unitsPerPoint * max(0.5, widest*link.Size/most)))
		series(link.Name, `<c:spPr><a:ln w="`+width+`" cap="rnd"><a:solidFill><a:srgbClr val="`+blue+`"><a:alpha val="55000"/></a:srgbClr></a:solidFill></a:ln></c:spPr>`+noMarker,
			c.Nodes[link.From], c.Nodes[link.To])
	}
	const noLine = `<c:spPr><a:ln w="19050"><a:noFill/></a:ln></c:spPr>`
	for _, node := range c.Nodes {
		series(node.Name, noLine+nodeMarkers[node.Kind]+nodeLabel+`<c:dLblPos val="`+labelSides[node.Label]+`"/><c:showLegendKey val="0"/><c:showVal val="0"/>`+
			`<c:showCatName val="0"/><c:showSerName val="1"/><c:showPercent val="0"/><c:showBubbleSize val="0"/></c:dLbls>`, node)
	}
	across, up := c.frame()
	put(&x, axisIDs(1, 2), `</c:scatterChart>`, unseenAxis(1, 2, "b", across), unseenAxis(2, 1, "l", up))
	return x.String()
}

// frame returns the ends of the axes. They leave room for the labels.
func (c chartWriter) frame() (across, up [2]float64) {
	across, up = [2]float64{math.Inf(1), math.Inf(-1)}, [2]float64{math.Inf(1), math.Inf(-1)}
	left, right := 30.0, 30.0 // points
	for _, node := range c.Nodes {
		across, up = [2]float64{min(across[0], node.X), max(across[1], node.X)}, [2]float64{min(up[0], node.Y), max(up[1], node.Y)}
		switch room := pointsPerUnit*textWidth(node.Name, face{size: 9}) + 16; node.Label {
		case table.Left:
			left = max(left, room)
		case table.Right:
			right = max(right, room)
		default:
			left, right = max(left, room/2), max(right, room/2)
		}
	}
	const air, least = 20, 1e-3
	width, height := max(0.98*c.width-left-right, c.width/4), 0.99*c.height-titleRoom-2*air
	xScale, yScale := max(across[1]-across[0], least)/width, max(up[1]-up[0], least)/height
	x, y := (across[0]+across[1])/2, (up[0]+up[1])/2
	return [2]float64{x - (width/2+left)*xScale, x + (width/2+right)*xScale}, [2]float64{y - (height/2+air)*yScale, y + (height/2+air)*yScale}
}

func unseenAxis(id, crosses int, side string, ends [2]float64) string {
	return `<c:valAx><c:axId val="` + strconv.Itoa(id) + `"/><c:scaling><c:orientation val="minMax"/><c:max val="` + fraction(ends[1]) + `"/><c:min val="` + fraction(ends[0]) +
		`"/></c:scaling><c:delete val="1"/><c:axPos val="` + side + `"/>` + numberCode("General") +
		`<c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos val="none"/><c:crossAx val="` + strconv.Itoa(crosses) + `"/><c:crosses val="min"/><c:crossBetween val="midCat"/></c:valAx>`
}

func fraction(v float64) string { return strconv.FormatFloat(v, 'f', 6, 64) }

// pointList is three columns of chart data, in which each series has a run of rows.
type pointList struct {
	data  *chartData
	first int
	// names holds the start of an address in each column.
	names [3]string
}

func (d *chartData) points(n int) pointList {
	list := pointList{data: d, first: len(d.columns)}
	for i, title := range [...]string{"Lane or place", "Across", "Up"} {
		d.add(title, make([]table.Cell, 0, n))
		list.names[i] = "$" + columnName(list.first+i) + "$"
	}
	return list
}

// series stores some points, and writes a series' name, its look and its values.
func (p pointList) series(x *strings.Builder, name, look string, nodes []table.Node) {
	columns := p.data.columns[p.first:]
	first, last := strconv.Itoa(len(columns[0])+2), strconv.Itoa(len(columns[0])+1+len(nodes))
	put(x, "<c:tx><c:strRef><c:f>'"+chartSheet+"'!", p.names[0], first, `</c:f><c:strCache><c:ptCount val="1"/><c:pt idx="0"><c:v>`)
	var scratch [128]byte
	x.Write(appendText(scratch[:0], words.Line(name)))
	put(x, "</c:v></c:pt></c:strCache></c:strRef></c:tx>", look)
	columns[0] = append(append(columns[0], table.String(words.Line(name))), make([]table.Cell, len(nodes)-1)...)
	for axis, tag := range [...]string{"c:xVal>", "c:yVal>"} {
		put(x, "<", tag, "<c:numRef><c:f>'"+chartSheet+"'!", p.names[1+axis], first, ":", p.names[1+axis], last, `</c:f><c:numCache><c:ptCount val="`, strconv.Itoa(len(nodes)), `"/>`)
		for i, node := range nodes {
			v := math.Round(1e4*[...]float64{node.X, node.Y}[axis]) / 1e4
			columns[1+axis] = append(columns[1+axis], table.Verbatim(table.General, v))
			put(x, `<c:pt idx="`, strconv.Itoa(i), `"><c:v>`)
			x.Write(words.AppendPlain(scratch[:0], v))
			put(x, "</c:v></c:pt>")
		}
		put(x, "</c:numCache></c:numRef></", tag)
	}
}
