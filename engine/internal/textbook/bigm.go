package textbook

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/engine/result"
)

// price is a 128-bit whole number of ticks plus a multiple of M, which exceeds
// every number of ticks. Its sums are exact, so that no test needs a tolerance.
type price struct {
	m    int64
	high int64
	low  uint64
}

// beyondAll exceeds every price of a table.
var beyondAll = price{m: math.MaxInt32}

func (p price) plus(q price) price {
	low, carry := bits.Add64(p.low, q.low, 0)
	return price{p.m + q.m, p.high + q.high + int64(carry), low}
}

func (p price) minus(q price) price {
	low, borrow := bits.Sub64(p.low, q.low, 0)
	return price{p.m - q.m, p.high - q.high - int64(borrow), low}
}

func (p price) less(q price) bool {
	if p.m != q.m {
		return p.m < q.m
	}
	return p.high < q.high || (p.high == q.high && p.low < q.low)
}

// rateDigits is the most decimal digits that a rate takes. It leaves room in
// 128 bits for a sum of rates round the longest loop.
const rateDigits = 34

// tick is the power of ten that prices count in. Decimal rates stay exact, so 0.1 + 0.2 ties with 0.3.
type tick int

// tickFor returns the coarsest tick that holds every rate, as far as rateDigits allows.
func tickFor(rates []float64) tick {
	finest, largest := 0, math.MinInt32
	for _, rate := range rates {
		if rate != 0 {
			digits, exponent := decimalOf(rate)
			finest, largest = min(finest, exponent), max(largest, exponent+len(digits))
		}
	}
	return tick(max(finest, largest-rateDigits))
}

// decimalOf returns the shortest digits with |v| = digits × 10^exponent.
func decimalOf(v float64) (digits string, exponent int) {
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'e', -1, 64), "e")
	digits = strings.Replace(mantissa, ".", "", 1)
	exponent, _ = strconv.Atoi(power) // FormatFloat wrote it
	return digits, exponent - len(digits) + 1
}

func (t tick) price(rate float64) price {
	digits, exponent := decimalOf(rate)
	var p price
	for place := range len(digits) + exponent - int(t) {
		carry, low := bits.Mul64(p.low, 10)
		p = price{high: p.high*10 + int64(carry), low: low}
		if place < len(digits) {
			p = p.plus(price{low: uint64(digits[place] - '0')})
		}
	}
	if rate < 0 {
		return price{}.minus(p)
	}
	return p
}

func (t tick) shown(p price) result.Price {
	ticks := big.NewInt(p.high)
	ticks.Lsh(ticks, 64).Add(ticks, new(big.Int).SetUint64(p.low))
	value, _ := strconv.ParseFloat(ticks.String()+"e"+strconv.Itoa(int(t)), 64) // out of range gives ±Inf
	return result.Price{Value: value, Multiple: float64(p.m)}
}

func lesser(p, q price) price {
	if q.less(p) {
		return q
	}
	return p
}
