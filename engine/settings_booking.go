package engine

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

func setCorrelation(o *Options, text string) error {
	values, ok := parseList(text)
	if one, isOne := parseNumber(text); isOne { // 0,4 is one number
		values, ok = []float64{one, one, one}, true
	}
	if !ok || len(values) != 3 || slices.Min(values) < 0 || slices.Max(values) > 1 {
		return errors.New("give one number from 0 to 1, or three for rates, supplies and demands, like 0.8,0,0.5")
	}
	o.Correlation = &Correlation{Rates: values[0], Supplies: values[1], Demands: values[2]}
	return nil
}

func formatCorrelation(o *Options) string {
	switch c := o.Correlation; {
	case c == nil:
		return ""
	case *c == Correlation{c.Rates, c.Rates, c.Rates}:
		return formatList(c.Rates)
	default:
		return formatList(c.Rates, c.Supplies, c.Demands)
	}
}

// setServiceLevel reads 95, 95% or 0.95, which is how a cell that shows 95% is stored.
func setServiceLevel(o *Options, text string) error {
	level, ok := parseNumber(text)
	if level > 1 && !strings.HasSuffix(text, "%") {
		level /= 100
	}
	if !ok || level <= 0 || level > 1 {
		return errors.New("give a percentage above 0 and up to 100, like 95")
	}
	o.ServiceLevel = level
	return nil
}

func formatServiceLevel(o *Options) string {
	if o.ServiceLevel == 0 {
		return ""
	}
	return strconv.FormatFloat(100*o.ServiceLevel, 'g', 12, 64) + "%"
}
