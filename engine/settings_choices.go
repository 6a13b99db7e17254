package engine

import (
	"errors"
	"strconv"
)

func parseCount(text string) (int, error) {
	count, err := strconv.Atoi(text)
	if err != nil || count < 0 {
		return 0, errors.New("give a whole number of 0 or more")
	}
	return count, nil
}

func setMaxOpen(o *Options, text string) error {
	count, err := parseCount(text)
	o.MaxOpen = &count
	return err
}

func formatMaxOpen(o *Options) string {
	if o.MaxOpen == nil {
		return ""
	}
	return strconv.Itoa(*o.MaxOpen)
}

func setMaxDistance(o *Options, text string) error {
	distance, ok := parseNumber(text)
	if !ok || distance < 0 {
		return errors.New("give a number of 0 or more, in the unit of the lanes' distances")
	}
	o.MaxDistance = &distance
	return nil
}

func formatMaxDistance(o *Options) string {
	if o.MaxDistance == nil {
		return ""
	}
	return formatList(*o.MaxDistance)
}

func setEffort(o *Options, text string) error {
	effort, ok := parseNumber(text)
	if !ok || effort <= 0 || effort > 1e6 {
		return errors.New("give a multiple of the default work, above 0 and up to a million, like 10")
	}
	o.Effort = effort
	return nil
}
