package facts

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/period"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file says whether a book's labels of stock are read as such. With no periods, "Initial inventory" is a supply, and "Lead time" information.

// IsBesideHoldingCost is the reason for which a bare heading such as Opening is one of stock.
const IsBesideHoldingCost = "it stands beside a holding cost"

// MayKeepStock reports, before the rules have run, whether a book has a label of stock or a lead time, and some sign of periods.
func (b *Book) MayKeepStock() bool {
	some := func(test func(text string, l label.Label) bool) bool {
		return slices.ContainsFunc(b.Tables, func(t *Table) bool { return t.hasHeading(test) })
	}
	if !some(func(_ string, l label.Label) bool {
		return l.Stock() != label.NoStock || l.IsAboutStock() || l.NamesLeadTime()
	}) {
		return false
	}
	return slices.ContainsFunc(b.Tables, (*Table).hasPeriodInFirstRow) || some(func(text string, l label.Label) bool {
		_, _, dated := period.Split(text)
		return dated || l.Hints(label.Period|label.Date) || label.HeadsPeriods(text) || l.Says(label.Season) || l.Stock() == label.HoldingCost
	})
}

// HasStockLabel reports whether a table names some number of stock.
func (t *Table) HasStockLabel() bool {
	return t.hasHeading(func(_ string, l label.Label) bool { return l.Stock() > label.BareStock })
}

// hasHeading reports whether one of a table's titles, or the heading of a line near its edges, passes the test.
func (t *Table) hasHeading(test func(text string, l label.Label) bool) bool {
	const edge = 16
	for _, lines := range [][]*Line{t.Names, t.Cols.Lines, t.Rows.Lines} {
		for _, l := range slices.Concat(lines[:min(edge, len(lines))], lines[max(min(edge, len(lines)), len(lines)-edge):]) {
			if test(l.Heading, l.Label) {
				return true
			}
		}
	}
	return slices.ContainsFunc(t.AllTitles(), func(title table.Title) bool { return test(title.Text, title.Label) })
}

func (t *Table) hasPeriodInFirstRow() bool {
	return slices.ContainsFunc(t.Columns(), func(l *Line) bool {
		cells := l.Cells()
		_, isPeriod := period.Parse(cells.Grid.At(cells.First).Text)
		return isPeriod
	})
}

// KeepStock has the rules read the labels of stock and lead times as such. The function that it returns undoes that, and all that the rules did since.
func (b *Book) KeepStock() (startOver func()) {
	segments := make([]*table.Table, len(b.Tables))
	for i, t := range b.Tables {
		segments[i], t.KeepsStock = copyOf(t.Table), true
	}
	return func() {
		b.Tables, b.Lanes, b.Lists = b.Tables[:len(segments)], nil, nil
		for i, t := range b.Tables {
			*t = Table{Index: i}
			t.wrap(segments[i])
		}
	}
}

// copyOf copies those parts of a table that change when its keys are found.
func copyOf(segment *table.Table) *table.Table {
	c := *segment
	c.Cols.Lines, c.Names, c.Titles = slices.Clone(c.Cols.Lines), slices.Clone(c.Names), slices.Clone(c.Titles)
	if c.Routes != nil {
		c.Routes = new(*c.Routes)
	}
	return &c
}

// StockIn is [role.StockIn] in a book that keeps stock, and else None.
func (t *Table) StockIn(l label.Label) role.Role {
	if !t.KeepsStock {
		return role.None
	}
	return role.StockIn(l)
}

// RoleIn returns the number of a place that one of the table's headings or titles names.
func (t *Table) RoleIn(l label.Label) role.Role {
	if r := t.StockIn(l); r != role.None {
		return r
	}
	return role.In(l)
}

// OwnTitles returns the titles that stand near enough to be the table's own, and its sheet's name.
func (t *Table) OwnTitles() []table.Title {
	return slices.DeleteFunc(t.AllTitles(), func(title table.Title) bool {
		return title.Distance > table.Near && title.Distance != table.SheetDistance
	})
}

func (b *Book) hasHoldingCost() bool {
	return slices.ContainsFunc(b.Lists, func(l *Series) bool { return l.Role == role.HoldingCost })
}
