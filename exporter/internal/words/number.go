// Package words turns numbers and users' text into what a reader sees.
package words

import (
	"math"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
)

// NoLimit stands for an infinite number.
const NoLimit = "no limit"

const (
	// noise is the size below which a result is what rounding left of zero.
	noise = 1e-12
	// Huge is the size from which a float no longer holds every whole digit.
	Huge = 1e15
)

// Tidy removes float noise. It keeps 12 significant digits, and up to 15 on
// large numbers so that they do not lose their fractions.
func Tidy(v float64) float64 {
	size := math.Abs(v)
	switch {
	case size < noise:
		return 0
	case size < Huge && v*64 == math.Trunc(v*64) && (size < 1e9 || v == math.Trunc(v)), math.IsInf(v, 0), math.IsNaN(v):
		return v
	case size < 1e7 && math.Round(v*1e4)/1e4 == v: // as typed, with up to four decimals
		return v
	}
	digits := 12
	for limit := 1e5; size >= limit && digits < 15; limit *= 10 {
		digits++
	}
	var scratch [32]byte
	tidy, err := strconv.ParseFloat(string(strconv.AppendFloat(scratch[:0], v, 'e', digits-1, 64)), 64)
	if err != nil { // rounded up past the largest float
		return v
	}
	return tidy
}

// AppendPlain appends a finite number for a program to read.
func AppendPlain(text []byte, v float64) []byte {
	switch size := math.Abs(v); {
	case size < Huge && v == math.Trunc(v):
		return strconv.AppendInt(text, int64(v), 10)
	case size < 1e-9 || size >= 1e21:
		return strconv.AppendFloat(text, v, 'e', -1, 64)
	}
	return strconv.AppendFloat(text, v, 'f', -1, 64)
}

// Decimals returns how many decimals show v: all of them if it has few, and otherwise enough to act on.
func Decimals(v float64) int {
	size := math.Abs(v)
	most := 2
	if size < 1000 {
		most = max(4, RoughDecimals(v))
	}
	for d := 0; d <= most; d++ {
		if scaled := size * math.Pow10(d); math.Abs(scaled-math.Round(scaled)) <= 1e-12*scaled {
			return d
		}
	}
	if size >= 10_000 {
		return 0
	}
	return max(2, RoughDecimals(v)-1)
}

// RoughDecimals returns how many decimals show three significant digits of v.
func RoughDecimals(v float64) int {
	size := math.Abs(v)
	if size == 0 || size >= 100 {
		return 0
	}
	return min(2-int(math.Floor(math.Log10(size))), 15)
}

// Number returns v for a sentence, like "1,250.5".
func Number(v float64) string {
	v = Tidy(v)
	return Fixed(v, Decimals(v))
}

// Fixed returns v with the given decimals, thousands apart and a true minus sign.
func Fixed(v float64, decimals int) string { return model.FormatNumber(v, decimals) }

// Percent returns a share like "18%". It never rounds a share to none or to all.
func Percent(share float64) string {
	switch {
	case share > 0 && share < 0.001:
		return "under 0.1%"
	case share < 1 && share > 0.999:
		return "over 99.9%"
	case share > 0 && share < 0.0995, share < 1 && share > 0.99:
		return strings.TrimSuffix(Fixed(100*share, 1), ".0") + "%"
	}
	return Fixed(100*share, 0) + "%"
}

// Count returns a number of things, like "1 lane" or "1,200 lanes".
func Count[N int | int64 | float64](n N, thing string) string {
	number := Number(float64(n))
	if number == "1" {
		return "1 " + thing
	}
	return number + " " + thing + "s"
}
