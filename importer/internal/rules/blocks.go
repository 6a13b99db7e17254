package rules

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

type blockRule struct {
	name  string
	asked func(role.Role) bool
	judge func(b *block) *finding
	// final is set if no later rule is asked about a block that this one has named.
	final bool
}

// blockRules holds the rules for what has a number for each lane. A block of which none speaks holds rates.
var blockRules = []blockRule{
	// What the user or a title says
	{"pinned-block", whatever, pinnedBlock, true},
	{"band-of-weights", rates, bandOfWeights, true},
	{"edge-of-band", rates, edgeOfBand, true},
	{"shipment-size", rates, shipmentSize, true},
	{"freight-paid", rates, freightPaid, true},
	{"todays-shipments", rates, todaysShipments, true},
	{"lead-time", rates, leadTime, true},
	{"term-title", rates, termTitle, false},
	{"shipments-column", rates, shipmentsColumn, false},
	{"only-rates", whatever, onlyRates, false},
	{"flags", rates, flags, false},

	// What a block is beside the others over its lanes
	{"bare-limit", rates, bareLimit, false},
	{"per-truck", rates, perTruck, false},
	{"part-of-total", rates, partOfTotal, true},
	{"fuel-surcharge", rates, fuelSurcharge, false},
	{"minimum-charge", rates, minimumCharge, false},
	{"extra-charge", rates, extraCharge, false},
	{"total-column", rates, totalColumn, false},
	{"unknown-column", rates, unknownColumn, false},

	// What its numbers, its formulas and its keys show
	{"meets-quantities", whatever, meetsQuantities, true},
	{"looks-like-plan", rates, looksLikePlan, false},
	{"volumes", rates, volumes, false},
	{"over-plan", whatever, overPlan, true},
	{"feeds-rates", whatever, feedsRates, true},
	{"describes-rows", rates, describesRows, false},
}

// block is the subject of a block rule.
type block struct {
	*facts.Series
	book *facts.Book
	// all finds the book's blocks by their series.
	all   map[*facts.Series]*block
	final bool

	// What is costly to find out is kept.
	alike  []*block
	signs  *planSigns
	inputs []grid.Area
}

func nameBlocks(ctx context.Context, book *facts.Book, aims []reading.Aim) {
	blocks, all := make([]*block, len(book.Lanes)), map[*facts.Series]*block{}
	for i, s := range book.Lanes {
		blocks[i] = &block{Series: s, book: book, all: all, final: s.Table.Pinned, inputs: book.Inputs(s)}
		all[s] = blocks[i]
	}
	for _, b := range blocks {
		if ctx.Err() != nil {
			return
		}
		b.findAlike()
		b.takeAim(aims)
	}
	findBands(blocks)
	for _, rule := range blockRules {
		rule.apply(ctx, blocks)
	}
	for _, b := range blocks {
		if by := b.Title.By; by.Text != "" && by.Distance != table.SheetDistance {
			b.Heading = by.Text
		}
	}
}

func (rule blockRule) apply(ctx context.Context, blocks []*block) {
	findings := make([]*finding, len(blocks))
	for i, b := range blocks {
		if ctx.Err() == nil && !b.final && rule.asked(b.Role) {
			findings[i] = rule.judge(b)
		}
	}
	for i, f := range findings {
		if f != nil {
			f.Rule = rule.name
			blocks[i].Finding, blocks[i].final = *f, rule.final
		}
	}
}

func (b *block) findAlike() {
	for _, s := range b.book.LanesNear(b.Table) {
		if s != b.Series && b.Alike(s) {
			b.alike = append(b.alike, b.all[s])
		}
	}
}

// takeAim gives a block the sense of a Solver model whose objective refers to it.
func (b *block) takeAim(aims []reading.Aim) {
	for _, aim := range aims {
		if b.Title.Sense != label.Unstated || !slices.ContainsFunc(aim.Areas, b.Area().Meets) || b.planSigns().likely() {
			continue
		}
		b.Title.Sense = label.Minimize
		if aim.Maximize {
			b.Title.Sense = label.Maximize
		}
	}
}

// beside reports whether another block over the same places passes the test.
func (b *block) beside(test func(o *block) bool) bool { return slices.ContainsFunc(b.alike, test) }

// as gives a block a role, and keeps the bound that its title names.
func (b *block) as(r role.Role) *finding { return &finding{Role: r, Bound: b.Title.Bound} }

func (b *block) isRates() bool    { return b.Role == role.Rate }
func (b *block) isBordered() bool { return b.IsMatrix() && b.Table.Bordered() }
func (b *block) holdsMoney() bool { return b.isRates() && b.HoldsMoney() }
