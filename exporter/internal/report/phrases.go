package report

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// qualified returns a name with those of its details that are not empty in brackets.
func qualified(name string, details ...string) string {
	if details = slices.DeleteFunc(details, func(s string) bool { return s == "" }); len(details) > 0 {
		return name + " (" + strings.Join(details, ", ") + ")"
	}
	return name
}

// distinct returns each of n names once, in their order, and leaves out the empty one.
func distinct(n int, name func(i int) string) (names []string) {
	seen := map[string]bool{"": true}
	for i := range n {
		if text := name(i); !seen[text] {
			names, seen[text] = append(names, text), true
		}
	}
	return names
}

// someOf lists names for a sentence, up to a most.
func someOf(names []string, most int) string {
	return words.List(shortNames(names[:either(len(names) <= most+1, len(names), most)]), len(names))
}

func shortNames(names []string) []string {
	short := make([]string, len(names))
	for i, name := range names {
		short[i] = words.Name(name)
	}
	return short
}

// option is a phrase that may apply.
type option struct {
	applies bool
	phrase  string
}

// those lists the phrases that apply.
func those(options ...option) string {
	phrases := distinct(len(options), func(i int) string { return either(options[i].applies, options[i].phrase, "") })
	return words.List(phrases, len(phrases))
}
