package label_test

import (
	"fmt"
	"testing"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

func TestParseBand(t *testing.T) {
	for text, want := range map[string]string{
		"0-999 kg":               "0 999 kg ",
		"1,000 – 2,999 kg":       "1000 2999 kg ",
		"1.000 bis 2.999 kg":     "1000 2999 kg ",
		"1 000 à 2 999 kg":       "1000 2999 kg ",
		"0,5-1 t":                "0.5 1 t ",
		"500 kg - 1.5 t":         "0.5 1.5 t ",
		"8000+ kg":               "8000 NaN kg ",
		"8 t and over":           "8 NaN t ",
		"Under 1 t":              "NaN 1 t ",
		"<500 lbs":               "NaN 500 lbs ",
		"+45 kg":                 "45 NaN kg ",
		"Rate over 60 t (€/t)":   "60 NaN t Rate (€/t)",
		"rate_0_to_99_kg":        "0 99 kg rate",
		"€/100 kg up to 2.500 t": "NaN 2.5 t €/100 kg",
	} {
		b, ok := label.ParseBand(text)
		if got := fmt.Sprint(b.Low, " ", b.High, " ", b.Unit, " ", b.Rest); !ok || got != want {
			t.Errorf("%q is %q (%v), want %q", text, got, ok, want)
		}
	}
	for _, text := range []string{"Cost 2025-2026", "Rate week 1-4", "0-50 km", "Cost (€/100 kg)", "Rate 0-50 km", "Plant 1-2", "Cost to 3"} {
		if label.IsBand(text) {
			t.Errorf("%q is no band", text)
		}
	}
}
