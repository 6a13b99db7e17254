package label

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Band is a range of shipment sizes, as a heading or a cell of a rate card writes it.
type Band struct {
	// Low is NaN if only the upper figure is given, and High if only the lower one is.
	Low, High float64
	// Unit is the figures' own, as it is written. It may be empty.
	Unit string
	// Rest is the text without the band: "Rate (€/t)" of "Rate over 60 t (€/t)".
	Rest string
}

const (
	bandFigure = `(\d{1,3}(?:[ '’]\d{3})+|\d+(?:[.,]\d+)*)`
	bandUnit   = `(?:\s*(kgs?|kilos?|tonnes?|tonnen|tons?|t|lbs?|cwt|pallets?|paletten|palettes?|plts?|pal|m3|m³|cbm|units|pcs|pieces|cases|кг|т)(?:$|[^\pL\d]))?`
	// wordStart keeps a word from being the end of another, and a figure from being a part of a code.
	wordStart = `(?:^|[^\pL\d.,])`
)

var (
	between = regexp.MustCompile(`(?i)` + wordStart + `(?:(?:from|von|de|over|>=?)\s*)?` + bandFigure + bandUnit + `\s*(?:[-–—]|up to|to|bis|à|a)\s*(?:<=?\s*)?` + bandFigure + bandUnit)
	upTo    = regexp.MustCompile(`(?i)(?:` + wordStart + `(?:up ?to|under|below|less than|max\.?|to|bis|unter|hasta|até|jusqu['’]?\s?[àa]|moins de|fino a|tot|до)|<=?|≤|^-)\s*` + bandFigure + bandUnit)
	over    = regexp.MustCompile(`(?i)(?:` + wordStart + `(?:over|above|more than|from|min\.?|ab|über|ueber|desde|más de|plus de|à partir de|oltre|vanaf|от|свыше)|>=?|≥|^\+)\s*` + bandFigure + bandUnit)
	andOver = regexp.MustCompile(`(?i)` + wordStart + bandFigure + bandUnit + `\s*(?:\+|(?:and|or|&) (?:over|above|more|up)|und mehr|et plus)` + bandUnit)
	// perLot is the "per 100 kg" of a rate's unit, and numberedEnd the "to 3" of a heading that holds a place.
	perLot      = regexp.MustCompile(`(?i)(/|\b(per|pro|je|par|por) )\s*\d+\s*\pL+`)
	numberedEnd = regexp.MustCompile(`(?i)^\pL+[ _](to|from)[ _]\d+$`)
	// step is a tier that is paid only on the units inside it.
	step = regexp.MustCompile(`(?i)` + wordStart + `(?:first|next|additional|further|erste|nächste|weitere)\s*` + bandFigure + bandUnit)
)

// ParseBand reads a text such as "0-999 kg", "8000+ kg", "Under 1 t" or "Rate over 60 t".
func ParseBand(text string) (Band, bool) {
	const longest = 80
	if len(text) > longest || !strings.ContainsAny(text, "0123456789") {
		return Band{}, false
	}
	text = strings.Join(strings.Fields(strings.ReplaceAll(text, "_", " ")), " ")
	withoutLots := perLot.ReplaceAllString(text, " ")
	for _, form := range []*regexp.Regexp{between, upTo, over, andOver} {
		m := form.FindStringSubmatch(withoutLots)
		if m == nil {
			continue
		}
		b := Band{Low: math.NaN(), High: math.NaN(), Unit: m[2], Rest: withoutBand(text, m[0])}
		switch form {
		case between:
			return b.ranging(m[1], m[3], m[4])
		case upTo:
			b.High = parseFigure(m[1], b.Unit)
		case over:
			b.Low = parseFigure(m[1], b.Unit)
		default:
			b.Unit += m[3]
			b.Low = parseFigure(m[1], b.Unit)
		}
		return b, !math.IsNaN(b.Low) || !math.IsNaN(b.High)
	}
	return Band{}, false
}

// ranging gives a band both its figures. The unit may follow either, and a band such as "500 kg - 1 t" has two.
func (b Band) ranging(low, high, unitOfHigh string) (Band, bool) {
	const kilosPerTonne = 1000
	unitOfLow := b.Unit
	if unitOfHigh != "" {
		b.Unit = unitOfHigh
	}
	b.Low, b.High = parseFigure(low, b.Unit), parseFigure(high, b.Unit)
	if isKilos(unitOfLow) && isTonnes(unitOfHigh) {
		b.Low = parseFigure(low, unitOfLow) / kilosPerTonne
	}
	return b, b.Low <= b.High
}

// Leads reports whether two headings are plainly bands, the one before the other: they have units, or the first starts at nothing and the next where that ends.
func (b Band) Leads(next Band) bool {
	if b.Unit != "" || next.Unit != "" {
		return true
	}
	gap := next.Low - b.High
	return !(b.Low > 1) && gap >= 0 && gap <= 1
}

func isKilos(unit string) bool  { return strings.HasPrefix(strings.ToLower(unit), "k") }
func isTonnes(unit string) bool { return strings.HasPrefix(strings.ToLower(unit), "t") }

// withoutBand takes the band out of a text, and keeps a bracket that was matched with it.
func withoutBand(text, band string) string {
	rest := strings.Replace(text, strings.Trim(band, "()[] "), " ", 1)
	return strings.Join(strings.Fields(strings.ReplaceAll(rest, "( )", "")), " ")
}

// parseFigure reads 1,000 and 1.000 as a thousand, and 0,5 and 2.5 as decimals. It returns NaN for what is neither.
func parseFigure(text, unit string) float64 {
	text = strings.NewReplacer(" ", "", "'", "", "’", "").Replace(text)
	if i := strings.LastIndexAny(text, ".,"); i >= 0 {
		whole, last := strings.NewReplacer(".", "", ",", "").Replace(text[:i]), text[i+1:]
		kilosOfTonnes := isTonnes(unit) && text[i] == '.' && last != "000" // 2.500 t
		if len(last) == 3 && whole != "0" && !kilosOfTonnes {
			text = whole + last
		} else {
			text = whole + "." + last
		}
	}
	n, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return n
}

// IsBand reports whether a heading names a band of weights: its figures have a unit of goods, or stand beside nothing but a word such as Rate.
func IsBand(heading string) bool {
	b, ok := ParseBand(heading)
	if !ok || b.Unit != "" {
		return ok
	}
	if HasYear(heading) || numberedEnd.MatchString(heading) {
		return false
	}
	rest := Parse(b.Rest)
	return rest.Has(Cost|Price) && rest.Only(Cost|Price) && !rest.Hints(Period|Miles|Kilometres)
}

// IsStep reports whether a heading names a tier that is paid only on the units inside it, as "Next 40 t" does.
func IsStep(heading string) bool {
	m := step.FindStringSubmatch(heading)
	return m != nil && m[2] != ""
}

var (
	weights     = topic(`weight weights wt wgt wgh gewicht poids peso berat вес`)
	masses      = topic(`kg kgs lb lbs t tonnes tons`)
	lowerEdges  = topic(`minm ab over above start break breaks breakpoint`)
	upperEdges  = topic(`upto bis under below end`)
	banding     = topic(`band bands bracket range class slab tier break breaks staffel tranche tramo`)
	fuels       = topic(`fuel diesel gasoil gazole carburant combustible kraftstoff treibstoff brandstof`)
	surcharges  = topic(`surcharge surcharges levy zuschlag recargo surtaxe toeslag floater`)
	fuelCharges = topic(`fsc baf dieselzuschlag treibstoffzuschlag kraftstoffzuschlag dieselfloater brandstoftoeslag dieseltoeslag`)
	leastPrices = topic(`mindestfracht mindestpreis mindestentgelt minimumfracht`)
	charges     = topic(`charge charges fee`)
	including   = topic(`incl including included inclusive inkl allin`)
	consignment = topic(`shipment consignment drop sendung expedition envoi envio`)
	shipSizes   = topic(`sendungsgewicht sendungsgrosse`)
	flat        = topic(`flat pauschal pauschale forfait`)
	stepwise    = topic(`incremental marginal graduated`)
)

// NamesWeight reports whether a heading speaks of a weight.
func (l Label) NamesWeight() bool { return l.Says(weights) || strings.Contains(l.Stem, "gewicht") }

// BandEdge returns the end of a band that a column holds, as "Min weight" and "To (kg)" do. It is Whole for any other.
func (l Label) BandEdge() Bound {
	if l.Has(Objective|Price|Supply|Demand) || l.Hints(Truck|Money) {
		return Whole
	}
	bareUnit := l.Says(masses) && l.Has(From|To)
	if !l.NamesWeight() && !bareUnit {
		return Whole
	}
	return l.edge()
}

// QuantityEdge is BandEdge for a heading such as "Min qty", which is one only where a lane has several rows.
func (l Label) QuantityEdge() Bound {
	if l.Has(Objective|Price|Supply|Demand) || l.Hints(Truck|Money) {
		return Whole
	}
	if !l.Hints(Amount | Goods) {
		return Whole
	}
	return l.edge()
}

func (l Label) edge() Bound {
	switch {
	case l.Has(To | maximum | high), l.Says(upperEdges):
		return High
	case l.Has(From | minimum | low), l.Says(lowerEdges):
		return Low
	}
	return Whole
}

// NamesBands reports whether a heading is one such as "Weight band", over cells that each name a whole band.
func (l Label) NamesBands() bool { return l.NamesWeight() || l.Says(banding) }

// NamesFuelSurcharge reports whether a heading is one such as "Fuel surcharge", "FSC" or "Diesel %".
func NamesFuelSurcharge(heading string) bool {
	l := Parse(heading)
	if l.Says(including) || l.Has(Total) {
		return false
	}
	if l.Says(fuelCharges) || l.Says(fuels) && l.Says(surcharges) {
		return true
	}
	percent := strings.Contains(heading, "%") || strings.HasSuffix(l.Stem, "pct")
	bare := !strings.Contains(strings.TrimSuffix(l.Stem, " pct"), " ")
	return percent && bare && (l.Says(fuels) || l.Says(surcharges))
}

// IncludesFuel reports whether a heading or a title says that the rates have the surcharge in them.
func (l Label) IncludesFuel() bool {
	ofFuel := l.Says(fuels) || l.Says(surcharges) || l.Says(fuelCharges)
	return l.Says(including) && ofFuel && !l.Hints(Negation) || strings.Contains(" "+l.Stem+" ", " all in ")
}

// NamesMinCharge reports whether a heading may name the least that a shipment pays. "Min cost" may also be the low end of the rates.
func (l Label) NamesMinCharge() bool {
	if l.Says(leastPrices) {
		return true
	}
	ofMoney := l.Has(Cost|Price) || l.Says(charges) || l.Hints(Money) && l.Only(bounds)
	return ofMoney && l.Has(minimum) && l.Bound() == Low
}

// SaysCharge reports whether a heading has a word for a whole sum, which a rate has not.
func (l Label) SaysCharge() bool { return l.Says(charges) || l.Says(leastPrices) }

// NamesShipmentSize reports whether a heading is one such as "Shipment size" or "Average drop size (kg)".
func (l Label) NamesShipmentSize() bool {
	if l.Has(Cost|Price) || l.Extreme() {
		return false
	}
	usualWeight := l.NamesWeight() && l.Has(likely)
	ofShipment := l.Says(consignment) || l.Hints(Order) && l.Has(likely)
	return l.Says(shipSizes) || ofShipment && (l.Hints(Size) || usualWeight)
}

var perShipment = regexp.MustCompile(`(?i)(/|\b(per|pro|je|par|por) )\s*(shipment|consignment|delivery|order|parcel|package|drop|sendung|envoi|exp[ée]dition|env[ií]o)\b`)

// IsPerShipment reports whether a text says that a price is for a whole shipment, whatever it weighs within its band.
func IsPerShipment(text string) bool { return perShipment.MatchString(text) || Parse(text).Says(flat) }

// IsStepwise reports whether a title says that each rate is paid only on the units inside its band.
func (l Label) IsStepwise() bool { return l.Says(stepwise) }

var costPerShipment = regexp.MustCompile(`(?i)(/|\b(per|pro|je|par|por) )\s*(shipment|consignment|sendung|envoi|exp[ée]dition|env[ií]o)\b`)

// IsCostPerShipment is [IsPerShipment] for a heading with no bands beside it, where "per package" may well be per unit.
func IsCostPerShipment(heading string) bool { return costPerShipment.MatchString(heading) }

// IsOpenEnd reports whether a cell says in words that the last band has no upper edge.
func IsOpenEnd(text string) bool {
	return slices.Contains([]string{"+", "and over", "and above", "and up", "or more", "over", "above", "max", "open"}, Key(text))
}

var cardFigures = topic(`surcharge fsc baf fuel diesel gasoil zuschlag recargo toeslag surtaxe size weight sendungsg`)

// MayNameCardFigure is a quick test, for every text of a sheet, of whether it may name a fuel surcharge or a shipment size.
func MayNameCardFigure(text string) bool {
	text = strings.ToLower(text)
	return slices.ContainsFunc(cardFigures, func(part string) bool { return strings.Contains(text, part) })
}
