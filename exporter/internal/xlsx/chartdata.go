package xlsx

import (
	"fmt"
	"strings"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

const chartSheet = "Chart data"

// chartData collects the columns of the hidden sheet that the charts draw on.
type chartData struct {
	titles  []string
	columns [][]table.Cell
	charts  int
}

// add stores a column, and returns the addresses of its title and of its values.
func (d *chartData) add(title string, cells []table.Cell) (titleRef, valuesRef string) {
	column := columnName(len(d.columns))
	d.titles, d.columns = append(d.titles, title), append(d.columns, cells)
	return fmt.Sprintf("'%s'!$%s$1", chartSheet, column), fmt.Sprintf("'%s'!$%s$2:$%s$%d", chartSheet, column, column, len(cells)+1)
}

// numbers stores a column. It returns references to it that carry its contents, for viewers that do not read cells.
func (d *chartData) numbers(title string, values []float64) (name, reference string) {
	cells, points := make([]table.Cell, len(values)), make([]string, len(values))
	for i, v := range values {
		cells[i] = table.Number(table.General, v)
		points[i] = string(words.AppendPlain(nil, cells[i].Value))
	}
	titleRef, valuesRef := d.add(title, cells)
	return textReference(titleRef, title), "<c:numRef><c:f>" + valuesRef + "</c:f><c:numCache><c:formatCode>General</c:formatCode>" + cache(points) + "</c:numCache></c:numRef>"
}

func (d *chartData) texts(title string, texts []string) (reference string) {
	_, valuesRef := d.add(title, table.Strings(texts...))
	return textReference(valuesRef, texts...)
}

func textReference(address string, texts ...string) string {
	return "<c:strRef><c:f>" + address + "</c:f><c:strCache>" + cache(texts) + "</c:strCache></c:strRef>"
}

func cache(points []string) string {
	var x strings.Builder
	fmt.Fprintf(&x, `<c:ptCount val="%d"/>`, len(points))
	for i, point := range points {
		fmt.Fprintf(&x, `<c:pt idx="%d"><c:v>%s</c:v></c:pt>`, i, appendText(nil, words.Line(point)))
	}
	return x.String()
}

func (d *chartData) sheet() table.Sheet {
	rows := 0
	for _, column := range d.columns {
		rows = max(rows, len(column))
	}
	return table.Sheet{Name: chartSheet, Hidden: true, Sections: []table.Section{{Table: &table.Table{
		Columns: table.Columns(table.Figures, d.titles...),
		Rows: table.Each(rows, func(i int, cells []table.Cell) []table.Cell {
			for _, column := range d.columns {
				if cells = append(cells, table.Cell{}); i < len(column) {
					cells[len(cells)-1] = column[i]
				}
			}
			return cells
		}),
	}}}}
}
