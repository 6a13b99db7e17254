package load

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/numberformat"
)

// Style returns the style of a number format's code and a font, or nil if they tell nothing.
func (b *Book) Style(code string, struck bool) *grid.Style {
	key := Format{code, struck}
	if style, known := b.styles[key]; known {
		return style
	}
	style := numberformat.Parse(code)
	style.Struck, style.Epoch1904 = struck, b.Epoch1904 && style.Time != grid.NoTime
	if style.Currency != "" {
		style.Money = b.moneyIndex(strings.ReplaceAll(code, numberformat.LocalCurrency, "$"))
	}
	if style.Currency == numberformat.LocalCurrency {
		style.Currency = ""
	}
	if b.styles[key] = nil; style != (grid.Style{}) {
		b.styles[key] = &style
	}
	return b.styles[key]
}

func (b *Book) moneyIndex(code string) uint8 {
	const most = 255
	if !slices.Contains(b.MoneyFormats, code) && len(b.MoneyFormats) < most {
		b.MoneyFormats = append(b.MoneyFormats, code)
	}
	return uint8(slices.Index(b.MoneyFormats, code) + 1)
}

// Format is a cell's number format and font.
type Format struct {
	Code   string
	Struck bool
}

// NumberedFormat is a cell format as Excel stores it: the numbers of a number format and of a font.
type NumberedFormat struct{ Code, Font int }

// Formats lists a workbook's cell formats, which cells refer to by number.
type Formats []resolvedFormat

type resolvedFormat struct {
	Format
	style *grid.Style
	known bool
}

// NewFormats looks up the codes and fonts of formats.
func NewFormats(numbered []NumberedFormat, codes map[int]string, fonts []Font) Formats {
	formats := make(Formats, len(numbered))
	for i, n := range numbered {
		code, own := codes[n.Code]
		if !own {
			code = numberformat.BuiltIn(n.Code)
		}
		formats[i].Format = Format{code, n.Font >= 0 && n.Font < len(fonts) && fonts[n.Font].Struck}
	}
	return formats
}

// At returns a format and its style. One that the list lacks is the plain one.
func (f Formats) At(b *Book, index int) (Format, *grid.Style) {
	if index < 0 || index >= len(f) {
		return Format{}, nil
	}
	r := &f[index]
	if !r.known {
		r.style, r.known = b.Style(r.Code, r.Struck), true
	}
	return r.Format, r.style
}
