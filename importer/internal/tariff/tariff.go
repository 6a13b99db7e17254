// Package tariff prices shipments by a rate card. It knows nothing of sheets.
//
//	price = max(minimum charge, weight × its band's rate)
//
// A band runs from its lower figure to the next band's, and on an edge the cheaper applies. [Shipments] keeps its
// weights sorted, with their running sums, so a lane is priced in O(bands × log shipments).
package tariff

import (
	"cmp"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Band is what the shipments of some weights pay.
type Band struct {
	// From and To are NaN if the card does not give them. [Arrange] fills them in.
	From, To float64
	// Step is one unit of the figures as they are written: the gap that "0-999" and "1000-2999" leave is none.
	Step float64
	// Rate is paid on the whole weight. A flat price is a MinCharge with no Rate.
	Rate, MinCharge uncertain.Number
	// Closed is set if the card has no price for the band, and Flat if it has one for the whole shipment.
	Closed, Flat bool
	// Index is the caller's own.
	Index int

	// endsBefore is set if the edge at To is plainly the next band's.
	endsBefore bool
}

// Card is the bands of one lane, in rising order.
type Card []Band

// Overlap is two bands that have weights in common, each by its Index.
type Overlap struct{ First, Second int }

// Arrange sorts some bands into a card, and gives each both its ends.
func Arrange(bands []Band) (Card, *Overlap) {
	slices.SortStableFunc(bands, compareBands)
	for i := range bands {
		b := &bands[i]
		switch {
		case !math.IsNaN(b.From):
		case i == 0:
			b.From = 0
		default:
			b.From = bands[i-1].To
		}
		if i == 0 {
			continue
		}
		before := &bands[i-1]
		if math.IsNaN(b.From) || b.From < before.To || b.From == before.From {
			return nil, &Overlap{before.Index, b.Index}
		}
		if math.IsNaN(before.To) || b.From <= Round(before.To+before.Step) {
			// A flat price for 1 to 2 pallets is none for 3, though it is the cheaper.
			before.endsBefore, before.To = before.Flat && before.To < b.From, b.From
		}
	}
	if last := &bands[len(bands)-1]; math.IsNaN(last.To) {
		last.To = math.Inf(1)
	}
	return bands, nil
}

// compareBands puts "up to 60" before "over 60".
func compareBands(a, b Band) int {
	position := func(b Band) (edge float64, rank int) {
		if math.IsNaN(b.From) {
			return b.To, 0
		}
		return b.From, 1
	}
	edgeA, rankA := position(a)
	edgeB, rankB := position(b)
	return cmp.Or(cmp.Compare(edgeA, edgeB), cmp.Compare(rankA, rankB))
}

// Round takes the error of binary sums and conversions out of a weight, so that 0.3 t and 0.7 t lie on the edge at 1,000 kg.
func Round(weight float64) float64 {
	const digits, exactPowers = 12, 22
	if weight == math.Trunc(weight) || math.IsNaN(weight) {
		return weight
	}
	places := digits - 1 - int(math.Floor(math.Log10(math.Abs(weight))))
	if places < 0 || places > exactPowers {
		return weight
	}
	return math.Round(weight*math.Pow10(places)) / math.Pow10(places)
}

// Shipments is the weights that one lane would carry, each by itself.
type Shipments struct {
	weights []float64
	// sums[i] is the weight of the i lightest.
	sums []float64
}

// NewShipments takes over some weights, all above 0.
func NewShipments(weights []float64) *Shipments {
	slices.Sort(weights)
	s := &Shipments{weights: weights, sums: make([]float64, len(weights)+1)}
	for i, w := range weights {
		s.sums[i+1] = s.sums[i] + w
	}
	return s
}

// below counts the shipments that are lighter than a weight, and upTo those that are no heavier.
func (s *Shipments) below(weight float64) int {
	i, _ := slices.BinarySearch(s.weights, weight)
	return i
}

func (s *Shipments) upTo(weight float64) int { return s.below(math.Nextafter(weight, math.Inf(1))) }

// span is the shipments from first up to end, all of one band.
type span struct {
	band       *Band
	first, end int
}

// spans shares the shipments out among the bands. If one has no band, it returns its weight.
func (c Card) spans(s *Shipments) (spans []span, unpriced float64) {
	next := 0
	for i := range c {
		b := &c[i]
		if b.Closed {
			continue
		}
		if next < len(s.weights) && s.weights[next] < b.From {
			break
		}
		end := s.upTo(b.To)
		if c.yieldsEdge(i) {
			end = s.below(b.To)
		}
		if end > next {
			spans, next = append(spans, span{b, next, end}), end
		}
	}
	if next < len(s.weights) {
		return nil, s.weights[next]
	}
	return spans, 0
}

// yieldsEdge reports whether the next band is the cheaper one for a shipment on a band's upper edge.
func (c Card) yieldsEdge(i int) bool {
	if c[i].endsBefore {
		return true
	}
	if i+1 == len(c) || c[i+1].Closed || c[i+1].From != c[i].To {
		return false
	}
	price := func(b Band) float64 { return max(b.MinCharge.Central(), c[i].To*b.Rate.Central()) }
	return price(c[i+1]) < price(c[i])
}

// Rate returns the price of all the shipments, over their weight. If the card has no price for one, unpriced is its weight.
func (c Card) Rate(s *Shipments) (rate uncertain.Number, unpriced float64) {
	spans, unpriced := c.spans(s)
	if len(spans) == 0 {
		return rate, unpriced
	}
	if b := spans[0].band; len(spans) == 1 && s.weights[0]*b.Rate.Low() >= b.MinCharge.High() {
		return b.Rate, 0 // so a distribution stays one
	}
	// A price never falls as a rate or a minimum rises, so each corner can be priced by itself.
	var corners [4]float64
	for k := range corners {
		for _, part := range spans {
			corners[k] += s.price(part, part.band.Rate.Corners()[k], part.band.MinCharge.Corners()[k])
		}
		corners[k] = Round(corners[k] / s.sums[len(s.weights)])
	}
	return fromCorners(corners), 0
}

func (s *Shipments) price(part span, rate, minCharge float64) float64 {
	if rate <= 0 {
		return minCharge * float64(part.end-part.first)
	}
	light := min(max(s.below(minCharge/rate), part.first), part.end)
	return minCharge*float64(light-part.first) + rate*(s.sums[part.end]-s.sums[light])
}

// fromCorners returns the plainest number that has some corners.
func fromCorners(c [4]float64) uncertain.Number {
	slices.Sort(c[:]) // against rounding
	switch {
	case c[0] == c[3]:
		return uncertain.Exact(c[0])
	case c[0] == c[1] && c[2] == c[3]:
		return uncertain.Must(uncertain.Interval(c[0], c[3]))
	case c[1] == c[2]:
		return uncertain.Must(uncertain.Triangle(c[0], c[1], c[3]))
	}
	return uncertain.Must(uncertain.Trapezoid(c[0], c[1], c[2], c[3]))
}

// Larger returns the larger of two prices, corner by corner.
func Larger(a, b uncertain.Number) uncertain.Number {
	if a.Low() >= b.High() {
		return a
	}
	var corners [4]float64
	for k := range corners {
		corners[k] = max(a.Corners()[k], b.Corners()[k])
	}
	return fromCorners(corners)
}

// IsOneRate reports whether every shipment pays the same for each unit.
func (c Card) IsOneRate() bool {
	first := c[0]
	return len(c) == 1 && first.From == 0 && math.IsInf(first.To, 1) && first.MinCharge.High() == 0
}

// Gap returns the first weights up to most for which the card has no price, if there are any.
func (c Card) Gap(most float64) (from, to float64, found bool) {
	for _, b := range c {
		if b.Closed {
			continue
		}
		if b.From > from {
			return from, b.From, from < most
		}
		from = b.To
	}
	return from, math.Inf(1), from < most
}
