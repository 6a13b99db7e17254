package label

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Topic is a list of words that only a rule or two ask for. Unlike a hint, it does not make a word a known one.
type Topic []string

func topic(words string) Topic { return strings.Fields(plainLetters(words)) }

// The topics.
var (
	// Allowing heads flags that open a lane with 1, and Barring flags that close it with 1.
	Allowing = topic(`allowed allow permitted feasible feasibility eligible eligibility enabled active exists connected connectivity adjacency available availability
		erlaubt zulassig aktiv permitido permitida activo activa autorise actif разрешено 允许`)
	Barring = topic(`barred forbidden blocked banned prohibited closed disallowed gesperrt verboten prohibido prohibida interdit запрещено 禁止`)
	// Ended is what a column such as Status says of a row that no longer counts.
	Ended = topic(`closed cancelled canceled expired inactive deleted void discontinued geschlossen storniert abgelaufen cerrado cancelado ferme annule`)
	// Area is what several places lie in.
	Area   = topic(`region zone state country`)
	Yearly = topic(`annual yearly monthly weekly spend paid invoiced`)
	// Present makes a stock the one that is there to be shipped.
	Present   = topic(`current initial actual aktuell aktueller inicial actuel`)
	Mandatory = topic(`mandatory compulsory obligatory committed contracted guaranteed obligatorio obligatorios obligatorias obligatoire obligatoires pflicht wajib
		обязательные обязательная`)
	Recipe = topic(`bom boms recipe recipes gozinto stuckliste rezeptur receta nomenclature рецептура`)
	// Holding names a cost of keeping goods from one period to the next.
	Holding = topic(`holding storage carrying inventory stock lagerkosten lagerhaltungskosten almacenamiento stockage armazenagem penyimpanan хранения`)
	// Passing makes a capacity one for the goods that pass through a place.
	Passing = topic(`transshipment transhipment transshipping crossdock`)
	Storing = topic(`storage warehousing`)
	// Transit is a time that a rate card quotes for information.
	Transit  = topic(`transit lead leadtime laufzeit lieferzeit plazo delai`)
	Scenario = topic(`scenario scenarios szenario escenario cenario skenario сценарий`)
	// Net heads one column for supplies and demands, which their signs tell apart.
	Net   = topic(`net netto neto balance imbalance inflow outflow b rhs`)
	Worth = topic(`value wert valor valeur`)
	// Apiece makes a cost one for each unit of goods.
	Apiece = topic(`unit units unitario unitaire stuck`)
	// Truckloads is a count of trucks, and not what one of them holds.
	Truckloads = topic(`trucks truckloads loads lorries vehicles camiones camions`)
	// OwnSupply keeps "Supply capacity" a source's where a bare "Capacity" is a lane's.
	OwnSupply = topic(`supply`)
	// Orders heads what is ordered, or how many orders there are.
	Orders = topic(`orders pedidos commandes auftrage bestellungen`)
	Weight = topic(`weight gewicht peso poids berat вес`)

	rates      = topic(`rate rates`)
	yes        = topic(`1 1.0 yes y true ja oui si sim ya да`)
	no         = topic(`0 0.0 no n false nein non nao tidak нет`)
	measuredIn = topic(`unit uom einheit unidad unite`)
	averages   = topic(`average avg mean`)
	codes      = topic(`id code no nr number zip`)
	each       = topic(`each every cada chaque jede jeder jedem jeden ogni setiap каждому каждый каждая`)
	one        = topic(`one un una uno une ein eine einen einem um uma satu один одну одного`)
)

// Says reports whether the label has a word of the topic.
func (l Label) Says(t Topic) bool {
	for word := range strings.FieldsSeq(l.Stem) {
		if slices.Contains(t, word) {
			return true
		}
	}
	return false
}

// IsKnown reports whether a text has a word that says something of what a table holds.
func (l Label) IsKnown() bool { return l.Has(^filler) }

// NamesPlaces reports whether a heading says that its column holds places, as "Plant" and "Store ID" do.
func (l Label) NamesPlaces() bool { return l.Has(AnyPlace) && l.Only(AnyPlace) }

// NamesCodes reports whether a heading announces the numbers of places, as "Store ID" does.
func (l Label) NamesCodes() bool {
	return l.NamesPlaces() && slices.Contains(codes, l.Stem[strings.LastIndexByte(l.Stem, ' ')+1:])
}

// NamesBothSides reports whether a heading is one like "Supply/Demand".
func (l Label) NamesBothSides() bool { return l.Has(Supply) && l.Has(Demand) && l.Only(Supply|Demand) }

// NamesRates reports whether a heading names a cost or a profit for each unit.
func (l Label) NamesRates() bool { return l.Has(Cost|Profit) && !l.Has(Total) || l.IsMoneyPerUnit() }

// NamesCostOfPlace reports whether a heading in a list of places may name something that they pay.
// A total is a result, "Growth rate" is no money, and holding costs are paid between periods.
func (l Label) NamesCostOfPlace() bool {
	return l.Has(Cost) && !l.Says(rates) && !l.Has(Total|Leftover|Shipments|Distance|likely) && !l.Says(Holding) && !l.Hints(Dual)
}

// NamesUnits reports whether a heading over words is one such as "Rate unit" or "UOM".
func (l Label) NamesUnits() bool { return l.Says(measuredIn) && !l.Hints(Per) }

// NamesRecipes reports whether a title is one of a bill of materials.
func (l Label) NamesRecipes() bool { return l.Says(Recipe) || strings.Contains(l.Stem, "of materials") }

// NamesHubs reports whether a type of place is one that passes goods on.
func (l Label) NamesHubs() bool {
	depot := l.Heads(Depot) && !l.Has(From|Origin|To|Target)
	return depot || l.Heads(Hub) || l.Stem == "distribution centre" || l.Stem == "distribution center"
}

// NamesPayload reports whether a heading names what one truck holds.
func (l Label) NamesPayload() bool {
	if l.Heads(Size) && strings.HasPrefix(l.Stem, "payload") {
		return true
	}
	goodsPerTruck := l.Hints(Per) && l.Hints(Goods|Amount) && l.Only(0)
	return l.Heads(Truck) && !l.Says(Truckloads) && (l.Has(Capacity) || l.Hints(Size) || goodsPerTruck)
}

// IsPerTruck reports whether a title names a cost for a whole truck, and not for each ton or mile of one.
func (l Label) IsPerTruck() bool { return l.Hints(Truck) && !l.Hints(Goods|Miles) && !l.Has(Distance) }

// IsPerDistance reports whether a text names a cost for each kilometre or mile.
func IsPerDistance(text string) bool {
	l := Parse(text)
	money := l.Has(Cost|Price) || l.Hints(Money)
	return money && l.Hints(Miles|Kilometres) && (l.Hints(Per) || strings.Contains(text, "/"))
}

// IsAverage reports whether a heading is the word for an average, and no other.
func (l Label) IsAverage(heading string) bool {
	return l.IsBound() && slices.Contains(averages, Key(heading))
}

// BoundsQuantity reports whether a bound is worded as one on a quantity, as "Upper bound" and "UB" are, and "High estimate" is not.
func (l Label) BoundsQuantity() bool {
	return l.IsLimit() || !slices.Contains([]string{"", "estimate", "case", "limit"}, l.Stem)
}

// IsRevenue reports whether a title names an income without calling it a profit.
func (l Label) IsRevenue() bool { return l.Is(Profit) && !strings.Contains(l.Stem, "profit") }

// IsPlural reports whether a heading is one that counts things, as "Items" over numbers does.
func (l Label) IsPlural() bool { return strings.HasSuffix(l.Stem, "s") }

// IsTimePeriod knows "Time period", whose first word is also that of an objective.
func (l Label) IsTimePeriod() bool { return l.Stem == "time period" || l.Stem == "time bucket" }

// SpeaksOfAssigning reports whether a text names an assignment, or describes one as "Give each crew one site" does.
func (l Label) SpeaksOfAssigning() bool { return l.Hints(Assigning) || l.Says(each) && l.Says(one) }

// WithoutNumbers returns the words of a label that have letters, which "Rates 2025" and "Rates 2026" share.
func (l Label) WithoutNumbers() string {
	numeric := func(word string) bool { return !strings.ContainsFunc(word, unicode.IsLetter) }
	return strings.Join(slices.DeleteFunc(strings.Fields(l.Stem), numeric), " ")
}

// IsAll reports whether a name stands for every product or carrier.
func IsAll(name string) bool { return slices.Contains([]string{"", "-", "*", "all", "any"}, Key(name)) }

// IsSense reports whether a setting's name is one such as "Objective", whose value may be "max".
func IsSense(name string) bool {
	names := []string{"objective", "sense", "goal", "direction", "type", "problem type", "optimize", "optimise"}
	return slices.Contains(names, Key(strings.Trim(name, " :")))
}

// BoundOfLetter reads the l, m and u that papers put over the values of a triangular number.
func BoundOfLetter(text string) Bound {
	switch Key(text) {
	case "l":
		return Low
	case "m":
		return Likely
	case "u", "h":
		return High
	}
	return Whole
}

var (
	year = regexp.MustCompile(`(^|\D)20[1-4]\d($|\D)`)
)

// HasYear reports whether a heading has the number of a year in it.
func HasYear(heading string) bool { return year.MatchString(heading) }

// Flag reads a word such as yes or false.
func Flag(text string) (on, ok bool) {
	on = slices.Contains(yes, plainLetters(Key(text)))
	return on, on || slices.Contains(no, plainLetters(Key(text)))
}
