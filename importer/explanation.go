package importer

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// Explanation shows what decided how an input was read.
type Explanation struct {
	Domains  []Domain
	Headings []Heading
}

// Domain is the names that some tables share.
type Domain struct {
	// Kind is "places", "products", "carriers", "periods" or "scenarios".
	Kind string
	// Size counts the names, and Examples holds the first few.
	Size     int
	Examples []string
	// Keys lists the columns and the rows of headings that are joined by these names.
	Keys []Key
}

// Key is a column of names, or a row of them, in one table.
type Key struct {
	Sheet, Cells, Heading string
	// Size counts its different names, and Shared those that another key of the domain has too.
	Size, Shared int
	// Through is the range that pairs its codes with the domain's names, if it is joined in that way.
	Through string
}

// Heading is a row, a column or a block of numbers, with the role that a rule gave it.
type Heading struct {
	Sheet, Cells, Text string
	Role, Rule         string
	// Reason is a clause such as "it holds shipments". It may be empty.
	Reason string
}

// explanation says what decided how the job's tables were read.
func (j *job) explanation() *Explanation {
	e := &Explanation{}
	isUsed := func(s *facts.Series) bool {
		isInformation := s.Title.Subject == facts.Measure && s.LeftOut == ""
		return isInformation || slices.ContainsFunc(j.readings, func(r *reading.Reading) bool { return slices.ContainsFunc(r.Areas, s.Area().Meets) })
	}
	var all []*keys.Key
	for _, t := range j.account.Tables {
		all = append(all, t.Keys()...)
		e.Headings = append(e.Headings, headingsOf(t, isUsed)...)
	}
	e.Headings = j.withContractHeadings(append(e.Headings, j.scenarioHeadings()...))
	for _, d := range keys.Domains(all) {
		// The heading over a lone column of numbers is a key in form alone.
		if isHeading := len(d.Keys) == 1 && d.Keys[0].Across && d.Keys[0].Len() == 1; !isHeading {
			e.Domains = append(e.Domains, explainDomain(d))
		}
	}
	return e
}

func explainDomain(d keys.Domain) Domain {
	const examples = 3
	domain, keysWith := Domain{Kind: d.Kind.String()}, map[string]int{}
	for _, k := range d.Keys {
		for _, n := range k.Names {
			if keysWith[n.ID] == 0 && len(domain.Examples) < examples {
				domain.Examples = append(domain.Examples, strings.Clone(n.Text))
			}
			keysWith[n.ID]++
		}
	}
	domain.Size = len(keysWith)
	for _, k := range d.Keys {
		key := Key{Sheet: k.Grid.Name, Cells: k.Area().String(), Heading: strings.Clone(k.Heading), Size: k.Len()}
		for _, n := range k.Names {
			if keysWith[n.ID] > 1 {
				key.Shared++
			}
		}
		if through := k.Through; through.Grid != nil {
			key.Through = through.Grid.Name + "!" + through.String()
		}
		domain.Keys = append(domain.Keys, key)
	}
	return domain
}

// headingsOf lists the lines of a table that are no names, and its series of lanes.
func headingsOf(t *facts.Table, isUsed func(*facts.Series) bool) (headings []Heading) {
	add := func(a grid.Area, text string, f facts.Finding) {
		headings = append(headings, Heading{t.Grid.Name, a.String(), strings.Clone(text), f.Role.String(), f.Rule, strings.Clone(f.Reason)})
	}
	for _, s := range t.Lanes {
		f := s.Finding
		if f.Rule == "" {
			f.Rule, f.Reason = "lanes", "it has two keys of places, and no other role"
		}
		if f.Role.OfLane() && !isUsed(s) {
			f.Role, f.Reason = role.Aside, cmp.Or(s.LeftOut, "no problem has these lanes")
		}
		add(s.Area(), s.Heading, f)
	}
	for _, l := range slices.Concat(t.Columns(), t.Rows.Lines) {
		if l.Role != role.None {
			add(l.Cells(), l.Heading, l.Finding)
		}
	}
	if t.Pinned && len(t.Lists) > 0 {
		add(t.Area, "", t.Lists[0].Finding)
	}
	return headings
}
