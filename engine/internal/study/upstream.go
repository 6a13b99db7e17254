package study

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// addUpstream names the places behind each supplier. A place stands in the tier nearest to the customer.
func addUpstream(p *model.Problem, central *model.Plan, customers []result.Served) {
	chain := newSupplyChain(p, central)
	type supplier struct {
		place   int
		product string
	}
	known := map[supplier][][]string{}
	for _, served := range customers {
		for k := range served.From {
			key := supplier{chain.numbers[served.From[k].Name], served.Product}
			tiers, isKnown := known[key]
			if !isKnown {
				tiers = chain.tiersBehind(key.place, key.product)
				known[key] = tiers
			}
			served.From[k].Upstream = tiers
		}
	}
}

// supplyChain is the places that ship, each once for all its products and periods, with what the hubs among them receive.
type supplyChain struct {
	places  []chainPlace
	numbers map[string]int
	// searches counts the searches, and found is scratch space for them.
	searches int
	found    []int
}

type chainPlace struct {
	name     string
	isHub    bool
	receipts []receipt
	// foundBy is the last search to reach the place. It put the place in a tier, where it ships this quantity to the tier before.
	foundBy, tier int
	quantity      float64
}

type receipt struct {
	from     int
	product  string
	quantity float64
}

func newSupplyChain(p *model.Problem, central *model.Plan) *supplyChain {
	c := &supplyChain{numbers: map[string]int{}}
	placeOf := make([]int, len(p.Sources))
	for i := range p.Sources {
		name := p.Sources[i].Name
		number, known := c.numbers[name]
		if !known {
			number = len(c.numbers)
			c.numbers[name] = number
		}
		placeOf[i] = number
	}
	c.places = make([]chainPlace, len(c.numbers))
	for i, number := range placeOf {
		c.places[number].name = p.Sources[i].Name
	}
	for _, hub := range p.Hubs {
		c.places[placeOf[hub.Source]].isHub = true
	}
	for _, s := range central.Shipments {
		to, ships := c.numbers[p.Destinations[p.Lanes.To[s.Lane]].Name]
		if ships && c.places[to].isHub && s.Quantity[0] > 0 {
			from, _ := p.Lanes.Ends(s.Lane)
			c.places[to].receipts = append(c.places[to].receipts, receipt{placeOf[from], p.LaneProduct(s.Lane), s.Quantity[0]})
		}
	}
	return c
}

// tiersBehind is a breadth-first search against the flow of a product. In each tier, the place that ships most is first.
func (c *supplyChain) tiersBehind(place int, product string) [][]string {
	c.searches++
	c.places[place].foundBy, c.places[place].tier = c.searches, 0
	c.found = append(c.found[:0], place)
	depth := 0
	for first := 0; first < len(c.found); depth++ {
		end := len(c.found)
		for _, hub := range c.found[first:end] {
			c.findSuppliers(hub, product)
		}
		slices.SortStableFunc(c.found[end:], func(a, b int) int { return cmp.Compare(c.places[b].quantity, c.places[a].quantity) })
		first = end
	}
	return c.nameTiers(c.found[1:], depth-1)
}

// findSuppliers puts a hub's suppliers in the next tier, unless they are in an earlier one.
func (c *supplyChain) findSuppliers(hub int, product string) {
	tier := c.places[hub].tier + 1
	for _, r := range c.places[hub].receipts {
		if !agree(product, r.product) {
			continue
		}
		from := &c.places[r.from]
		if from.foundBy != c.searches {
			from.foundBy, from.tier, from.quantity = c.searches, tier, 0
			c.found = append(c.found, r.from)
		}
		if from.tier == tier {
			from.quantity += r.quantity
		}
	}
}

// nameTiers splits the places that a search found, in the order of their tiers, into so many lists of names.
func (c *supplyChain) nameTiers(found []int, count int) [][]string {
	if count == 0 {
		return nil
	}
	tiers, names := make([][]string, count), make([]string, len(found))
	for k, place := range found {
		names[k] = c.places[place].name
		tier := &tiers[c.places[place].tier-1]
		*tier = names[k-len(*tier) : k+1 : k+1]
	}
	return tiers
}
