package importer

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// Recognizes reports whether a file's name is a spreadsheet's. That includes .xlsb,
// which [Read] only explains how to convert, but no lock file or hidden file.
func Recognizes(name string) bool {
	base := path.Base(filepath.ToSlash(name))
	if strings.HasPrefix(base, ".") || strings.HasPrefix(base, "~$") {
		return false
	}
	return isDelimited(base) || slices.Contains([]string{".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".fods"}, extension(base))
}

func extension(name string) string { return strings.ToLower(path.Ext(name)) }

func isDelimited(name string) bool { return extension(name) == ".csv" || extension(name) == ".tsv" }

// isGrouped reports whether a file may be one part of a problem. Business systems export one table to each .xls file, as they do to a CSV file.
func isGrouped(name string) bool {
	return isDelimited(name) || extension(name) == ".xls" || extension(name) == ".ods"
}

// Group says which files to pass to [Read] together: the CSV files of one folder whose names differ
// only by words such as cost, supply and demand, or low and high, and likewise its .xls files and its .ods files.
// Lists that are left without rates
// join the rates that are left without lists, if their names differ by no more than a prefix. Every
// other file is a group of its own. The order of paths is kept, within and among the groups.
func Group(paths []string) [][]string {
	families := make([]*family, len(paths))
	byFolder, byStem := map[string][]*family{}, map[[2]string]*family{}
	for i, p := range paths {
		folder, base := path.Split(filepath.ToSlash(p))
		if stem, part := label.FilePart(strings.TrimSuffix(base, path.Ext(base))); isGrouped(base) && part != label.NoPart {
			if !isDelimited(base) {
				folder += extension(base) // so that copies in two formats stay apart
			}
			key := [2]string{folder, stem}
			if byStem[key] == nil {
				byStem[key] = &family{stem: stem}
				byFolder[folder] = append(byFolder[folder], byStem[key])
			}
			families[i] = byStem[key]
			families[i].parts = append(families[i].parts, part)
		}
	}
	for _, inFolder := range byFolder {
		adoptLists(inFolder)
	}
	var groups [][]string
	groupOf := map[*family]int{}
	for i, p := range paths {
		f := families[i]
		if f != nil && f.joined != nil {
			f = f.joined
		}
		if g, started := groupOf[f]; started {
			groups[g] = append(groups[g], p)
			continue
		}
		if f != nil && label.Complementary(f.parts) {
			groupOf[f] = len(groups)
		}
		groups = append(groups, []string{p})
	}
	return groups
}

// family is the CSV files of a folder whose names have one stem.
type family struct {
	stem   string
	parts  []label.Part
	joined *family
}

// adoptLists makes one family of a folder's lists that have no rates and its rates that have
// no lists, if there is no doubt that they go together. It goes by names alone, which is all that [Group] is given.
func adoptLists(families []*family) {
	const mostFamilies = 8
	var lists, rates []*family
	for _, f := range families {
		switch hasRates, hasLists := slices.ContainsFunc(f.parts, label.Part.HoldsRates), slices.ContainsFunc(f.parts, label.Part.HoldsQuantities); {
		case hasLists && !hasRates:
			lists = append(lists, f)
		case hasRates && (!hasLists || len(f.parts) == 2 && f.stem == ""): // costs.csv and supply.csv may still lack their demands
			rates = append(rates, f)
		}
	}
	if len(lists) == 0 || len(lists) > mostFamilies {
		return
	}
	alone := len(rates) == 1
	rates = slices.DeleteFunc(rates, func(r *family) bool {
		return slices.ContainsFunc(lists, func(l *family) bool { return !l.couldServe(r, alone) })
	})
	several := slices.DeleteFunc(slices.Clone(lists), func(l *family) bool { return len(l.parts) < 2 })
	if len(rates) == 0 || len(rates) > mostFamilies || len(several) > 1 {
		return
	}
	for _, f := range slices.Concat(lists, rates[1:]) {
		f.joined, rates[0].parts = rates[0], append(rates[0].parts, f.parts...)
	}
}

// couldServe reports whether a family of lists may belong to one of rates, which may be the folder's only one.
func (f *family) couldServe(rates *family, alone bool) bool {
	if f.extends(rates) || rates.extends(f) {
		return true
	}
	if f.isDated() || rates.isDated() {
		return false // may_cost.csv does not take june_supply.csv
	}
	return alone && len(f.parts) == 1 // several lists with a stem of their own are another problem's
}

func (f *family) extends(o *family) bool {
	return o.stem == "" || strings.Contains(" "+f.stem+" ", " "+o.stem+" ")
}

func (f *family) isDated() bool {
	return strings.ContainsAny(f.stem, "0123456789") || label.Parse(f.stem).Hints(label.Month)
}

// PromisesSettings reports whether a file's name says that it holds settings, limits, discounts or scenarios. Those may bear on any file of its folder.
func PromisesSettings(name string) bool {
	return label.ParseFileName(name).HoldsSettings() || label.NamesFileOfContracts(filepath.Base(name)) || label.NamesFileOfScenarios(filepath.Base(name))
}
