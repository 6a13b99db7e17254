package rules

import (
	"context"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/evidence"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// Block is a number for each lane, with what its title says and what the rules made of it.
type Block struct {
	spec.Layer
	Title   Title
	Verdict evidence.Verdict[spec.Use]
	// Index is the block's place among the book's.
	Index int

	book   *Book
	said   []blockSays
	signs  *planSigns
	inputs *[]grid.Area
}

type blockSays = evidence.Evidence[spec.Use]

type blockRule struct {
	name  string
	judge func(b *Block) blockSays
}

// blockRules holds the rounds of rules for blocks. A block of which none speaks holds rates.
var blockRules = [][]blockRule{
	{{"pinned-block", pinnedBlock}, {"block-title", blockTitle}},
	{ // Beside the other blocks over the same lanes
		{"only-rates", onlyRates}, {"bare-limit", bareLimit}, {"per-truck", perTruck}, {"extra-charge", extraCharge},
		{"unknown-column", unknownColumn}, {"total-column", totalColumn}, {"part-of-total", partOfTotal},
	},
	{{"meets-quantities", meetsQuantities}, {"looks-like-plan", looksLikePlan}},
	{{"over-plan", overPlan}, {"feeds-rates", feedsRates}, {"spare-columns", spareColumns}},
}

var silent blockSays

// Use returns what the block holds.
func (b *Block) Use() spec.Use { return b.Verdict.Role }

// blocksOf returns a table's body, or a route list's columns.
func (k *Book) blocksOf(t *table.Table) []*Block {
	if t.Routes != nil {
		return columnBlocks(t)
	}
	// A single line with no names across it is a list of something, or a lone figure.
	rows, cols := t.Rows.Places, t.Cols.Places
	quantity := func(l table.Line) bool { return l.Role.IsQuantity() }
	if rows.Len() == 0 || cols.Len() == 0 || (rows.Len() == 1 || cols.Len() == 1) && (!rows.Named || !cols.Named) && (!t.Rows.Has(quantity) || !t.Cols.Has(quantity)) {
		return nil
	}
	return []*Block{{Layer: spec.Layer{Table: t}, Title: readTitle(t.AllTitles())}}
}

func columnBlocks(t *table.Table) (blocks []*Block) {
	columns := slices.DeleteFunc(slices.Clone(t.Cols.Lines), func(l table.Line) bool { return l.Role != table.Place || len(t.Routes.List) == 0 })
	headed := slices.ContainsFunc(columns, func(l table.Line) bool {
		s := subjectOf(l.Label)
		return s == Cost || s == Profit || l.Label.IsMoneyPerUnit()
	})
	for _, column := range columns {
		texts := []table.Title{{Text: column.Heading, Label: column.Label}}
		// A heading such as "Value" or "Low" leaves the subject to the list's title, unless another column has the rates.
		if !headed && (column.Label.Only(0) || column.Label.IsBound()) || len(columns) == 1 {
			texts = append(texts, t.AllTitles()...)
		} else if t.Sheet.Label.IsBound() {
			texts = append(texts, t.Sheet)
		}
		blocks = append(blocks, &Block{Layer: spec.Layer{Table: t, Column: column}, Title: readTitle(texts)})
	}
	return blocks
}

func (k *Book) judgeBlocks(ctx context.Context) {
	for _, b := range k.Blocks {
		b.book, b.said = k, []blockSays{{Role: spec.Rate, Weight: evidence.Default}}
		b.takeAim()
	}
	for _, round := range blockRules {
		for _, b := range k.Blocks {
			for i := 0; i < len(round) && ctx.Err() == nil; i++ {
				if e := round[i].judge(b); e.Weight > 0 {
					e.Rule = round[i].name
					b.said = append(b.said, e)
				}
			}
		}
		for _, b := range k.Blocks {
			b.Verdict = evidence.Resolve(b.said)
		}
	}
	for _, b := range k.Blocks {
		b.Heading, b.Bound, b.Product = b.heading(), b.bound(), b.product()
	}
}

// takeAim gives a block the sense of a Solver model whose objective refers to it.
func (b *Block) takeAim() {
	for _, aim := range b.book.Aims {
		if b.Title.Sense == label.Unstated && slices.ContainsFunc(aim.Areas, b.Area().Meets) && !b.planSigns().likely() {
			if b.Title.Sense = label.Minimize; aim.Maximize {
				b.Title.Sense = label.Maximize
			}
		}
	}
}

func (b *Block) heading() string {
	if by := b.Title.By; by.Text != "" && by.Distance != table.SheetDistance {
		return by.Text
	}
	return b.ownText().Text
}

// bound returns which value of its numbers a block gives. In "Max quantity", max names the limit and not an end of it.
func (b *Block) bound() label.Bound {
	limit := b.Use() == spec.Capacity || b.Use() == spec.Minimum
	if by := b.Title.BoundBy.Label; limit && (by.Extreme() && !b.hasLikelyTwin() || b.Verdict.Rule == "bare-limit") || b.book.Pinned(b.Table) {
		return label.Whole
	}
	return b.Title.Bound
}

func (b *Block) hasLikelyTwin() bool {
	return b.beside(func(o *Block) bool {
		return o.Title.Bound == label.Likely && o.Title.By.Label.Stem == b.Title.By.Label.Stem
	})
}

// product returns the product that a block's title or sheet names.
func (b *Block) product() string {
	if len(b.book.products) == 0 || b.Table.Key(table.Product) != nil {
		return ""
	}
	for _, text := range append([]table.Title{b.ownText()}, b.Table.AllTitles()...) {
		for _, key := range label.Phrases(text.Text) {
			if name := b.book.products[key]; name != "" && (len(key) > 1 || strings.HasSuffix(text.Text, name)) {
				return name
			}
		}
	}
	return ""
}

// ownText returns a route list's heading, or the nearest title that is more than the caption of an axis.
func (b *Block) ownText() table.Title {
	if b.Table.Routes != nil {
		return table.Title{Text: b.Column.Heading, Label: b.Column.Label}
	}
	for _, text := range b.Table.Titles {
		if text.Distance <= table.Near && !text.Label.Is(label.AnyPlace) {
			return text
		}
	}
	return table.Title{}
}

func (b *Block) near() []*Block { return Around(b.book.Blocks, b.Index) }

// beside reports whether another block over the same places passes the test.
func (b *Block) beside(test func(o *Block) bool) bool {
	return slices.ContainsFunc(b.near(), func(o *Block) bool { return o != b && test(o) && b.Alike(&o.Layer) })
}

func (b *Block) bordered() bool { return b.book.Bordered(b.Table) && b.Table.Routes == nil }

// HoldsMoney reports whether a block's numbers are, or may well be, costs or profits.
func (b *Block) HoldsMoney() bool {
	return b.Title.Subject == Cost || b.Title.Subject == Profit || b.Title.Subject == Untold && b.Table.Routes == nil
}

func unused(weight evidence.Weight, reason string) blockSays {
	return blockSays{Role: spec.Unused, Weight: weight, Reason: reason}
}
