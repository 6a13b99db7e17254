package engine

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Setting is an option in text, as a flag or a sheet gives it.
type Setting struct{ Name, Value string }

// setting reads and writes one option. Its get returns "" for a default.
type setting struct {
	name string
	set  func(o *Options, text string) error
	get  func(o *Options) string
}

var settings = []setting{
	{"maximize",
		func(o *Options, text string) (err error) { o.Maximize, err = parseSwitch(text); return err },
		func(o *Options) string { return formatSwitch(o.Maximize) }},
	{"method",
		func(o *Options, text string) error {
			return choose(&o.Method, text, Exact, Separation, ThreeTable, GreySituation, FuzzySimplex)
		},
		func(o *Options) string { return unless(o.Method, Exact) }},
	{"solver",
		func(o *Options, text string) error { return choose(&o.Solver, text, Network, MODI, ZeroPoint) },
		func(o *Options) string { return unless(o.Solver, Network) }},
	{"start",
		func(o *Options, text string) error { return choose(&o.Start, text, Northwest, LeastCost, Vogel) },
		func(o *Options) string { return string(o.Start) }},
	{"steps",
		func(o *Options, text string) (err error) { o.Steps, err = parseSwitch(text); return err },
		func(o *Options) string { return formatSwitch(o.Steps) }},
	{"weights", setWeights, func(o *Options) string { return formatList(o.Weights...) }},
	{"fuzzy-weights", setFuzzyWeights, func(o *Options) string { return formatList(o.FuzzyWeights...) }},
	{"mu", setMu, func(o *Options) string {
		if o.Mu == 0 || o.Mu == defaultMu {
			return ""
		}
		return formatList(o.Mu)
	}},
	{"bands", setBands, func(o *Options) string {
		if o.Bands == (uncertain.Bands{}) || o.Bands == uncertain.DefaultBands() {
			return ""
		}
		return formatList(o.Bands.Outer, o.Bands.Inner)
	}},
	{"draws", setDraws, func(o *Options) string {
		if o.Draws == nil {
			return ""
		}
		return strconv.FormatInt(*o.Draws, 10)
	}},
	{"seed", setSeed, func(o *Options) string { return unless(strconv.FormatUint(o.Seed, 10), "0") }},
	{"correlation", setCorrelation, formatCorrelation},
	{"service-level", setServiceLevel, formatServiceLevel},
	{"min-open",
		func(o *Options, text string) (err error) { o.MinOpen, err = parseCount(text); return err },
		func(o *Options) string { return unless(strconv.Itoa(o.MinOpen), "0") }},
	{"max-open", setMaxOpen, formatMaxOpen},
	{"single-source",
		func(o *Options, text string) (err error) { o.SingleSource, err = parseSwitch(text); return err },
		func(o *Options) string { return formatSwitch(o.SingleSource) }},
	{"max-distance", setMaxDistance, formatMaxDistance},
	{"mip",
		func(o *Options, text string) error { return choose(&o.MIP, text, BuiltIn, CBC) },
		func(o *Options) string { return unless(o.MIP, BuiltIn) }},
	{"effort", setEffort, func(o *Options) string { return unless(formatList(cmp.Or(o.Effort, 1)), "1") }},
}

// SettingNames returns the names that [Options.Set] accepts.
func SettingNames() []string {
	names := make([]string, len(settings))
	for i, s := range settings {
		names[i] = s.name
	}
	return names
}

// Set changes the named option from text, or leaves it and says what it expects.
// Lists are separated by commas, or by semicolons where the decimal mark is a comma.
func (o *Options) Set(name, value string) error {
	i := slices.IndexFunc(settings, func(s setting) bool { return s.name == name })
	if i < 0 {
		return fmt.Errorf("there is no setting %q: use one of %s", name, strings.Join(SettingNames(), ", "))
	}
	changed := *o
	if err := settings[i].set(&changed, strings.ToLower(strings.TrimSpace(value))); err != nil {
		return fmt.Errorf("%s cannot be %q: %w", name, value, err)
	}
	*o = changed
	return nil
}

// Settings returns the options that affect the answer and differ from the
// defaults. Passing each to [Options.Set] gives the same analysis.
func (o *Options) Settings() []Setting {
	var list []Setting
	for _, s := range settings {
		if value := s.get(o); value != "" {
			list = append(list, Setting{s.name, value})
		}
	}
	return list
}

// validate holds options that a program set directly to the rules of Set.
func (o *Options) validate() error {
	var scratch Options
	for _, s := range o.Settings() {
		if err := scratch.Set(s.Name, s.Value); err != nil {
			return err
		}
	}
	return nil
}

func setWeights(o *Options, text string) error {
	weights, ok := parseList(text)
	if !ok || slices.Min(weights) < 0 || slices.Max(weights) == 0 {
		return errors.New("give a weight of 0 or more for each objective, not all 0, like 2,1")
	}
	o.Weights = weights
	return nil
}

func setFuzzyWeights(o *Options, text string) error {
	w, ok := parseList(text)
	if !ok || len(w) != 3 || slices.Min(w) < 0 || slices.Max(w) == 0 {
		return errors.New("give three weights of 0 or more, not all 0, like 0.5,0.2,0.3")
	}
	o.FuzzyWeights = w
	return nil
}

func setMu(o *Options, text string) error {
	mu, ok := parseNumber(text)
	if !ok || mu <= 0 || mu >= 0.5 {
		return errors.New("give a number above 0 and below 0.5")
	}
	o.Mu = mu
	return nil
}

func setBands(o *Options, text string) error {
	shares, ok := parseList(text)
	if !ok || len(shares) != 2 {
		return errors.New("give the outer and the inner band, like 90,30")
	}
	if shares[0] >= 1 {
		shares[0], shares[1] = shares[0]/100, shares[1]/100
	}
	o.Bands = uncertain.Bands{Outer: shares[0], Inner: shares[1]}
	return o.Bands.Validate()
}

func setDraws(o *Options, text string) error {
	const most = 1 << 53
	draws, err := strconv.ParseFloat(text, 64)
	if err != nil || draws < 0 || draws > most || draws != math.Trunc(draws) {
		return errors.New("give a whole number without separators, or 0 for no simulation")
	}
	o.Draws = new(int64(draws))
	return nil
}

func setSeed(o *Options, text string) error {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return errors.New("give a whole number of 0 or more")
	}
	o.Seed = seed
	return nil
}

func choose[T ~string](option *T, text string, choices ...T) error {
	plain := strings.NewReplacer(" ", "", "-", "", "_", "")
	names := make([]string, len(choices))
	for i, choice := range choices {
		if names[i] = string(choice); plain.Replace(text) == plain.Replace(names[i]) {
			*option = choice
			return nil
		}
	}
	return errors.New("use one of " + strings.Join(names, ", "))
}

func unless[T ~string](value, standard T) string {
	if value == standard {
		return ""
	}
	return string(value)
}

func parseSwitch(text string) (bool, error) {
	switch text {
	case "yes", "y", "true", "on", "1":
		return true, nil
	case "no", "n", "false", "off", "0":
		return false, nil
	}
	return false, errors.New("write yes or no")
}

func formatSwitch(on bool) string {
	if on {
		return "yes"
	}
	return ""
}

// parseNumber reads 0.25, 0,25, 25% or 1/4.
func parseNumber(text string) (float64, bool) {
	text = strings.ReplaceAll(strings.TrimSpace(text), ",", ".")
	if share, ok := strings.CutSuffix(text, "%"); ok {
		text = share + "/100"
	}
	top, bottom, isFraction := strings.Cut(text, "/")
	if !isFraction {
		bottom = "1"
	}
	numerator, topErr := strconv.ParseFloat(strings.TrimSpace(top), 64)
	denominator, bottomErr := strconv.ParseFloat(strings.TrimSpace(bottom), 64)
	value := numerator / denominator
	return value, topErr == nil && bottomErr == nil && !math.IsNaN(value) && !math.IsInf(value, 0)
}

func parseList(text string) ([]float64, bool) {
	text = strings.Trim(text, "()[] ")
	parts := strings.Fields(text)
	if strings.Contains(text, ";") {
		parts = strings.Split(text, ";")
	} else if strings.Contains(text, ",") {
		parts = strings.Split(text, ",")
	}
	values := make([]float64, len(parts))
	for i, part := range parts {
		var ok bool
		values[i], ok = parseNumber(part)
		if !ok {
			return nil, false
		}
	}
	return values, len(values) > 0
}

func formatList(values ...float64) string {
	parts := make([]string, len(values))
	for i, v := range values {
		parts[i] = strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strings.Join(parts, ", ")
}
