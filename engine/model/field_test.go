package model

import (
	"reflect"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func onePlaceEach() *Problem {
	return &Problem{
		Sources: []Source{{Name: "Mill"}, {Name: "Depot"}}, Destinations: []Destination{{Name: "Depot"}}, Hubs: []Hub{{Source: 1}},
		Lanes: Lanes{First: []int32{0, 1, 1}, To: []int32{0}}, Objectives: []Objective{{Rates: uncertain.SeriesOf(uncertain.Exact(1))}},
		Periods: []string{"May"}, Stocks: []Stock{{}},
		Limits: []Limit{{}}, Discounts: []Discount{{}}, Bands: []Band{{From: uncertain.Exact(1)}},
	}
}

func put(p *Problem, f *Field, n uncertain.Number) {
	if f.Owner == OfLane {
		*f.Series(p) = uncertain.SeriesOf(n)
	} else {
		f.Set(p, 0, n)
	}
}

// A number that is added to the structs and not to the table would escape validation, the bands and the Input sheet.
func TestEveryNumberOfAProblemIsOneField(t *testing.T) {
	p := onePlaceEach()
	structs := map[Owner]any{
		OfSource: &p.Sources[0], OfDestination: &p.Destinations[0], OfHub: &p.Hubs[0], OfLane: p, OfStock: &p.Stocks[0],
		OfLimit: &p.Limits[0], OfDiscount: &p.Discounts[0], OfBand: &p.Bands[0],
	}
	for _, owner := range Owners() {
		for k, f := range owner.Fields() {
			if put(p, &f, uncertain.Exact(float64(k+1))); f.Owner != owner {
				t.Errorf("%s is listed under another owner", f.Name)
			}
		}
		found, value := map[float64]bool{}, reflect.ValueOf(structs[owner]).Elem()
		for i := range value.NumField() {
			var n uncertain.Number
			switch kept := value.Field(i).Interface().(type) {
			case uncertain.Number:
				n = kept
			case *uncertain.Number:
				n = *kept
			case uncertain.Series:
				n = kept.At(0)
			default:
				continue
			}
			if found[n.Low()] = true; n.Low() == 0 {
				t.Errorf("%s is in no field", value.Type().Field(i).Name)
			}
		}
		if len(found) != len(owner.Fields()) {
			t.Errorf("the %d fields of owner %d set %d numbers", len(owner.Fields()), owner, len(found))
		}
	}
}

func TestEveryFieldIsValidatedAndCounted(t *testing.T) {
	for _, owner := range Owners() {
		for _, f := range owner.Fields() {
			p := onePlaceEach()
			p.Priced = true
			p.TruckCost, p.TruckCapacity = uncertain.SeriesOf(uncertain.Number{}), uncertain.SeriesOf(uncertain.Number{})
			put(p, &f, uncertain.Must(uncertain.Interval(-2, -1)))
			err := p.Validate()
			if refused := err != nil && strings.Contains(err.Error(), "the "+f.Name+" of "); refused != (f.Kind != Money) {
				t.Errorf("a negative %s gives %v", f.Name, err)
			}
			if counted := p.Levels() == 2; counted != (f.Role != PerUnitBooked && f.Role != Included) {
				t.Errorf("an uncertain %s gives %d levels", f.Name, p.Levels())
			}
			if isQuantity := p.QuantityKinds().Levels() == 2; isQuantity != (f.Role == Bound) {
				t.Errorf("an uncertain %s gives %d levels of quantities", f.Name, p.QuantityKinds().Levels())
			}
		}
	}
}
