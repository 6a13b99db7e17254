package choice

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/engine/internal/mip"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
)

// names collects the labels of a formulation. Its methods do nothing on nil.
type names struct{ columns, rows, lazy []label }

func (n *names) addColumn(l label) {
	if n != nil {
		n.columns = append(n.columns, l)
	}
}

func (n *names) addRow(l label) {
	if n != nil {
		n.rows = append(n.rows, l)
	}
}

func (n *names) addLazy(l label) {
	if n != nil {
		n.lazy = append(n.lazy, l)
	}
}

func spell(labels []label, levels int) []string {
	spelt := make([]string, len(labels))
	for i, l := range labels {
		spelt[i] = l.kind
		if l.index != none {
			spelt[i] += strconv.Itoa(l.index + 1)
		}
		if l.level != none && levels > 1 {
			spelt[i] += "_" + strconv.Itoa(l.level+1)
		}
	}
	return spelt
}

// WriteMPS writes the program whose optimum is the goal's, among the plans with no more shortage than chosen, which may be nil.
func WriteMPS(w io.Writer, c plan.Compiled, goal plan.Goal, chosen *model.Plan) error {
	s, allowance := newStructure(c, goal, plan.Layers(c.Network, goal), true), inf
	if chosen != nil {
		allowance = s.shortage(chosen)
	}
	f, err := formulate(s, allowance, &names{})
	if err != nil {
		return err
	}
	return f.WriteMPS(w, mip.Names{
		Comments: legend(c.Problem), Columns: spell(f.names.columns, len(s.layers)), Rows: spell(slices.Concat(f.names.rows, f.names.lazy), len(s.layers)),
	})
}

func legend(p *model.Problem) []string {
	lines := []string{
		"Written by greyhaul. Minimise the row total: the plan's total, weighted over its levels; a profit is negated.",
		"The shortage is held to the least that greyhaul found.",
		"ship, serves, used and trucks have a lane's number, open and made a source's, short and extra a destination's.",
		"reached<group>_<step>_<lane> is 1 from a band, a tier or a minimum if used on. band is what a lane carries in one, and lost what misses a discount.",
		"A level's number follows the underscore. A lane with serves and no ship carries all of its destination's demand.",
	}
	if len(p.Stocks) > 0 {
		lines = append(lines, "opening, stock and spare have a stock's number. spare is what the last period keeps above its floor.")
	}
	// Readers of MPS take lines of limited length, in ASCII.
	add := func(kind string, i int, name string) {
		lines = append(lines, fmt.Sprintf("%s %d: %.200s", kind, i+1, strconv.QuoteToASCII(name)))
	}
	for i := range p.Sources {
		add("source", i, words.Source(p, i))
	}
	for j := range p.Destinations {
		add("destination", j, words.Destination(p, j))
	}
	for lane := range p.Lanes.Len() {
		add("lane", lane, strings.ReplaceAll(p.LaneName(lane), "→", "->"))
	}
	for s := range p.Stocks {
		add("stock", s, p.StockName(s))
	}
	if side := p.Side; side != nil {
		for i, v := range side.Variables {
			add("cell", i, v.Name)
		}
		for i, c := range side.Constraints {
			add("constraint", i, c.Name)
		}
	}
	return lines
}
