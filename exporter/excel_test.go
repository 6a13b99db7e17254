package exporter_test

import (
	"encoding/xml"
	"fmt"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

// These checks hold every workbook that a test reads back to the rules whose breach makes Excel offer a repair.

type relationship struct {
	ID     string `xml:"Id,attr"`
	Target string `xml:",attr"`
	Mode   string `xml:"TargetMode,attr"`
}

type reference struct {
	Ref string `xml:"ref,attr"`
}

type workbookPart struct {
	Sheets []struct {
		Name string `xml:"name,attr"`
	} `xml:"sheets>sheet"`
	Names []struct {
		Name  string `xml:"name,attr"`
		Sheet int    `xml:"localSheetId,attr"`
		Value string `xml:",chardata"`
	} `xml:"definedNames>definedName"`
}

type sheetPart struct {
	Dimension reference `xml:"dimension"`
	Columns   []struct {
		Min   int     `xml:"min,attr"`
		Max   int     `xml:"max,attr"`
		Width float64 `xml:"width,attr"`
	} `xml:"cols>col"`
	Rows []struct {
		Number int     `xml:"r,attr"`
		Height float64 `xml:"ht,attr"`
		Cells  []struct {
			Address string `xml:"r,attr"`
			Style   int    `xml:"s,attr"`
			Formula string `xml:"f"`
			Text    string `xml:"is>t"`
		} `xml:"c"`
	} `xml:"sheetData>row"`
	Filter reference   `xml:"autoFilter"`
	Merges []reference `xml:"mergeCells>mergeCell"`
	Links  []struct {
		ID       string `xml:"id,attr"`
		Location string `xml:"location,attr"`
	} `xml:"hyperlinks>hyperlink"`
	Breaks []struct{} `xml:"rowBreaks>brk"`
}

func decode[T any](t *testing.T, part string) (decoded T) {
	t.Helper()
	must(t, xml.Unmarshal([]byte(part), &decoded))
	return decoded
}

func checkPackage(t *testing.T, parts map[string]string) {
	t.Helper()
	for _, listed := range regexp.MustCompile(`PartName="/([^"]*)"`).FindAllStringSubmatch(parts["[Content_Types].xml"], -1) {
		if parts[listed[1]] == "" {
			t.Errorf("the content types list %s, which is missing", listed[1])
		}
	}
	for name := range parts {
		if path.Ext(name) == ".xml" && name[0] != '[' && strings.Count(parts["[Content_Types].xml"], `"/`+name+`"`) != 1 {
			t.Errorf("%s does not have one content type", name)
		}
	}
	book, styles := decode[workbookPart](t, parts["xl/workbook.xml"]), checkStyles(t, parts["xl/styles.xml"])
	var names []string
	for _, sheet := range book.Sheets {
		if len(sheet.Name) > 31 || strings.ContainsAny(sheet.Name, `[]:*?/\'`) || slices.Contains(names, sheet.Name) {
			t.Errorf("a sheet is named %q after %q", sheet.Name, names)
		}
		names = append(names, sheet.Name)
	}
	defined := map[string]string{}
	for _, n := range book.Names {
		key := fmt.Sprint(n.Name, n.Sheet)
		if defined[key] != "" || !strings.HasPrefix(n.Value, "'"+names[n.Sheet]+"'!") {
			t.Errorf("%s on %s is %s, after %q", n.Name, names[n.Sheet], n.Value, defined[key])
		}
		_, defined[key], _ = strings.Cut(n.Value, "!")
	}
	for i, name := range names {
		file := fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1)
		sheet := decode[sheetPart](t, parts[file])
		if filter := defined[fmt.Sprint("_xlnm._FilterDatabase", i)]; filter != sheet.Filter.Ref {
			t.Errorf("%s filters %q, but its defined name says %q", name, sheet.Filter.Ref, filter)
		}
		checkOrder(t, name, parts[file])
		checkCells(t, name, sheet, styles)
		checkMerges(t, name, sheet)
		checkLinks(t, sheet, names, relationshipsOf(t, parts, file))
	}
	for name := range parts {
		relationshipsOf(t, parts, name)
	}
}

// relationshipsOf returns a part's relationships, and wants each target to exist or to be a relative address.
func relationshipsOf(t *testing.T, parts map[string]string, name string) map[string]bool {
	part, ids := parts[path.Join(path.Dir(name), "_rels", path.Base(name)+".rels")], map[string]bool{}
	if part == "" {
		return nil
	}
	for _, r := range decode[struct{ Relationship []relationship }](t, part).Relationship {
		address, err := url.Parse(r.Target)
		switch {
		case ids[r.ID]:
			t.Errorf("%s has %s twice", name, r.ID)
		case r.Mode == "External" && (err != nil || address.IsAbs() || address.Host+address.Fragment+address.RawQuery != "" || len(r.Target) > 2079):
			t.Errorf("%s links to %q", name, r.Target)
		case r.Mode != "External" && parts[path.Join(path.Dir(name), r.Target)] == "" && parts[r.Target[1:]] == "":
			t.Errorf("%s refers to %s, which is missing", name, r.Target)
		}
		ids[r.ID] = true
	}
	return ids
}

// checkStyles returns how many cell formats there are.
func checkStyles(t *testing.T, part string) int {
	styles := decode[struct {
		Formats []struct {
			Code string `xml:"formatCode,attr"`
		} `xml:"numFmts>numFmt"`
		Cells []struct{} `xml:"cellXfs>xf"`
	}](t, part)
	if len(styles.Formats) > 200 {
		t.Errorf("there are %d number formats", len(styles.Formats))
	}
	for _, f := range styles.Formats {
		if len(f.Code) > 255 || strings.Count(f.Code, `"`)%2 != 0 {
			t.Errorf("the number format %q is not allowed", f.Code)
		}
	}
	return len(styles.Cells)
}

func checkOrder(t *testing.T, name, part string) {
	last := 0
	for _, element := range strings.Fields("sheetPr dimension sheetViews sheetFormatPr cols sheetData autoFilter mergeCells hyperlinks printOptions pageMargins pageSetup headerFooter rowBreaks ignoredErrors drawing") {
		at := max(strings.Index(part, "<"+element+" "), strings.Index(part, "<"+element+">"))
		if at >= 0 && at < last {
			t.Errorf("%s has %s out of the schema's order", name, element)
		}
		last = max(last, at)
	}
}

func checkCells(t *testing.T, name string, sheet sheetPart, styles int) {
	used, end := areaOf(t, sheet.Dimension.Ref), 0
	for _, c := range sheet.Columns {
		if c.Min <= end || c.Max < c.Min || c.Width <= 0 || c.Width > 255 {
			t.Errorf("%s has the columns %+v after %d", name, c, end)
		}
		end = c.Max
	}
	for i, row := range sheet.Rows {
		if row.Number != i+1 || row.Height > 409 {
			t.Errorf("%s has row %d, %v high, in place %d", name, row.Number, row.Height, i+1)
		}
		column := 0
		for _, c := range row.Cells {
			at := areaOf(t, c.Address)
			if at.top != row.Number || at.left <= column || !at.overlaps(used) || c.Style >= styles || len(c.Formula) > 8192 || len(utf16.Encode([]rune(c.Text))) > 32_767 {
				t.Fatalf("%s has %s, in style %d with %d bytes, after column %d of row %d", name, c.Address, c.Style, len(c.Text), column, row.Number)
			}
			column = at.left
		}
	}
	if len(sheet.Breaks) > 1023 {
		t.Errorf("%s has %d page breaks", name, len(sheet.Breaks))
	}
}

// checkMerges also wants none under a filter, as Excel would then refuse to sort.
func checkMerges(t *testing.T, name string, sheet sheetPart) {
	var taken []area
	if sheet.Filter.Ref != "" {
		taken = append(taken, areaOf(t, sheet.Filter.Ref))
	}
	for _, m := range sheet.Merges {
		merged := areaOf(t, m.Ref)
		if slices.ContainsFunc(taken, merged.overlaps) {
			t.Errorf("%s merges %s over another merge or a filter", name, m.Ref)
		}
		taken = append(taken, merged)
	}
}

func checkLinks(t *testing.T, sheet sheetPart, names []string, relationships map[string]bool) {
	if len(sheet.Links) > 65_530 {
		t.Errorf("a sheet has %d links", len(sheet.Links))
	}
	for _, l := range sheet.Links {
		if !relationships[l.ID] && !slices.Contains(names, strings.TrimSuffix(strings.TrimPrefix(l.Location, "'"), "'!A1")) {
			t.Errorf("the link %+v leads nowhere", l)
		}
	}
}

type area struct{ left, top, right, bottom int }

func areaOf(t *testing.T, address string) (a area) {
	corners := strings.Split(strings.ReplaceAll(address, "$", ""), ":")
	var err error
	a.left, a.top, err = excelize.CellNameToCoordinates(corners[0])
	must(t, err)
	a.right, a.bottom, err = excelize.CellNameToCoordinates(corners[len(corners)-1])
	must(t, err)
	return a
}

func (a area) overlaps(b area) bool {
	return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom
}
