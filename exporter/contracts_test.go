package exporter_test

import (
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter"
)

// tendered sends 60 by rail, which is all that the rail may have and earns 25%. The road takes 50 to Nice, in its second band, and pays the minimum for 10 to Caen.
func tendered(t *testing.T) *model.Problem {
	p, exact := networkOf(t, `
source|Lille|500
destination|Nice|110
destination|Caen|10
lane|Lille|Nice|20|Road
lane|Lille|Nice|16|Rail
lane|Lille|Caen|8|Road`), uncertain.Exact
	rail := model.Selection{Carriers: []string{"Rail"}}
	p.Unit = "t"
	p.Limits = []model.Limit{{Where: rail, MaxShare: new(exact(0.5))}, {Name: "Road", Where: model.Selection{Carriers: []string{"Road"}}, Min: exact(20)}}
	p.Discounts = []model.Discount{{Where: rail, From: exact(40), Share: exact(0.25)}, {Where: rail, From: exact(75), Share: exact(0.3)}}
	p.Bands = []model.Band{{Lane: 0, From: exact(30), Rate: exact(18)}, {Lane: 0, From: exact(150), Rate: exact(15)}}
	p.MinCharge = uncertain.ExactSeries([]float64{0, 0, 100})
	return p
}

func TestContractsSheet(t *testing.T) {
	r := analyze(t, tendered(t), engine.Options{})
	book := reportOf(t, r)
	_, limits := book.table("Contracts", "On", "Kind")
	wantRows(t, limits, "Rail|At most 50% of the demand|60|60|0|-6", "Road|At least|20|60|40|0")
	_, discounts := book.table("Contracts", "On", "Reached")
	wantRows(t, discounts, "Rail|yes|60|0.25|40|240|0.3|75|15")
	_, bands := book.table("Contracts", "From", "To", "Carrier")
	wantRows(t, bands, "Lille|Nice|Road|50|30|18|150|15|100", "Lille|Caen|Road|10|0|8||||100|yes")
	for _, want := range []string{"1,720", "Discounts take 240 off the freight: 25% on Rail.", "The plan is at the limit on Rail. One more tonne on Rail is worth 6."} {
		if text := book.text("Summary"); !strings.Contains(text, want) {
			t.Errorf("the summary lacks %q: %s", want, text)
		}
	}
	_, lanes := book.table("Allocation", "From", "To", "Carrier")
	wantRows(t, lanes, "Lille|Nice|Road|50|20|1000|-100", "Lille|Nice|Rail|60|16|960|-240", "Lille|Caen|Road|10|8|80|20")
}

func TestShipmentsCSVHasTheFreightAfterTariffs(t *testing.T) {
	var text strings.Builder
	must(t, exporter.ShipmentsBody(&text, analyze(t, tendered(t), engine.Options{})))
	for _, want := range []string{",900,900,900,", ",720,720,720,", ",100,100,100,"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("%q is not in\n%s", want, &text)
		}
	}
}

func TestContractsInJSON(t *testing.T) {
	r := analyze(t, tendered(t), engine.Options{})
	var body strings.Builder
	must(t, exporter.JSONBody(&body, r))
	for _, want := range []string{
		`{"name":"Rail","bound":"max_share","amount":[60],"used":[60],"reached":true,"one_more":{"change":-6,"shortage":0,"proven":true}}`,
		`{"name":"Rail","carried":[60],"freight":[960],"saved":[240],"reached":{"from":40,"share":0.25},"next":{"from":75,"share":0.3,"short_by":15}}`,
		`"quantity":[50],"band_from":30,"adjustment":[-100]`,
	} {
		if !strings.Contains(body.String(), want) {
			t.Errorf("%s is not in %s", want, &body)
		}
	}
}
