package build

import (
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file reads what a lane has beside its rates and terms: the flags that close it, and what is only reported.

// isBarred reports whether a flag closes the lane in hand. Among the places of a table headed Allowed only a 1 opens
// a lane, unless the table is a list of exceptions: one with some 0, which need not name the other lanes.
func (l *laneReader) isBarred() bool {
	barred, allowed := l.isFlagged(l.terms[role.Barred]), l.terms[role.Allowed]
	if len(allowed) == 0 || l.isFlagged(allowed) {
		return barred
	}
	isListed := len(l.partsOf(allowed)) > 0
	if barred || isListed {
		return true
	}
	return !l.listsExceptions && allowed.spans(l.i, l.j)
}

// hasZero reports whether some flag of a stack is off.
func (s stack) hasZero() bool {
	for _, v := range s {
		for _, c := range v.Sheet().In(v.Area().Rect) {
			if on, ok := facts.Flag(c); ok && !on {
				return true
			}
		}
	}
	return false
}

func (l *laneReader) isFlagged(flags stack) (flagged bool) {
	if len(flags) == 0 {
		return false
	}
	for _, p := range l.partsOf(flags) {
		on, ok := facts.Flag(p.at.Cell())
		if class := cell.Classify(p.at.Cell()); !ok && class != cell.Blank && class != cell.Dash {
			l.Failf(p.at, "%s is no flag: write 1 or 0, or yes or no", cell.Quote(p.at.Cell().String()))
		}
		l.ledger.Touch(p.at)
		flagged = flagged || on
	}
	return flagged
}

// readInformation reads the lane's distance and the like. They change no plan, so a cell that holds no number is no fault.
func (l *laneReader) readInformation() {
	l.readDistance()
	for k, s := range l.information {
		if parts := l.partsOf(s); len(parts) > 0 {
			if n, ok := l.source.Quiet(parts[0].at.Cell()); ok {
				l.reported[k].Rates.Append(n)
			}
		}
	}
}

// finishInformation keeps what is known of every lane.
func (l *laneReader) finishInformation() {
	l.finishDistances()
	for k, o := range l.reported {
		if o.Rates.Len() == l.p.Lanes.Len() && l.isInOneUnit(l.Information[k]) {
			o.Name = l.Information[k].Name
			l.p.Origin.Information = append(l.p.Origin.Information, o)
		}
	}
}

// isInOneUnit warns if the tables of something that is only reported cannot be added up as they stand.
func (l *laneReader) isInOneUnit(o facts.Objective) bool {
	var numbers []unit.Numbers
	for i := range o.Lanes {
		numbers = append(numbers, numbersOf(&o.Lanes[i].Series, unit.Distance, o.Name))
	}
	system := unit.Settle(l.source.Mark, numbers)
	if len(system.Mismatches)+len(system.Conversions) == 0 {
		return true
	}
	l.Warnf(numbers[0].Heading.At, "%s is given in several units, so the report leaves it out: use one unit throughout", cell.Quote(o.Name))
	return false
}
