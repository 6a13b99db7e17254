package tariff_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/tariff"
)

// priceOne tries every band that holds a weight, and returns +Inf if none does.
func priceOne(bands []tariff.Band, weight float64) float64 {
	least := math.Inf(1)
	for _, b := range bands {
		if !b.Closed && b.From <= weight && weight <= b.To {
			least = min(least, max(b.MinCharge.Low(), weight*b.Rate.Low()))
		}
	}
	return least
}

// The weights are small whole numbers, so that many lie on an edge, and some in a gap or a closed band.
func TestRateAgreesWithPricingEachShipment(t *testing.T) {
	random := rand.New(rand.NewPCG(26, 1))
	priced, refused := 0, 0
	for range 3000 {
		var bands []tariff.Band
		edge := 0.0
		for range 1 + random.IntN(4) {
			if random.IntN(12) == 0 {
				edge += 2
			}
			b := tariff.Band{From: edge, To: edge + float64(1+random.IntN(6)), Closed: random.IntN(12) == 0}
			b.Rate, b.MinCharge = uncertain.Exact(float64(random.IntN(9))), uncertain.Exact(float64(random.IntN(30)))
			bands, edge = append(bands, b), b.To
		}
		var weights []float64
		price, total := 0.0, 0.0
		for range 1 + random.IntN(6) {
			weight := float64(1 + random.IntN(int(edge)))
			weights, price, total = append(weights, weight), price+priceOne(bands, weight), total+weight
		}
		shuffled := slices.Clone(bands)
		random.Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
		card, overlap := tariff.Arrange(shuffled)
		if overlap != nil {
			t.Fatalf("%+v overlap", bands)
		}
		switch rate, unpriced := card.Rate(tariff.NewShipments(weights)); {
		case math.IsInf(price, 1):
			if refused++; unpriced == 0 || !math.IsInf(priceOne(bands, unpriced), 1) {
				t.Fatalf("of %v, %v is called unpriced by %+v", weights, unpriced, bands)
			}
		case unpriced != 0 || math.Abs(rate.Low()-price/total) > 1e-9:
			t.Fatalf("%v pay %v for each unit (unpriced %v), want %v, by %+v", weights, rate, unpriced, price/total, bands)
		default:
			priced++
		}
	}
	if priced < 1000 || refused < 100 {
		t.Errorf("%d were priced and %d refused: too few to tell", priced, refused)
	}
}

func TestAFlatPriceEndsWhereItsBandDoes(t *testing.T) {
	pallets := func(from, to, price float64) tariff.Band {
		return tariff.Band{From: from, To: to, Step: 1, Flat: true, MinCharge: uncertain.Exact(price)}
	}
	card, _ := tariff.Arrange([]tariff.Band{pallets(1, 2, 50), pallets(3, 5, 90)})
	for weight, want := range map[float64]float64{2: 25, 2.5: 20, 3: 30} {
		if rate, _ := card.Rate(tariff.NewShipments([]float64{weight})); rate.Low() != want {
			t.Errorf("%v pallets pay %v each, want %v", weight, rate, want)
		}
	}
}

func TestOverlaps(t *testing.T) {
	open := math.NaN()
	for _, bands := range [][]tariff.Band{
		{{From: 0, To: 10}, {From: 9, To: 20}},
		{{From: 0, To: 10}, {From: 0, To: 20}},
		{{From: open, To: 10}, {From: 5, To: open}},
		{{From: 5, To: open}, {From: open, To: 10}},
	} {
		if card, overlap := tariff.Arrange(bands); overlap == nil {
			t.Errorf("no overlap was found in %+v", card)
		}
	}
}
