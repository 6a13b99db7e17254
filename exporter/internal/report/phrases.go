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

// unique returns each name once, in their order.
func unique(names []string) []string {
	return distinct(len(names), func(i int) string { return names[i] })
}

// trueFirst orders what has a property before what lacks it.
func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// someOf lists names for a sentence, up to a most.
func someOf(names []string, most int) string {
	if len(names) <= most+1 { // "and 1 more" would be no shorter
		most = len(names)
	}
	return words.List(shortNames(names[:most]), len(names))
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
	var phrases []string
	for _, o := range options {
		if o.applies && !slices.Contains(phrases, o.phrase) {
			phrases = append(phrases, o.phrase)
		}
	}
	return words.List(phrases, len(phrases))
}
