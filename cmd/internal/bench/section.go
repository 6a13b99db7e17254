package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
)

// section is a part of the benchmark that can be run alone. It prints its own tables.
type section struct {
	name string
	// A child starts with its parent's peak memory, so sections run in the order of their footprint.
	footprint footprint
	// slow is set if it takes minutes, and so runs only when it is asked for.
	slow bool
	run  func(*bench, context.Context) error
}

// footprint says how much memory a section takes in this process.
type footprint int

const (
	writesLargeInputs footprint = iota + 1
	solvesInProcess
)

var sections []section

// register adds a section. Each file calls it from its init.
func register(s section) {
	sections = append(sections, s)
	slices.SortFunc(sections, func(a, b section) int {
		return cmp.Or(cmp.Compare(a.footprint, b.footprint), strings.Compare(a.name, b.name))
	})
}

func sectionNames() (names []string) {
	for _, s := range sections {
		names = append(names, s.name)
	}
	return names
}

// chooseSections returns the sections in a list with commas, or the usual ones, in the order in which they must run.
func chooseSections(list string) ([]section, error) {
	if list == "" {
		return slices.DeleteFunc(slices.Clone(sections), func(s section) bool { return s.slow }), nil
	}
	names := strings.Split(list, ",")
	for _, name := range names {
		if !slices.Contains(sectionNames(), name) {
			return nil, fmt.Errorf("there is no section %q: choose from %s", name, strings.Join(sectionNames(), ", "))
		}
	}
	return slices.DeleteFunc(slices.Clone(sections), func(s section) bool { return !slices.Contains(names, s.name) }), nil
}
