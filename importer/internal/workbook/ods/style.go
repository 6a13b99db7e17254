package ods

import (
	"cmp"
	"errors"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/workbook/load"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/xmlscan"
)

// styles holds a document's styles by name, with number styles written as Excel's format codes.
type styles struct {
	codes map[string]string
	// named is keyed by family and name.
	named   map[[2]string]style
	formats map[string]load.Format
}

type style struct {
	parent, numberStyle string
	// lineThrough is empty where it is inherited.
	lineThrough    string
	raised, hidden bool
}

func newStyles() styles {
	return styles{map[string]string{}, map[[2]string]style{}, map[string]load.Format{}}
}

// readStyle reads a style, if the tag starts one.
func (s *styles) readStyle(tags *xmlscan.Scanner) error {
	const most = 1 << 20
	switch name := tags.String("name"); string(tags.Name) {
	case "percentage-style":
		s.codes[name] = strings.ReplaceAll(s.readCode(tags), `%"`, `"%`)
	case "number-style", "currency-style", "text-style", "time-style":
		s.codes[name] = s.readCode(tags)
	case "date-style":
		s.codes[name] = "yyyy-mm-dd"
	case "style":
		key := [2]string{tags.String("family"), name}
		s.named[key] = readProperties(tags)
	}
	if len(s.codes)+len(s.named) > most {
		return load.Damaged(errors.New("it has far too many styles"))
	}
	return nil
}

func readProperties(tags *xmlscan.Scanner) style {
	own := style{parent: tags.String("parent-style-name"), numberStyle: tags.String("data-style-name")}
	for depth := tags.Within(); tags.NextIn(depth); {
		switch {
		case tags.Opens("text-properties"):
			position := tags.String("text-position")
			own.lineThrough = tags.String("text-line-through-style")
			own.raised = position != "" && !strings.HasPrefix(position, "sub") && position[0] != '-' && position[0] != '0'
		case tags.Opens("table-properties"):
			own.hidden = !tags.Bool("display", true)
		}
	}
	return own
}

func (s *styles) readCode(tags *xmlscan.Scanner) string {
	const longest = 1024
	sections, own, elapsed := "", "", !tags.Bool("truncate-on-overflow", true)
	for depth := tags.Within(); tags.NextIn(depth); {
		if tags.Closing || len(sections)+len(own) > longest {
			continue
		}
		switch string(tags.Name) {
		case "number":
			own += readDigits(tags)
		case "scientific-number", "fraction":
			own += "General"
		case "text-content":
			own += "@"
		case "text":
			own += `"` + strings.ReplaceAll(string(tags.Content()), `"`, "") + `"`
		case "currency-symbol":
			locale := tags.String("language") + "-" + tags.String("country")
			own += "[$" + string(tags.Content()) + "-" + locale + "]"
		case "hours", "minutes", "seconds":
			if own += "h:mm"; elapsed {
				own += "[h]"
			}
		case "am-pm":
			own += "AM/PM"
		case "map":
			sections += "[" + strings.TrimPrefix(tags.String("condition"), "value()") + "]" + s.codes[tags.String("apply-style-name")] + ";"
		}
	}
	return sections + own
}

// readDigits returns the pattern of a number, with any text among its digits.
func readDigits(tags *xmlscan.Scanner) string {
	const most = 20
	zeros := max(0, min(tags.Int("min-integer-digits", 1)-tags.Int("max-blank-integer-digits", 0), most))
	digits, tail := cmp.Or(strings.Repeat("0", zeros), "#"), ""
	if tags.Bool("grouping", false) {
		digits = "#," + digits
	}
	if tags.Int("min-decimal-places", tags.Int("decimal-places", 0)) > 0 {
		tail = ".0"
	}
	if tags.Int("display-factor", 1) > 1 {
		tail += ","
	}
	embedded := make([]string, len(digits))
	for depth := tags.Within(); tags.NextIn(depth); {
		if at := len(digits) - tags.Int("position", 0) - 1; tags.Opens("embedded-text") && at >= 0 && at < len(digits) {
			embedded[at] = `"` + strings.ReplaceAll(string(tags.Content()), `"`, "") + `"`
		}
	}
	pattern := ""
	for i, text := range embedded {
		pattern += digits[i:i+1] + text
	}
	return pattern + tail
}

// format returns the format of a cell style.
func (s *styles) format(name string) load.Format {
	const deepest = 16
	if f, known := s.formats[name]; known {
		return f
	}
	own, exists := s.named[[2]string{"table-cell", name}]
	for depth := 0; own.parent != "" && depth < deepest; depth++ {
		parent := s.named[[2]string{"table-cell", own.parent}]
		own = style{parent: parent.parent, numberStyle: cmp.Or(own.numberStyle, parent.numberStyle), lineThrough: cmp.Or(own.lineThrough, parent.lineThrough)}
	}
	f := load.Format{Code: s.codes[own.numberStyle], Struck: own.lineThrough != "" && own.lineThrough != "none"}
	if exists {
		s.formats[name] = f
	}
	return f
}

// font returns the font of a span inside text with the outer font.
func (s *styles) font(name string, outer load.Font) load.Font {
	own := s.named[[2]string{"text", name}]
	if own.lineThrough != "" {
		outer.Own, outer.Struck = true, own.lineThrough != "none"
	}
	outer.Raised = outer.Raised || own.raised
	return outer
}
