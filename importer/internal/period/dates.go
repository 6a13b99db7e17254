package period

import "slices"

// Dates reads a column of names. Unlike [Parse], it lets one date such as 04/25/2027 show that all have their month first.
// A name that is no period gives the zero value. doubtful is set if nothing shows which comes first, and that makes a difference:
// the day is then taken to.
func Dates(names []string) (periods []Period, doubtful bool) {
	periods = make([]Period, len(names))
	var (
		open                 []int
		firsts, seconds      []int
		dayFirst, monthFirst bool
	)
	for i, name := range names {
		if p, ok := Parse(name); ok {
			periods[i] = p
		}
		p, ok := partsOf(name)
		if !ok || !p.isDayAndMonth() {
			continue
		}
		first, second := p.numbers[0].value, p.numbers[1].value
		dayFirst, monthFirst = dayFirst || first > 12, monthFirst || second > 12
		if first != second && max(first, second) <= 12 {
			open = append(open, i)
		}
		firsts, seconds = append(firsts, first), append(seconds, second)
	}
	if len(open) == 0 || dayFirst {
		return periods, len(open) > 0 && monthFirst
	}
	// 1/1, 2/1 and 3/1 are three months, since a plan for just the first days of January is rare.
	areFirsts := func(days []int) bool { return len(days) > 1 && slices.Max(days) == 1 }
	if monthFirst = monthFirst || areFirsts(seconds); !monthFirst {
		return periods, !areFirsts(firsts)
	}
	for _, i := range open {
		p, _ := partsOf(names[i])
		periods[i], _ = p.date(true)
	}
	return periods, false
}

// isDayAndMonth reports whether a name is two numbers and then a year.
func (p parts) isDayAndMonth() bool {
	return p.year > 0 && !p.yearFirst && len(p.numbers) == 2 && p.month == 0
}
