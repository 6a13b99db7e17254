package xlsx

import (
	"slices"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// styles numbers each style on its first use. Number 0 is Excel's own default.
type styles struct {
	ids  map[uint64]int
	used []style
}

func (all *styles) id(s style) int {
	key := s.key()
	id, known := all.ids[key]
	if !known {
		if all.ids == nil {
			all.ids = make(map[uint64]int, 64)
		}
		all.used = append(all.used, s)
		id = len(all.used)
		all.ids[key] = id
	}
	return id
}

// key packs a style, which is looked up for every cell.
func (s style) key() uint64 {
	key := uint64(s.role)<<24 | uint64(s.look)<<16 | uint64(s.number.notation)<<8 | uint64(s.number.decimals)
	for _, flag := range [...]bool{s.right, s.wrap, s.link, s.typed, s.filter, s.joined} {
		if key <<= 1; flag {
			key |= 1
		}
	}
	return key
}

// indexOf returns the place of an item in a list as text, and adds the item if it is new.
func indexOf[T comparable](list *[]T, item T, first int) string {
	i := slices.Index(*list, item)
	if i < 0 {
		i, *list = len(*list), append(*list, item)
	}
	return strconv.Itoa(first + i)
}

type cellFont struct {
	face
	underlined bool
}

// cellBorder says which sides are ruled.
type cellBorder struct{ sides, bottom bool }

func (s style) border() cellBorder {
	return cellBorder{sides: s.role == roleGrid, bottom: !s.joined && (s.role == roleCell || s.role == roleGrid || s.role == roleFooter)}
}

func (s style) alignment() string {
	switch {
	case s.right && s.filter:
		return `horizontal="right" indent="2"`
	case s.right: // with no indent, which LibreOffice drops from some numbers and not from others
		return `horizontal="right"`
	case s.role <= roleFooter || s.face().fill != "":
		return `horizontal="left" indent="1"`
	}
	return `horizontal="left"`
}

// part returns styles.xml.
func (all *styles) part(currency words.Currency) string {
	const textFormat, firstCustomFormat, firstCustomFill = "49", 164, 2
	var (
		formats []numberFormat
		fonts   = []cellFont{{face: face{size: 11, colour: ink}}} // the first sets the unit of a column's width
		fills   []string
		borders = []cellBorder{{}}
		cells   strings.Builder
	)
	cells.Grow(200 * len(all.used))
	for _, s := range all.used {
		f, format, fill, wrap := s.face(), "0", "0", ""
		if s.typed {
			format = textFormat
		} else if s.number.notation != general {
			format = indexOf(&formats, s.number, firstCustomFormat)
		}
		if f.fill != "" {
			fill = indexOf(&fills, f.fill, firstCustomFill)
		}
		if f.fill = ""; s.wrap {
			wrap = ` wrapText="1"`
		}
		put(&cells, `<xf numFmtId="`, format, `" fontId="`, indexOf(&fonts, cellFont{f, s.link}, 0), `" fillId="`, fill, `" borderId="`, indexOf(&borders, s.border(), 0),
			`" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1"><alignment `, s.alignment(), ` vertical="center"`, wrap, `/></xf>`)
	}

	var x strings.Builder
	x.Grow(cells.Len() + 6<<10)
	put(&x, declaration, `<styleSheet xmlns="`+schemas+`spreadsheetml/2006/main">`)
	list(&x, "numFmts", len(formats), func(i int) {
		put(&x, `<numFmt numFmtId="`, strconv.Itoa(firstCustomFormat+i), `" formatCode="`, escape(formats[i].code(currency)), `"/>`)
	})
	list(&x, "fonts", len(fonts), func(i int) {
		f := fonts[i]
		put(&x, "<font>", only(f.bold, "<b/>"), only(f.underlined, "<u/>"), `<sz val="`, strconv.Itoa(int(f.size)), `"/><color rgb="FF`, f.colour, `"/><name val="`+fontFamily+`"/><family val="2"/></font>`)
	})
	put(&x, `<fills count="`, strconv.Itoa(firstCustomFill+len(fills)), `"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>`)
	for _, colour := range fills {
		put(&x, `<fill><patternFill patternType="solid"><fgColor rgb="FF`, colour, `"/><bgColor indexed="64"/></patternFill></fill>`)
	}
	put(&x, "</fills>")
	list(&x, "borders", len(borders), func(i int) {
		b := borders[i]
		put(&x, "<border>", edge("left", b.sides), edge("right", b.sides), "<top/>", edge("bottom", b.bottom), "<diagonal/></border>")
	})
	const plain = `<xf numFmtId="0" fontId="0" fillId="0" borderId="0"`
	put(&x, `<cellStyleXfs count="1">`+plain+`/></cellStyleXfs><cellXfs count="`, strconv.Itoa(1+len(all.used)), `">`+plain+` xfId="0"/>`, cells.String(),
		`</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`)
	return x.String()
}

func edge(side string, ruled bool) string {
	if !ruled {
		return "<" + side + "/>"
	}
	return "<" + side + ` style="thin"><color rgb="FF` + rule + `"/></` + side + ">"
}

// list writes an element that counts its items, unless there are none.
func list(x *strings.Builder, name string, n int, item func(i int)) {
	if n == 0 {
		return
	}
	put(x, "<", name, ` count="`, strconv.Itoa(n), `">`)
	for i := range n {
		item(i)
	}
	put(x, "</", name, ">")
}

func put(x *strings.Builder, texts ...string) {
	for _, text := range texts {
		x.WriteString(text)
	}
}

func only(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

// theme is the least that the schema allows. Nothing refers to it, but some readers see no colours without one,
// and it gives Excel's own colour picker the report's palette.
var theme = func() string {
	var colours strings.Builder
	for i, name := range strings.Fields("dk1 lt1 dk2 lt2 accent1 accent2 accent3 accent4 accent5 accent6 hlink folHlink") {
		put(&colours, "<a:", name, `><a:srgbClr val="`, [...]string{"000000", white, navy, mist, blue, amber, green, red, grey, orange, linkBlue, navy}[i], `"/></a:`, name, ">")
	}
	const fonts, plain = `<a:latin typeface="` + fontFamily + `"/><a:ea typeface=""/><a:cs typeface=""/>`, `<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>`
	three := func(name, item string) string { return element("a:"+name, strings.Repeat(item, 3)) }
	return declaration + `<a:theme ` + drawingSpace + ` name="greyhaul"><a:themeElements><a:clrScheme name="greyhaul">` + colours.String() + `</a:clrScheme>` +
		`<a:fontScheme name="greyhaul"><a:majorFont>` + fonts + `</a:majorFont><a:minorFont>` + fonts + `</a:minorFont></a:fontScheme><a:fmtScheme name="greyhaul">` +
		three("fillStyleLst", plain) + three("lnStyleLst", `<a:ln w="9525">`+plain+`</a:ln>`) + three("effectStyleLst", `<a:effectStyle><a:effectLst/></a:effectStyle>`) +
		three("bgFillStyleLst", plain) + `</a:fmtScheme></a:themeElements></a:theme>`
}()
