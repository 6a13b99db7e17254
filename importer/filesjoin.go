package importer

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// Part is one group from [Group], with what [Read] found in it.
type Part struct {
	Files []string
	// Outline is that of its first Sheet. It is nil for a whole problem, which needs no other file.
	Outline *Outline
}

// Set is parts that make a problem together, each given by its index.
type Set struct {
	// Parts is in the order in which they are to be read.
	Parts []int
	// KeptOut lists those of them that are other versions of some of the rest.
	KeptOut []int
}

// Options returns the options with which to read the set's files.
func (s Set) Options(parts []Part, opts Options) Options {
	var names []string
	for _, i := range s.KeptOut {
		names = append(names, path.Base(filepath.ToSlash(parts[i].Files[0])))
	}
	opts.Together, opts.KeptOut = true, strings.Join(names, "/")
	return opts
}

// Join says which parts of one folder make problems together, since none is a whole problem and their keys connect.
// A part that is in no set stays alone. One that several problems need, such as a file of settings, is in each of their sets.
//
// Parts whose names share a prefix are joined first. The clusters that this gives then take in whatever connects to them,
// unless it is another version of something that they have.
func Join(parts []Part) (sets []Set) {
	var all, data []*member
	for i, part := range parts {
		m := newMember(i, part)
		all = append(all, m)
		if m.isOutlined && !m.Damaged && !m.holdsOnlySettings() {
			data = append(data, m)
		}
	}
	// What a setting says to ignore must not connect other files, nor stand in the way of its own later version.
	data = slices.DeleteFunc(data, func(m *member) bool { return slices.ContainsFunc(all, m.isIgnoredBy) })
	hasReadRows := slices.ContainsFunc(all, func(m *member) bool { return len(m.Reads) > 0 })
	problems := slices.DeleteFunc(grow(clustersByPrefix(data, hasReadRows), hasReadRows), func(c cluster) bool { return !c.mayBeAProblem(hasReadRows) })
	isUsed := func(m *member) bool {
		return slices.ContainsFunc(problems, func(c cluster) bool { return slices.Contains(c, m) })
	}
	// A file of contracts names too few places to be joined by its keys.
	loose := slices.DeleteFunc(slices.Clone(data), func(m *member) bool { return isUsed(m) && m.hasRoles() })
	unused := slices.DeleteFunc(data, func(m *member) bool { return len(m.names) > 1 || isUsed(m) })
	for _, c := range problems {
		c = c.withSettings(all).withContracts(all, loose).withNamed(all)
		set := Set{Parts: c.indexes()}
		for _, m := range unused {
			if c.keepsOut(m, hasReadRows) {
				set.Parts, set.KeptOut = append(set.Parts, m.index), append(set.KeptOut, m.index)
			}
		}
		if len(set.Parts) > 1 {
			sets = append(sets, set)
		}
	}
	// The joined problems have the files of scenarios among their settings.
	for _, m := range all {
		if m.Scenarios && !slices.ContainsFunc(all, m.isIgnoredBy) {
			loose = append(loose, m)
		}
	}
	return append(sets, wholeWithContracts(all, loose)...)
}

// member is a part with its files' names read.
type member struct {
	sketch
	// isOutlined is false for a whole problem in one file.
	isOutlined bool
	index      int
	names      []label.FileName
}

func newMember(index int, part Part) *member {
	m := &member{index: index}
	if part.Outline != nil {
		m.sketch, m.isOutlined = part.Outline.sketch, true
	}
	for _, file := range part.Files {
		m.names = append(m.names, label.ParseFileName(file))
	}
	return m
}

func (m *member) hasRoles() bool          { return m.Lanes || m.Lists }
func (m *member) holdsOnlySettings() bool { return m.Settings && !m.hasRoles() && !m.Contracts }

func (m *member) namesAPart() bool { return m.names[0].Part != label.NoPart }

// stem returns what all the names have beside the words for parts of a problem, such as "may".
func (m *member) stem() string {
	if slices.ContainsFunc(m.names, func(n label.FileName) bool { return n.Stem != m.names[0].Stem }) {
		return ""
	}
	return m.names[0].Stem
}

// isAmong reports whether a list of names from settings has one of the member's files.
func (m *member) isAmong(named []string) bool {
	return slices.ContainsFunc(m.names, func(n label.FileName) bool { return slices.ContainsFunc(named, n.Is) })
}

// isIgnoredBy is false for a group of files, of which the others may be needed.
func (m *member) isIgnoredBy(other *member) bool {
	return len(m.names) == 1 && other != m && m.isAmong(other.Ignores)
}

// connects reports whether two members have a key in common. With rows Read about, any column may be given a role.
func (m *member) connects(other *member, hasReadRows bool) bool {
	if len(m.Keys)+len(other.Keys) == 0 {
		// Tables with no names go together by position, and only their files' names can say that they belong.
		return m.Whole && other.namesAPart() || other.Whole && m.namesAPart()
	}
	bothHaveRoles := hasReadRows || m.hasRoles() && other.hasRoles()
	if m.isPairedBy(other) {
		return true
	}
	for _, own := range m.Keys {
		for _, theirs := range other.Keys {
			switch o := own.overlap(theirs); {
			case bothHaveRoles && o.includes():
				return true
			case own.Serial:
			case o.matches(): // a table with no known heading must be about the very same places
				return true
			}
		}
	}
	return false
}

// anyNames reports whether some name of the one member and some name of the other pass a test.
func (m *member) anyNames(other *member, test func(own, theirs label.FileName) bool) bool {
	return slices.ContainsFunc(m.names, func(own label.FileName) bool {
		return slices.ContainsFunc(other.names, func(theirs label.FileName) bool { return test(own, theirs) })
	})
}

// hasVersion reports whether the other member seems to be this one, or one of its files, at another time or in another format.
func (m *member) hasVersion(other *member) bool {
	// A storage_cost.csv with no lanes is no version of cost.csv.
	isVersion := func(own, theirs label.FileName) bool {
		return own.HasVersion(theirs) && (other.Lanes || !own.Part.HoldsRates())
	}
	repeatsRates := m.Rates && other.Rates && cluster{m}.hasLanesOf(cluster{other})
	switch {
	case m.anyNames(other, label.FileName.HasCopy):
		return true
	case m.Whole:
		return repeatsRates || m.anyNames(other, isVersion) // cost.csv, supply.csv and demand.csv need no demand_2025.csv
	}
	return repeatsRates && other.names[0].IsCopy
}

// excludes reports whether the other member must not be read with this one.
func (m *member) excludes(other *member, hasReadRows bool) bool {
	switch {
	case m.hasVersion(other):
		return true
	case m.Lanes && m.anyNames(other, label.FileName.IsOfAnotherMonth):
		return true
	case !m.Whole:
		return false
	case other.Whole:
		return true
	case m.stem() != "" && !other.names[0].HasStem(m.stem()):
		return true // files that share a prefix stay one problem
	case len(other.Keys) > 0 && !hasReadRows && !m.hasUseFor(other):
		return true // an answer must not be lost to a list of staff
	}
	return m.hasQuantitiesOf(other)
}

// hasUseFor reports whether the other has numbers for places, rates, anything for the lanes that are here, or pairs of names that are here.
func (m *member) hasUseFor(other *member) bool {
	return other.Lists || other.Rates || other.Lanes && cluster{m}.hasLanesOf(cluster{other}) || m.isPairedBy(other)
}

// isPairedBy reports whether the other has no numbers, and two keys that are both here, as a list of codes and their names has.
func (m *member) isPairedBy(other *member) bool {
	known := 0
	for _, theirs := range other.Keys {
		if slices.ContainsFunc(m.Keys, func(own keySketch) bool { return !own.Serial && own.overlap(theirs).includes() }) {
			known++
		}
	}
	return other.Pairs && known > 1
}

// hasQuantitiesOf reports whether the other gives supplies, or demands, for places that have them here.
func (m *member) hasQuantitiesOf(other *member) bool {
	return slices.ContainsFunc(m.Keys, func(own keySketch) bool {
		return slices.ContainsFunc(other.Keys, func(theirs keySketch) bool {
			isSameRole := own.Supplies && theirs.Supplies || own.Demands && theirs.Demands
			return isSameRole && own.overlap(theirs).includes()
		})
	})
}

// cluster is members that go together.
type cluster []*member

func (c cluster) has(test func(*member) bool) bool { return slices.ContainsFunc(c, test) }
func (c cluster) hasLanes() bool                   { return c.has(func(m *member) bool { return m.Lanes }) }
func (c cluster) hasLists() bool                   { return c.has(func(m *member) bool { return m.Lists }) }

// standsAlone reports whether the cluster looks like a problem of its own.
func (c cluster) standsAlone() bool { return c.hasLanes() && c.hasLists() }

func (c cluster) mayBeAProblem(hasReadRows bool) bool {
	return c.standsAlone() || c.has(func(m *member) bool { return m.Whole }) || hasReadRows && c.hasLanes()
}

func (c cluster) anyPair(other cluster, test func(own, theirs *member) bool) bool {
	return c.has(func(own *member) bool {
		return other.has(func(theirs *member) bool { return test(own, theirs) })
	})
}

// admits reports whether another cluster connects to this one, and may be read with it.
func (c cluster) admits(other cluster, hasReadRows bool) bool {
	switch {
	case !c.anyPair(other, func(own, theirs *member) bool { return own.connects(theirs, hasReadRows) }):
		return false
	case c.anyPair(other, func(own, theirs *member) bool {
		return own.excludes(theirs, hasReadRows) || theirs.excludes(own, hasReadRows)
	}):
		return false
	}
	isRival := c.standsAlone() && other.standsAlone() && c.hasLanesOf(other)
	return !isRival
}

// keepsOut reports whether a file is another version of something in the cluster, so that the plan must say which it used.
func (c cluster) keepsOut(m *member, hasReadRows bool) bool {
	isRelated := c.has(func(own *member) bool { return own.connects(m, hasReadRows) })
	return isRelated && !slices.Contains(c, m) && c.has(func(own *member) bool { return own.hasVersion(m) })
}

// hasLanesOf reports whether both ends of the other's lanes are those of lanes here.
func (c cluster) hasLanesOf(other cluster) bool {
	for _, theirs := range other {
		for _, end := range theirs.Keys {
			isKnown := func(m *member) bool {
				return slices.ContainsFunc(m.Keys, func(own keySketch) bool { return own.OfLanes && own.overlap(end).includes() })
			}
			if end.OfLanes && !c.has(isKnown) {
				return false
			}
		}
	}
	return true
}

// clustersByPrefix joins the members whose names share a prefix, and leaves each of the others a cluster of its own.
func clustersByPrefix(members []*member, hasReadRows bool) (clusters []cluster) {
	// A shorter stem goes first, so that "may" takes "may shortlist".
	byLength := slices.Clone(members)
	slices.SortStableFunc(byLength, func(a, b *member) int { return cmp.Compare(len(a.stem()), len(b.stem())) })
	taken := map[*member]bool{}
	for _, first := range byLength {
		if taken[first] {
			continue
		}
		stem, related := first.stem(), []cluster{{first}}
		for _, m := range byLength {
			if stem != "" && m != first && !taken[m] && m.names[0].HasStem(stem) {
				related = append(related, cluster{m})
			}
		}
		c := related[0].absorb(related[1:], hasReadRows)
		for _, m := range c {
			taken[m] = true
		}
		clusters = append(clusters, c)
	}
	return clusters
}

// absorb returns the cluster with all the candidates that it can reach.
func (c cluster) absorb(candidates []cluster, hasReadRows bool) cluster {
	c, candidates = slices.Clone(c), slices.Clone(candidates)
	for {
		next := slices.IndexFunc(candidates, func(other cluster) bool { return c.admits(other, hasReadRows) })
		if next < 0 {
			return c
		}
		c = append(c, candidates[next]...)
		candidates = slices.Delete(candidates, next, next+1)
	}
}

// grow makes as few clusters of the given ones as their keys allow.
// Only one that looks like a problem of its own may share what another has taken, or a second table of rates would become a second problem.
func grow(clusters []cluster, hasReadRows bool) (grown []cluster) {
	rank := func(c cluster) int {
		switch {
		case c.has(func(m *member) bool { return m.Whole }):
			return 0
		case c[0].names[0].IsCopy:
			return 3
		case c.standsAlone():
			return 1
		}
		return 2
	}
	slices.SortStableFunc(clusters, func(a, b cluster) int { return cmp.Or(rank(a)-rank(b), a[0].index-b[0].index) })
	taken := map[*member]bool{}
	for i, seed := range clusters {
		if taken[seed[0]] {
			continue
		}
		mayShare := seed.standsAlone() && !seed[0].names[0].IsCopy
		candidates := slices.DeleteFunc(slices.Clone(clusters[i+1:]), func(c cluster) bool { return taken[c[0]] && (!mayShare || c.standsAlone()) })
		c := seed.absorb(candidates, hasReadRows)
		for _, m := range c {
			taken[m] = true
		}
		grown = append(grown, c)
	}
	return grown
}

// withSettings adds the files of settings that lie beside joined files, but for those that are named for another problem.
func (c cluster) withSettings(all []*member) cluster {
	isOneFile := len(c) == 1 && len(c[0].names) == 1
	for _, settings := range all {
		if !settings.holdsOnlySettings() || isOneFile && len(settings.Reads) == 0 {
			continue
		}
		isNamesake := func(m *member) bool { return m.hasRoles() && m.stem() != "" && settings.names[0].HasStem(m.stem()) }
		switch {
		case settings.names[0].IsCopy, slices.ContainsFunc(all, settings.isIgnoredBy):
		case slices.ContainsFunc(all, isNamesake) && !c.has(isNamesake):
		case c.has(func(m *member) bool { return m.anyNames(settings, label.FileName.IsOfAnotherMonth) }):
		default:
			c = append(c, settings)
		}
	}
	return c
}

// withNamed adds the files that the cluster's own rows Ignore and Read name, so that those rows find them.
func (c cluster) withNamed(all []*member) cluster {
	own := c
	for _, m := range all {
		isNamedBy := func(other *member) bool {
			return m.isIgnoredBy(other) || m.isOutlined && !m.Whole && m.isAmong(other.Reads)
		}
		if !slices.Contains(own, m) && own.has(isNamedBy) {
			c = append(c, m)
		}
	}
	return c
}

// indexes lists the members with lanes first, so that a set is known by its rates, and then those with quantities.
func (c cluster) indexes() (indexes []int) {
	rank := func(m *member) int {
		switch {
		case m.Whole:
			return 0
		case m.Lanes:
			return 1
		case m.Lists:
			return 2
		}
		return 3
	}
	for _, m := range slices.SortedFunc(slices.Values(c), func(a, b *member) int { return cmp.Or(rank(a)-rank(b), a.index-b.index) }) {
		indexes = append(indexes, m.index)
	}
	return indexes
}
