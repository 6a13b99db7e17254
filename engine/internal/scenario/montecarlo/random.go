package montecarlo

import "math"

// stream is a SplitMix64 generator. Its state is one word, passed by value so that it stays in a register.
type stream uint64

const (
	golden = 0x9e3779b97f4a7c15
	// streamBits is the logarithm of how many numbers a chunk may use before it reaches the next chunk's.
	streamBits = 36
)

// streamOf returns a chunk's own stretch of the generator's cycle.
func streamOf(seed uint64, chunk int64) stream {
	_, start := stream(seed).next()
	return stream(start + (uint64(chunk)<<streamBits)*golden)
}

func (s stream) next() (stream, uint64) {
	s += golden
	z := uint64(s)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return s, z ^ z>>31
}

// unit turns random bits into a number in [0, 1).
func unit(bits uint64) float64 { return float64(int64(bits>>11)) * 0x1p-53 }

// Marsaglia and Tsang's ziggurat covers the normal density with layers of equal area.
const (
	layers    = 256
	tailStart = 3.6541528853610088
	layerArea = 0.00492867323399
)

// edges holds each layer's half width, from the base up, and heights the density there.
var edges, heights = buildZiggurat()

func density(x float64) float64 { return math.Exp(-x * x / 2) }

func buildZiggurat() (x, y [layers + 1]float64) {
	x[0], x[1], y[1] = layerArea/density(tailStart), tailStart, density(tailStart)
	for i := 2; i < layers; i++ {
		y[i] = y[i-1] + layerArea/x[i-1]
		x[i] = math.Sqrt(-2 * math.Log(y[i]))
	}
	y[layers] = 1
	return x, y
}

// proposeNormal returns a standard normal number if sure is set, as it is 98 times in 100.
func proposeNormal(bits uint64) (x float64, sure bool) {
	layer := bits % layers
	x = float64(int64(bits)>>11) * 0x1p-52 * edges[layer]
	return x, math.Abs(x) < edges[layer+1]
}

// settleNormal returns a standard normal number, starting from the proposal that the given bits make.
func (s stream) settleNormal(bits uint64) (stream, float64) {
	for {
		x, sure := proposeNormal(bits)
		layer := bits % layers
		switch {
		case sure:
			return s, x
		case layer == 0:
			return s.normalTail(x)
		}
		if s, bits = s.next(); heights[layer]+float64(unit(bits)*(heights[layer+1]-heights[layer])) < density(x) {
			return s, x
		}
		s, bits = s.next()
	}
}

func (s stream) normalTail(sign float64) (stream, float64) {
	for {
		var first, second uint64
		s, first = s.next()
		s, second = s.next()
		if x := -math.Log(1-unit(first)) / tailStart; -2*math.Log(1-unit(second)) > x*x {
			return s, math.Copysign(tailStart+x, sign)
		}
	}
}
