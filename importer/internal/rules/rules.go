// Package rules names the values: it says what each row, column and block of a book holds.
//
// A rule is a small function. It looks at one subject, passes it by at the first guard that
// applies, and otherwise returns a finding. It sees the roles that lines and blocks have
// so far, and never which rule gave them. There are three lists, each applied in its order:
//
//   - [lineRules] tell the headings that are names from those that say what their numbers are;
//   - [columnRules] do the same for the columns of a route list;
//   - [blockRules] name what has a number for each lane, once the tables are facts.
//
// A rule is asked about all its subjects before any of its findings counts, and a later rule's finding
// replaces an earlier one's. So a row headed Stock is first a supply, and then a place if it has a supply of its own.
//
// To teach the importer a word, add it to package label. To teach it a judgement, add a rule to one of
// the lists, and its fixture to testdata/rules.txt; a test fails while a rule has none. Give each guard one in testdata/guards.txt.
package rules

import (
	"context"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

type finding = facts.Finding

// Apply turns a book's tables into facts, and gives each its role. The aims are what its Solver models say of their objectives.
//
// Labels such as "Initial inventory" mean one thing with periods and another without. Only the rules can tell
// whether there are periods, so a book that seemed to have some, and has none, is read a second time.
func Apply(ctx context.Context, book *facts.Book, aims []reading.Aim) {
	if book.MayKeepStock() {
		startOver := book.KeepStock()
		if apply(ctx, book, aims); ctx.Err() != nil || book.HasPeriods() {
			return
		}
		startOver()
	}
	apply(ctx, book, aims)
}

func apply(ctx context.Context, book *facts.Book, aims []reading.Aim) {
	book.FindLanes()
	nameLines(ctx, book)
	if ctx.Err() != nil {
		return
	}
	book.Unpivot()
	nameBlocks(ctx, book, aims)
	nameStatuses(book)
}

// A subject test says which lines or blocks a rule is asked about, by the role that they have so far.
func unnamed(r role.Role) bool    { return r == role.None }
func named(r role.Role) bool      { return r != role.None }
func setAside(r role.Role) bool   { return r == role.Aside }
func rates(r role.Role) bool      { return r == role.Rate }
func whatever(role.Role) bool     { return true }
func quantities(r role.Role) bool { return r.IsQuantity() }

// aside leaves cells out, for the audit to judge.
func aside(reason string) *finding { return &finding{Role: role.Aside, Reason: reason} }

// harmless leaves cells out for a reason that shows them to add nothing.
func harmless(reason string) *finding {
	return &finding{Role: role.Aside, Reason: reason, Harmless: true}
}

// guess gives a role of which the user is to be told.
func guess(r role.Role, reason string) *finding {
	return &finding{Role: r, Reason: reason, Guessed: true}
}

// The reasons that several rules give.
const (
	noRole  = "it is neither a place nor a supply, a demand, a price or a cost that is known"
	addsUp  = "it adds up the table"
	isPlan  = "it holds shipments, not rates"
	isInput = "the rates are worked out from it"
)
