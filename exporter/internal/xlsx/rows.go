package xlsx

import (
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

const flushSize = 32 << 10

// rowWriter streams the inside of a sheetData element. With no output it only counts rows.
type rowWriter struct {
	out     io.Writer
	pending []byte
	err     error
	row     int
	// firstData and lastData are the current table's rows, which its formulas refer to.
	firstData, lastData int
}

func (w *rowWriter) flush() error {
	if w.out != nil && w.err == nil {
		_, w.err = w.out.Write(w.pending)
	}
	w.pending = w.pending[:0]
	return w.err
}

func (w *rowWriter) put(texts ...string) {
	for _, text := range texts {
		w.pending = append(w.pending, text...)
	}
}

func (w *rowWriter) beginRow(height float64) {
	if w.out == nil {
		return
	}
	x := strconv.AppendInt(append(w.pending, `<row r="`...), int64(w.row), 10)
	if height != rowHeight {
		x = append(words.AppendPlain(append(x, `" ht="`...), float64(int(4*height))/4), `" customHeight="1`...)
	}
	x = append(x, `">`...)
	w.pending = x
}

func (w *rowWriter) endRow() {
	if w.row++; w.out == nil {
		return
	}
	if w.pending = append(w.pending, "</row>"...); len(w.pending) >= flushSize {
		_ = w.flush() // the error is kept
	}
}

func (w *rowWriter) cell(column, styleID int, c table.Cell) {
	if w.out == nil {
		return
	}
	x := appendCellName(append(w.pending, `<c r="`...), column, w.row)
	x = strconv.AppendInt(append(x, `" s="`...), int64(styleID), 10)
	switch c.Kind {
	case table.Blank:
		x = append(x, `"/>`...)
	case table.Text:
		x = append(x, `" t="inlineStr"><is><t`...)
		if strings.TrimSpace(c.Text) != c.Text || strings.Contains(c.Text, "\n") {
			x = append(x, ` xml:space="preserve"`...)
		}
		x = append(appendText(append(x, '>'), c.Text), "</t></is></c>"...)
	default:
		x = w.appendFormula(append(x, `">`...), column, c.Formula)
		x = append(words.AppendPlain(append(x, "<v>"...), c.Value), "</v></c>"...)
	}
	w.pending = x
}

func (w *rowWriter) appendFormula(x []byte, column int, f table.Formula) []byte {
	switch {
	case f.Op == table.SumColumn && w.lastData >= w.firstData:
		x = append(appendCellName(append(x, "<f>SUM("...), column, w.firstData), ':')
		return append(appendCellName(x, column, w.lastData), ")</f>"...)
	case f.Op == table.SumLevel:
		level := int(f.A)
		return fmt.Appendf(x, "<f>SUMIF(%s:%s,%s,%s:%s)</f>",
			cellName(level, w.firstData), cellName(level, w.lastData), cellName(level, w.row), cellName(column, w.firstData), cellName(column, w.lastData))
	case f.Op == table.SumAcross:
		x = append(appendCellName(append(x, "<f>SUM("...), int(f.A), w.row), ':')
		return append(appendCellName(x, int(f.B), w.row), ")</f>"...)
	case f.Op == table.Product:
		x = append(appendCellName(append(x, "<f>"...), int(f.A), w.row), '*')
		return append(appendCellName(x, int(f.B), w.row), "</f>"...)
	}
	return x
}

// excelEscape matches what Excel would read as a character's code, such as _x0041_ for A.
var excelEscape = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// appendText appends a cell's text, within Excel's limit of 32,767 UTF-16 units.
func appendText(x []byte, text string) []byte {
	longest := 32_767
	if len(text) <= longest && isPlain(text) {
		return append(x, text...)
	}
	if text = words.Visible(text); len(text) > longest/2 && strings.Contains(text, "_x") {
		longest /= 2 // escaping can nearly double it
	}
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest-len("…")], "") + "…"
	}
	for strings.Contains(text, "_x") {
		at := excelEscape.FindStringIndex(text)
		if at == nil {
			break
		}
		x, text = append(appendEscaped(x, text[:at[0]]), "_x005F_"...), text[at[0]+1:]
	}
	return appendEscaped(x, text)
}

// isPlain reports whether text is printable ASCII with nothing to escape, as nearly all is.
func isPlain(text string) bool {
	for i := range len(text) {
		if b := text[i]; b < ' ' || b > '~' || b == '<' || b == '>' || b == '&' || b == '"' || b == '_' {
			return false
		}
	}
	return true
}

func appendEscaped(x []byte, text string) []byte {
	for i := range len(text) {
		switch b := text[i]; b {
		case '<':
			x = append(x, "&lt;"...)
		case '>':
			x = append(x, "&gt;"...)
		case '&':
			x = append(x, "&amp;"...)
		case '"':
			x = append(x, "&quot;"...)
		default:
			x = append(x, b)
		}
	}
	return x
}

func escape(text string) string { return string(appendEscaped(nil, words.Line(text))) }
