package xlsx

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

// A drawing is one group of freeform shapes and text boxes, which can be copied to a slide and edited there.
// It is anchored by its corner alone, so that no column's width can stretch it.

// placedDrawing is a drawing with the row that it starts in.
type placedDrawing struct {
	*table.Drawing
	row int
}

// pathSteps is how many steps of a path's own coordinates make a point.
const pathSteps = 20

// drawingWriter writes DrawingML, in the schema's order.
type drawingWriter struct {
	*strings.Builder
	// lastID numbers the shapes of a sheet.
	lastID int
}

func (w *drawingWriter) group(d placedDrawing) {
	size := fmt.Sprintf(`cx="%d" cy="%d"`, units(d.Width), units(d.Height))
	fmt.Fprintf(w, `<xdr:oneCellAnchor><xdr:from><xdr:col>0</xdr:col><xdr:colOff>0</xdr:colOff><xdr:row>%d</xdr:row><xdr:rowOff>0</xdr:rowOff></xdr:from><xdr:ext %s/>`, d.row-1, size)
	w.lastID++
	fmt.Fprintf(w, `<xdr:grpSp><xdr:nvGrpSpPr><xdr:cNvPr id="%d" name="%s" descr="%s"/><xdr:cNvGrpSpPr><a:grpSpLocks noChangeAspect="1"/></xdr:cNvGrpSpPr></xdr:nvGrpSpPr>`,
		w.lastID, escape(d.Name), escape(d.Description))
	fmt.Fprintf(w, `<xdr:grpSpPr><a:xfrm><a:off x="0" y="0"/><a:ext %[1]s/><a:chOff x="0" y="0"/><a:chExt %[1]s/></a:xfrm></xdr:grpSpPr>`, size)
	for _, layer := range d.Layers {
		w.layer(layer)
	}
	for _, label := range d.Labels {
		w.label(label)
	}
	w.WriteString(`</xdr:grpSp><xdr:clientData/></xdr:oneCellAnchor>`)
}

func units(points float64) int { return int(math.Round(points * unitsPerPoint)) }

// beginShape leaves the shape's properties open, after its place.
func (w *drawingWriter) beginShape(name, kind string, box table.Box) {
	w.lastID++
	fmt.Fprintf(w, `<xdr:sp macro="" textlink=""><xdr:nvSpPr><xdr:cNvPr id="%d" name="%s"/>%s</xdr:nvSpPr>`, w.lastID, escape(name), kind)
	fmt.Fprintf(w, `<xdr:spPr><a:xfrm><a:off x="%d" y="%d"/><a:ext cx="%d" cy="%d"/></a:xfrm>`,
		units(box.Left), units(box.Top), units(box.Right-box.Left), units(box.Bottom-box.Top))
}

func (w *drawingWriter) layer(l table.Layer) {
	box, isDrawn := boundsOf(l)
	if !isDrawn {
		return
	}
	w.beginShape(l.Name, `<xdr:cNvSpPr/>`, box)
	w.WriteString(`<a:custGeom><a:avLst/><a:gdLst/><a:ahLst/><a:cxnLst/><a:rect l="0" t="0" r="r" b="b"/><a:pathLst>`)
	path := `<a:path w="` + steps(box.Right-box.Left) + `" h="` + steps(box.Bottom-box.Top) + `"`
	if len(l.Rings) > 0 {
		put(w.Builder, path, `>`)
		for _, ring := range l.Rings {
			w.trace(box, ring...)
			w.WriteString(`<a:close/>`)
		}
		w.WriteString(`</a:path>`)
	}
	if len(l.Lines) > 0 {
		put(w.Builder, path, ` fill="none">`)
		for _, line := range l.Lines {
			w.trace(box, line...)
		}
		w.WriteString(`</a:path>`)
	}
	for _, c := range l.Circles { // each is a path, or two would leave a hole where they overlap
		const halfTurn = "10800000"
		put(w.Builder, path, `>`)
		w.trace(box, table.Point{X: c.Centre.X + c.Radius, Y: c.Centre.Y})
		arc := `<a:arcTo wR="` + steps(c.Radius) + `" hR="` + steps(c.Radius) + `" swAng="` + halfTurn + `" stAng="`
		put(w.Builder, arc, `0"/>`, arc, halfTurn, `"/><a:close/></a:path>`)
	}
	put(w.Builder, `</a:pathLst></a:custGeom>`, paint(l.Fill), `<a:ln w="`, strconv.Itoa(units(l.LineWidth)), `" cap="rnd">`, paint(l.Line), `<a:round/></a:ln></xdr:spPr></xdr:sp>`)
}

func (w *drawingWriter) trace(box table.Box, points ...table.Point) {
	command := "a:moveTo>"
	for _, p := range points {
		put(w.Builder, "<", command, `<a:pt x="`, steps(p.X-box.Left), `" y="`, steps(p.Y-box.Top), `"/></`, command)
		command = "a:lnTo>"
	}
}

func steps(points float64) string { return strconv.Itoa(int(math.Round(points * pathSteps))) }

// boundsOf returns the box round a layer's shapes, if it has any. A path needs both a width and a height, even if it is one straight line.
func boundsOf(l table.Layer) (box table.Box, isDrawn bool) {
	box = table.Box{Left: math.Inf(1), Top: math.Inf(1), Right: math.Inf(-1), Bottom: math.Inf(-1)}
	cover := func(p table.Point, radius float64) {
		box.Left, box.Right = min(box.Left, p.X-radius), max(box.Right, p.X+radius)
		box.Top, box.Bottom = min(box.Top, p.Y-radius), max(box.Bottom, p.Y+radius)
		isDrawn = true
	}
	for _, lines := range [...][][]table.Point{l.Rings, l.Lines} {
		for _, line := range lines {
			for _, p := range line {
				cover(p, 0)
			}
		}
	}
	for _, c := range l.Circles {
		cover(c.Centre, c.Radius)
	}
	box.Right, box.Bottom = max(box.Right, box.Left+1), max(box.Bottom, box.Top+1)
	return box, isDrawn
}

func paint(p table.Paint) string {
	switch {
	case p.Colour == "":
		return `<a:noFill/>`
	case p.Transparency == 0:
		return fill(p.Colour)
	}
	return fmt.Sprintf(`<a:solidFill><a:srgbClr val="%s"><a:alpha val="%.0f"/></a:srgbClr></a:solidFill>`, p.Colour, 100_000*(1-p.Transparency))
}

var alignments = [...]string{table.AlignLeft: "l", table.AlignCentre: "ctr", table.AlignRight: "r"}

// label wraps its text, which always fits: LibreOffice would centre a text that may not wrap, whatever its alignment.
func (w *drawingWriter) label(l table.Label) {
	w.beginShape(l.Text, `<xdr:cNvSpPr txBox="1"/>`, l.Box)
	put(w.Builder, `<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>`, paint(l.Ground), `<a:ln><a:noFill/></a:ln></xdr:spPr>`,
		`<xdr:txBody><a:bodyPr vertOverflow="overflow" horzOverflow="overflow" wrap="square" lIns="0" tIns="0" rIns="0" bIns="0" anchor="ctr"><a:noAutofit/></a:bodyPr><a:lstStyle/>`,
		`<a:p><a:pPr algn="`, alignments[l.Align], `"/><a:r>`, font("rPr", face{size: l.Size, bold: l.Bold, colour: l.Colour}), `<a:t>`, escape(l.Text), `</a:t></a:r></a:p></xdr:txBody></xdr:sp>`)
}
