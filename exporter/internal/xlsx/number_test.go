package xlsx

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

func TestDecimalsOfAColumn(t *testing.T) {
	for _, c := range []struct {
		kind   table.Kind
		values []float64
		want   []string
	}{
		{table.Quantity, []float64{20, 1500}, []string{"20", "1,500"}},
		{table.Quantity, []float64{856.6875, 0}, []string{"856.69", "0.00"}},
		{table.Rate, []float64{0.153, 2}, []string{"0.153", "2.000"}},
		{table.Rate, []float64{0.00002, 12}, []string{"0.000020", "12"}},
		{table.Quantity, []float64{0.00325, 0.003}, []string{"0.00325", "0.003"}},
		{table.Estimate, []float64{0.0000123456, 0.0000201}, []string{"0.000012", "0.0000201"}},
		{table.Amount, []float64{153.675, 1586300}, []string{"153.68", "1,586,300.00"}},
		{table.Estimate, []float64{2824.61, 0.04}, []string{"2,825", "0.04"}},
		{table.Percent, []float64{0.5, 0.0004, 0.9996, 0.9999}, []string{"50.0%", "0.04%", "99.96%", "99.99%"}},
		{table.Amount, []float64{242.9586, 352}, []string{"242.96", "352.00"}},
	} {
		var p precision
		for _, v := range c.values {
			p.note(table.Number(c.kind, v))
		}
		var got []string
		for _, v := range c.values {
			got = append(got, p.format(table.Number(c.kind, v), words.Currency{}).sample(v, words.Currency{}))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%v show as %q, want %q", c.values, got, c.want)
		}
	}
}

// A number that is wider than its column shows as ####.
func TestEveryNumberFitsItsColumn(t *testing.T) {
	currency := words.ParseCurrency(`#,##0.00 "CHF"`)
	rapid.Check(t, func(t *rapid.T) {
		var rows [][]table.Cell
		for _, v := range rapid.SliceOfN(rapid.Float64Range(-1e18, 1e18), 1, 8).Draw(t, "values") {
			rows = append(rows, []table.Cell{table.Number(table.Amount, v).InMoney(true), {}})
		}
		grid := &table.Table{Columns: table.Header(0, "", ""), Rows: table.Fixed(rows...)}
		l := measure(table.Sheet{Sections: []table.Section{{Table: grid}}}, currency)
		for _, row := range rows {
			shown := l.tables[0].precision.format(row[0], currency).sample(row[0].Value, currency)
			if textWidth(shown, roleFaces[roleCell]) > l.widths[0] {
				t.Fatalf("%s does not fit in %v", shown, l.widths[0])
			}
		}
	})
}

func TestTicksCoverTheData(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		least := rapid.Float64Range(-1e12, 1e12).Draw(t, "least")
		most := least + rapid.Float64Range(0, 1e12).Draw(t, "span")
		if low, high, step := ticks(least, most, 7); low > least || high < most || high <= low || (high-low)/step > 10 {
			t.Fatalf("from %v to %v by %v", low, high, step)
		}
	})
}
