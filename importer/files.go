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

// Group says which files to pass to [Read] together: the CSV files of one folder whose
// names differ only by words such as cost, supply and demand, or low and high. Every
// other file is a group of its own. The order of paths is kept, within and among the groups.
func Group(paths []string) [][]string {
	type family struct{ folder, stem string }
	members, parts := map[family][]string{}, map[family][]label.Part{}
	families := make([]family, len(paths))
	for i, p := range paths {
		folder, base := path.Split(filepath.ToSlash(p))
		if stem, part := label.FilePart(strings.TrimSuffix(base, path.Ext(base))); isDelimited(base) && part != label.NoPart {
			f := family{"/" + folder, stem}
			families[i], members[f], parts[f] = f, append(members[f], p), append(parts[f], part)
		}
	}
	var groups [][]string
	for i, p := range paths {
		switch f := families[i]; {
		case !label.Complementary(parts[f]):
			groups = append(groups, []string{p})
		case members[f] != nil:
			groups, members[f] = append(groups, members[f]), nil
		}
	}
	return groups
}
