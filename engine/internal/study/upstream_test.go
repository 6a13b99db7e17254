package study

import (
	"reflect"
	"testing"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

func TestUpstreamPlacesStandInTheirNearestTier(t *testing.T) {
	// The mill ships to the depot and to the port, and the depot ships some goods back to the port.
	p := &model.Problem{
		Sources:      []model.Source{{Name: "Mill"}, {Name: "Mine"}, {Name: "Port"}, {Name: "Depot"}},
		Destinations: []model.Destination{{Name: "Port"}, {Name: "Depot"}, {Name: "Shop"}},
		Hubs:         []model.Hub{{Source: 2, Destination: 0}, {Source: 3, Destination: 1}},
		Lanes:        model.Lanes{First: []int32{0, 3, 4, 5, 7}, To: []int32{0, 1, 2, 0, 1, 0, 2}},
	}
	central := &model.Plan{}
	for lane, quantity := range []float64{50, 5, 1, 10, 62, 2, 65} {
		central.Shipments = append(central.Shipments, model.Shipment{Lane: lane, Quantity: []float64{quantity}})
	}
	suppliers := []result.Supplier{{Name: "Depot"}, {Name: "Port"}, {Name: "Mill"}}
	addUpstream(p, central, []result.Served{{Name: "Shop", From: suppliers}})

	for k, want := range [][][]string{{{"Port", "Mill"}, {"Mine"}}, {{"Mill", "Mine", "Depot"}}, nil} {
		if got := suppliers[k].Upstream; !reflect.DeepEqual(got, want) {
			t.Errorf("behind %s: got %v, want %v", suppliers[k].Name, got, want)
		}
	}
}
