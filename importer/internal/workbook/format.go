package workbook

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/xuri/excelize/v2"
)

// format is what a cell's number format tells about its content.
type format struct {
	known, date bool
	// money is as [grid.Cell.Money].
	money int
}

func (r *reader) format(style int) format {
	const mostStyles = 1 << 17 // twice what Excel allows
	if style < 0 || style >= mostStyles {
		return format{}
	}
	for len(r.formats) <= style {
		r.formats = append(r.formats, format{})
	}
	if !r.formats[style].known {
		r.formats[style] = r.describe(r.formatCode(style))
	}
	return r.formats[style]
}

func (r *reader) formatCode(style int) string {
	styles := r.structure.Styles
	if styles == nil || styles.CellXfs == nil || style >= len(styles.CellXfs.Xf) || styles.CellXfs.Xf[style].NumFmtID == nil {
		return ""
	}
	id := *styles.CellXfs.Xf[style].NumFmtID
	if styles.NumFmts != nil {
		for _, custom := range styles.NumFmts.NumFmt {
			if custom != nil && custom.NumFmtID == id {
				return custom.FormatCode
			}
		}
	}
	return builtInCode(id)
}

// builtInCode returns a code of the same sort as one of Excel's numbered formats.
func builtInCode(id int) string {
	switch {
	case id >= 14 && id <= 17, id == 22, id >= 27 && id <= 31, id >= 34 && id <= 36, id >= 50 && id <= 58:
		return "yyyy-mm-dd"
	case id >= 18 && id <= 21, id >= 45 && id <= 47:
		return "h:mm"
	case id == 5 || id == 6 || id == 42:
		return `"$"#,##0`
	case id == 7 || id == 8 || id == 44:
		return `"$"#,##0.00`
	}
	return ""
}

var (
	literals  = regexp.MustCompile(`(?i)"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard`)
	moneyWord = regexp.MustCompile(`\[\$[^\]-]|USD|EUR|GBP|CHF|"\s*(Rp|Rs|kr|zł|Kč|Ft|руб)`)
	locale    = regexp.MustCompile(`\[\$-[^\]]*\]`)
)

func (r *reader) describe(code string) format {
	f := format{known: true}
	if code == "" {
		return f
	}
	// A time of day counts too: 2:30 is stored as 0.104, which nobody means as a rate.
	bare := literals.ReplaceAllString(code, "")
	f.date = strings.ContainsAny(bare, "dDyYmMhH") && !strings.ContainsAny(bare, "#?") && !strings.Contains(bare, "0.0")
	hasSign := strings.ContainsFunc(locale.ReplaceAllString(code, ""), func(r rune) bool { return unicode.Is(unicode.Sc, r) })
	if !f.date && (hasSign || moneyWord.MatchString(code)) {
		if f.money = slices.Index(r.book.MoneyFormats, code) + 1; f.money == 0 {
			r.book.MoneyFormats = append(r.book.MoneyFormats, code)
			f.money = len(r.book.MoneyFormats)
		}
	}
	return f
}

// date shows a serial number as a date or a time of day.
func (r *reader) date(serial float64) string {
	properties := r.structure.WorkBook.WorkbookPr
	t, err := excelize.ExcelDateToTime(serial, properties != nil && properties.Date1904)
	switch {
	case err != nil:
		return strconv.FormatFloat(serial, 'g', -1, 64)
	case serial < 1:
		return t.Format(time.TimeOnly)
	}
	return t.Format(time.DateOnly)
}
