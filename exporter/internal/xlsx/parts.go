package xlsx

import (
	"fmt"
	"net/url"
	"path"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

const (
	declaration  = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	schemas      = "http://schemas.openxmlformats.org/"
	relations    = schemas + "officeDocument/2006/relationships"
	mainSpace    = `xmlns="` + schemas + `spreadsheetml/2006/main" xmlns:r="` + relations + `"`
	drawingSpace = `xmlns:a="` + schemas + `drawingml/2006/main"`
	chartSchema  = schemas + "drawingml/2006/chart"

	properties = declaration + `<cp:coreProperties xmlns:cp="` + schemas + `package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">` +
		`<dc:title>%s</dc:title><dc:creator>greyhaul</dc:creator><cp:category>%s</cp:category></cp:coreProperties>`
)

var packageRelationships = relationships(relationship("rId1", "officeDocument", "xl/workbook.xml") +
	`<Relationship Id="rId2" Type="` + schemas + `package/2006/relationships/metadata/core-properties" Target="docProps/core.xml"/>`)

func relationships(list string) string {
	return declaration + `<Relationships xmlns="` + schemas + `package/2006/relationships">` + list + `</Relationships>`
}

func relationship(id, kind, target string) string {
	return `<Relationship Id="` + id + `" Type="` + relations + `/` + kind + `" Target="` + target + `"/>`
}

// contentTypes is the first part, by which programs tell a workbook from any other zip file.
func contentTypes(book table.Book) string {
	const prefix = "application/vnd.openxmlformats-"
	var x strings.Builder
	override := func(name, kind string) {
		x.WriteString(`<Override PartName="/` + name + `.xml" ContentType="` + prefix + kind + `+xml"/>`)
	}
	worksheet := func(i int) {
		override("xl/worksheets/sheet"+strconv.Itoa(i+1), "officedocument.spreadsheetml.worksheet")
	}
	override("docProps/core", "package.core-properties")
	override("xl/workbook", "officedocument.spreadsheetml.sheet.main")
	override("xl/styles", "officedocument.spreadsheetml.styles")
	override("xl/theme/theme1", "officedocument.theme")
	charts := 0
	for i, sheet := range book.Sheets {
		worksheet(i)
		hasPictures := false
		for _, section := range sheet.Sections {
			hasPictures = hasPictures || section.Chart != nil || section.Drawing != nil
			if section.Chart != nil {
				charts++
				override("xl/charts/chart"+strconv.Itoa(charts), "officedocument.drawingml.chart")
			}
		}
		if hasPictures {
			override("xl/drawings/drawing"+strconv.Itoa(i+1), "officedocument.drawing")
		}
	}
	if charts > 0 {
		worksheet(len(book.Sheets))
	}
	return declaration + `<Types xmlns="` + schemas + `package/2006/content-types">` +
		`<Default Extension="rels" ContentType="` + prefix + `package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>` + x.String() + `</Types>`
}

func workbookPart(sheets []sheetEntry) string {
	var list, names strings.Builder
	for i, sheet := range sheets {
		state := ""
		if sheet.hidden {
			state = ` state="hidden"`
		}
		fmt.Fprintf(&list, `<sheet name="%s" sheetId="%d"%s r:id="rId%d"/>`, escape(sheet.name), i+1, state, i+1)
		if sheet.filter != "" {
			fmt.Fprintf(&names, `<definedName name="_xlnm._FilterDatabase" localSheetId="%d" hidden="1">'%s'!%s</definedName>`, i, escape(sheet.name), sheet.filter)
		}
		if sheet.area != "" {
			fmt.Fprintf(&names, `<definedName name="_xlnm.Print_Area" localSheetId="%d">'%s'!%s</definedName>`, i, escape(sheet.name), sheet.area)
		}
		if sheet.titles != "" {
			fmt.Fprintf(&names, `<definedName name="_xlnm.Print_Titles" localSheetId="%d">%s</definedName>`, i, escape(sheet.titles))
		}
	}
	return declaration + `<workbook ` + mainSpace + `><workbookPr/><bookViews><workbookView xWindow="0" yWindow="0" windowWidth="24000" windowHeight="14000" tabRatio="850"/></bookViews>` +
		`<sheets>` + list.String() + `</sheets>` + element("definedNames", names.String()) + `<calcPr calcId="122211"/></workbook>`
}

// element leaves out a list that is empty, which the schema does not allow.
func element(name, content string) string {
	if content == "" {
		return ""
	}
	return "<" + name + ">" + content + "</" + name + ">"
}

func workbookRelationships(sheets int) string {
	var x strings.Builder
	for i := range sheets {
		number := strconv.Itoa(i + 1)
		x.WriteString(relationship("rId"+number, "worksheet", "worksheets/sheet"+number+".xml"))
	}
	return relationships(x.String() + relationship("rId"+strconv.Itoa(sheets+1), "styles", "styles.xml") +
		relationship("rId"+strconv.Itoa(sheets+2), "theme", "theme/theme1.xml"))
}

// linkRelationships returns the targets of a sheet's links to other files.
func linkRelationships(links []link) string {
	var x strings.Builder
	for i, l := range links {
		if l.target[0] != '#' {
			fmt.Fprintf(&x, `<Relationship Id="link%d" Type="%s/hyperlink" Target="%s" TargetMode="External"/>`, i, relations, escape(relativeURL(l.target)))
		}
	}
	return x.String()
}

// relativeURL escapes a path so that it cannot be read as a host, a scheme or a fragment.
// Letters beyond ASCII stay, as Excel writes them so and misreads them escaped.
func relativeURL(file string) string {
	var escaped strings.Builder
	for _, r := range strings.TrimLeft(path.Clean(file), "/") {
		switch {
		case r == '/' || r > 0xa0:
			escaped.WriteRune(r)
		case r == ':':
			escaped.WriteString("%3A")
		default:
			escaped.WriteString(url.PathEscape(string(r)))
		}
	}
	return escaped.String()
}

const drawingID = "drawing1"

// addDrawing writes a sheet's charts, and the part that anchors them and its drawings to its cells.
func (w *workbook) addDrawing(number string, charts []placedChart, drawings []placedDrawing) {
	const corner = `<xdr:%[1]s><xdr:col>%[2]d</xdr:col><xdr:colOff>%[4]d</xdr:colOff><xdr:row>%[3]d</xdr:row><xdr:rowOff>%[5]d</xdr:rowOff></xdr:%[1]s>`
	var anchors, related strings.Builder
	for i, placed := range charts {
		w.charts.charts++
		id, name := "rId"+strconv.Itoa(i+1), "charts/chart"+strconv.Itoa(w.charts.charts)+".xml"
		w.add("xl/"+name, chartWriter{placedChart: placed, data: &w.charts, currency: w.currency}.space()...)
		related.WriteString(relationship(id, "chart", "../"+name))

		inset := 0
		if placed.left > 0 { // clear of the table beside it
			inset = 10 * unitsPerPoint
		}
		fmt.Fprintf(&anchors, `<xdr:twoCellAnchor editAs="oneCell">`+corner, "from", placed.left, placed.top-1, inset, 0)
		fmt.Fprintf(&anchors, corner, "to", placed.right, placed.bottom-1, int(placed.reach*unitsPerPoint), int(closeHeight*unitsPerPoint))
		fmt.Fprintf(&anchors, `<xdr:graphicFrame macro=""><xdr:nvGraphicFramePr><xdr:cNvPr id="%d" name="Chart %d" descr="%s"/><xdr:cNvGraphicFramePr/></xdr:nvGraphicFramePr>`+
			`<xdr:xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm><a:graphic><a:graphicData uri="`+chartSchema+`">`+
			`<c:chart xmlns:c="`+chartSchema+`" xmlns:r="`+relations+`" r:id="%s"/></a:graphicData></a:graphic></xdr:graphicFrame><xdr:clientData/></xdr:twoCellAnchor>`,
			i+2, i+1, escape(placed.Title), id)
	}
	shapes := drawingWriter{Builder: &anchors, lastID: len(charts) + 1}
	for _, placed := range drawings {
		shapes.group(placed)
	}
	w.add("xl/drawings/drawing"+number+".xml", declaration+`<xdr:wsDr xmlns:xdr="`+schemas+`drawingml/2006/spreadsheetDrawing" `+drawingSpace+`>`+anchors.String()+`</xdr:wsDr>`)
	if len(charts) > 0 {
		w.add("xl/drawings/_rels/drawing"+number+".xml.rels", relationships(related.String()))
	}
}
