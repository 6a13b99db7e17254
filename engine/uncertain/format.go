package uncertain

import (
	"math"
	"strconv"
	"strings"
)

// String returns the number as it is typed into a cell, with every digit
// needed to read it back unchanged.
func (n Number) String() string {
	c := n.corners
	switch n.kind {
	case KindInterval:
		return "[" + list(c[0], c[3]) + "]"
	case KindTriangle:
		return "(" + list(c[0], c[1], c[3]) + ")"
	case KindTrapezoid:
		return "(" + list(c[:]...) + ")"
	case KindNormal:
		return "N(" + list(n.dist.mean, n.dist.deviation) + ")"
	case KindHistogram:
		bars := make([]string, len(n.dist.bins))
		for i, bin := range n.dist.bins {
			bars[i] = decimal(bin.Low) + ".." + decimal(bin.High) + ": " + decimal(bin.Weight)
		}
		return "hist(" + strings.Join(bars, ", ") + ")"
	default:
		return decimal(c[0])
	}
}

func list(values ...float64) string {
	parts := make([]string, len(values))
	for i, v := range values {
		parts[i] = decimal(v)
	}
	return strings.Join(parts, ", ")
}

func decimal(v float64) string {
	switch size := math.Abs(v); {
	case math.IsInf(v, 1):
		return "no limit"
	case v == 0:
		return "0"
	case size < 1e-9 || size >= 1e18:
		return strconv.FormatFloat(v, 'e', -1, 64)
	default:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
}
