package xlsx

import (
	"cmp"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// The palette of every sheet and chart.
const (
	ink       = "1F2933"
	navy      = "1F3A5F"
	blue      = "4F81B3"
	grey      = "66717E"
	rule      = "D5DAE0"
	mist      = "F1F4F8"
	white     = "FFFFFF"
	amber     = "C77700"
	paleAmber = "FFF3D6"
	red       = "A61C1C"
	paleRed   = "FBE5E3"
	green     = "1E6B3A"
	linkBlue  = "1A5FB4"

	fontFamily = "Calibri"
)

// role is the part that a cell plays on its sheet.
type role uint8

const (
	roleCell role = iota
	roleGrid
	roleHeader
	roleFooter
	roleForm
	roleTitle
	roleSubtitle
	roleHeading
	roleNote
	roleBody
	roleLead
	roleCaution
	roleAlarm
	roles
)

// face is the look of a role or of a table.Look.
type face struct {
	size         float64
	bold         bool
	colour, fill string
}

var roleFaces = [roles]face{
	roleCell:     {size: 10},
	roleGrid:     {size: 10},
	roleHeader:   {size: 10, bold: true, colour: white, fill: navy},
	roleFooter:   {size: 10, bold: true, fill: mist},
	roleForm:     {size: 10},
	roleTitle:    {size: 16, bold: true, colour: navy},
	roleSubtitle: {size: 10, colour: grey},
	roleHeading:  {size: 12, bold: true, colour: navy},
	roleNote:     {size: 10, colour: grey},
	roleBody:     {size: 10},
	roleLead:     {size: 12, fill: mist},
	roleCaution:  {size: 10, fill: paleAmber},
	roleAlarm:    {size: 12, bold: true, colour: red, fill: paleRed},
}

var lookFaces = [...]face{
	table.Strong:  {bold: true},
	table.Muted:   {colour: grey},
	table.Flagged: {fill: paleAmber},
	table.Bad:     {colour: red, fill: paleRed},
	table.Good:    {colour: green, bold: true},
	table.Entry:   {fill: "FFFBEA"},
	table.Shade1:  {fill: "E8F0F8"},
	table.Shade2:  {fill: "CADDF0"},
	table.Shade3:  {fill: "A3C4E4"},
	table.Shade4:  {fill: "77A8D6"},
}

var toneRoles = [...]role{
	table.Note: roleNote, table.Body: roleBody, table.Lead: roleLead, table.Caution: roleCaution, table.Alarm: roleAlarm,
}

// style is all that tells one cell format from another.
type style struct {
	role   role
	look   table.Look
	number numberFormat
	// typed keeps as text whatever is typed in; filter leaves room for a filter's button; joined has no rule below.
	right, wrap, link, typed, filter, joined bool
}

func (s style) face() face {
	base, look := roleFaces[s.role], lookFaces[s.look]
	f := face{size: base.size, bold: base.bold || look.bold, colour: cmp.Or(look.colour, base.colour, ink), fill: cmp.Or(look.fill, base.fill)}
	if s.link {
		f.colour = linkBlue
	}
	return f
}

func (s style) borders() []excelize.Border {
	const thin = 1
	var sides []string
	if s.role == roleGrid {
		sides = []string{"left", "right"}
	}
	if !s.joined && (s.role == roleCell || s.role == roleGrid || s.role == roleFooter) {
		sides = append(sides, "bottom")
	}
	var borders []excelize.Border
	for _, side := range sides {
		borders = append(borders, excelize.Border{Type: side, Color: rule, Style: thin})
	}
	return borders
}

func (s style) alignment() *excelize.Alignment {
	a := &excelize.Alignment{Horizontal: "left", Vertical: "center", WrapText: s.wrap}
	switch {
	case s.right && s.filter:
		a.Horizontal, a.Indent = "right", 2
	case s.right: // with no indent, which LibreOffice drops from some numbers and not from others
		a.Horizontal = "right"
	case s.role <= roleFooter || s.face().fill != "":
		a.Indent = 1
	}
	return a
}

// styles registers each style once.
type styles struct {
	file     *excelize.File
	currency words.Currency
	ids      map[style]int
	err      error
}

func newStyles(file *excelize.File, currency words.Currency) styles {
	return styles{file: file, currency: currency, ids: map[style]int{}}
}

func (all *styles) id(s style) int {
	if id, known := all.ids[s]; known {
		return id
	}
	id, err := all.file.NewStyle(all.describe(s))
	all.ids[s], all.err = id, cmp.Or(all.err, err)
	return id
}

func (all *styles) describe(s style) *excelize.Style {
	const textFormat, solid = 49, 1
	f := s.face()
	described := &excelize.Style{
		Font:      &excelize.Font{Family: fontFamily, Size: f.size, Bold: f.bold, Color: f.colour},
		Border:    s.borders(),
		Alignment: s.alignment(),
	}
	if s.link {
		described.Font.Underline = "single"
	}
	if f.fill != "" {
		described.Fill = excelize.Fill{Type: "pattern", Pattern: solid, Color: []string{f.fill}}
	}
	if s.typed {
		described.NumFmt = textFormat
	} else if s.number.notation != general {
		described.CustomNumFmt = new(s.number.code(all.currency))
	}
	return described
}
