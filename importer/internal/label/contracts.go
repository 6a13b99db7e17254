package label

import (
	"slices"
	"strings"
)

// This file holds the words of limits, discounts, fleets and minimums if used.

var (
	sharing = topic(`share shares percent percentage pct quota anteil marktanteil cuota participacion porcentaje participacao part pourcentage percentuale aandeel udzial podil
		pay pangsa доля 份额 占比 比例 シェア 比率 비율 점유율`)
	leastShare = topic(`mindestanteil minimalanteil`)
	mostShare  = topic(`hochstanteil maximalanteil`)
	// committing heads a quantity that is promised to a carrier.
	committing = topic(`commitment committed guaranteed guarantee mqc mindestabnahme garantiemenge compromiso engagement`)
	// starting heads the quantity at which a tier starts, and ending the one at which it ends.
	starting = topic(`from above over threshold break breakpoint ab uber schwelle staffel staffelmenge desde partir umbral acima seuil oltre soglia vanaf drempel od prog mulai
		от свыше порог 起 起点 门槛 以上 이상`)
	ending     = topic(`to until upto bis hasta ate jusqu fino tot до 以下 이하`)
	discounted = topic(`discount discounts rebate rebates descuento desconto remise rabais ristourne rabatt mengenrabatt nachlass sconto korting rabat sleva indirim diskon скидка 折扣 割引 割引率 할인 할인율`)
	onHand     = topic(`available availability verfugbar verfugbare disponible disponibles disponiveis disponivel disponibili beschikbaar beschikbare dostepne tersedia
		доступно доступные 可用 利用可能 가용`)
	fleet   = topic(`fleet fuhrpark flotte flota frota flotta wagenpark armada автопарк 车队 可用车辆 可用车辆数 可用卡车 保有台数`)
	lorries = topic(`lkws fahrzeuge vehiculos vehicules caminhoes veiculos veicoli vrachtwagens pojazdy trailers грузовики грузовиков машин`)
	ifUsed  = topic(`used lot lots batch genutzt benutzt nutzung los losgrosse lote usa usado usada utilise utilisee lotto usato gebruikt partia партия 批量 ロット 로트`)
	// leastLot is a minimum if used in one word.
	leastLot = topic(`moq mindestlos mindestlosgrosse mindestpartie 最小批量 最小ロット`)
	// contracting heads the names of limits and discounts, or titles their table.
	contracting = topic(`limit limits constraint constraints restriction restrictions rule rules contract contracts agreement tender grenze grenzen beschrankung beschrankungen
		restriktionen vertrag vertrage limite limites restriccion restricciones contrato contratos restricoes contrainte contraintes contrat contrats limiti vincoli contratto
		limieten ograniczenia batas ограничение ограничения лимит лимиты договор 限制 约束 合同 制約 契約 제약 계약`)
	// marginal says of a tier that it applies only to the units above it.
	marginal = topic(`incremental marginal marginale progressive progresivo graduated excess additional extra inkrementell angestossen zusatzliche excedente tranche 累进`)
	allUnits = topic(`all whole entire total retroactive retrospective alle gesamt durchgerechnet ruckwirkend todo todas tout toutes retroactif retroactivo все`)
	tiers    = topic(`tier tiers level step stufe nivel tramo palier livello уровень`)
)

// NamesShare reports whether a heading is one such as "Max share" or "Min %", and which end it gives.
func NamesShare(heading string) (Bound, bool) {
	l := Parse(heading)
	switch {
	case l.Says(leastShare):
		return Low, true
	case l.Says(mostShare):
		return High, true
	case !l.Extreme() || l.Has(Objective|Price) || l.Hints(Discount):
		return Whole, false
	}
	isBare := strings.Contains(heading, "%") && (l.Only(bounds) || l.Only(bounds|Demand|Total))
	return l.Bound(), l.Bound() != Whole && (l.Says(sharing) || isBare)
}

// NamesLimit reports whether a heading is one such as "Max", "Capacity (t)" or "Min quantity", and which end it gives.
func NamesLimit(heading string) (Bound, bool) {
	l := Parse(heading)
	switch {
	case l.Has(Objective|Price|Demand|Fixed|Leftover) || l.NamesPayload() || l.Hints(Money):
		return Whole, false
	case l.Says(committing):
		return Low, true
	case l.Has(Capacity):
		if l.Has(minimum) {
			return Low, true
		}
		return High, l.Bound() == Whole || l.Has(maximum)
	case l.Says(Weight) || l.Has(Supply|AnyPlace):
		return Whole, false
	case l.Extreme() || l.IsLimit() || l.IsBound() && l.BoundsQuantity():
		return l.Bound(), (l.Plain || l.Heads(Amount|Goods)) && (l.Bound() == Low || l.Bound() == High)
	}
	return High, l.Only(0) && l.Hints(Limit)
}

// NamesDiscount reports whether a heading is one such as "Discount", "Rebate %" or "Volume discount".
func (l Label) NamesDiscount() bool {
	return l.Says(discounted) && !l.Says(starting) && !l.Hints(Kind|Code) && !l.Says(tiers) && !l.Says(Naming)
}

// StartsTier reports whether a heading beside discounts is one such as "From quantity", "Threshold" or "Min volume".
func (l Label) StartsTier() bool {
	if l.Has(Objective | Price | Origin | Place) {
		return false
	}
	return l.Says(starting) || l.Has(minimum) || l.Only(0) && l.Hints(Amount|Goods) && !l.Says(ending)
}

// EndsTier reports whether a heading beside discounts is one such as "To quantity" or "Max volume".
func (l Label) EndsTier() bool {
	return !l.Has(Objective|Price|Target|Place) && (l.Says(ending) || l.Has(maximum))
}

// NumbersTiers reports whether a heading is one such as "Tier".
func NumbersTiers(heading string) bool { return IsOneOf(without(heading, "no", "discount"), tiers) }

// SaysMarginal reports whether a text says that a discount is only for the units above its tier.
func SaysMarginal(text string) bool {
	l := Parse(text)
	switch {
	case l.Says(marginal):
		return !l.Hints(Negation)
	case l.Says(allUnits):
		return false
	}
	phrases := []string{"units above", "volume above", "quantity above", "tonnes above", "only above", "above only", "only on", "units over", "part above"}
	return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(l.Stem, phrase) })
}

// NamesFleet reports whether a heading is one such as "Trucks available", "Max trucks" or "Fleet size".
func (l Label) NamesFleet() bool {
	if l.Has(Objective|Price|Capacity|Demand|Fixed) || l.Hints(Goods|Kind|Money) {
		return false
	}
	isTrucks := l.Hints(Truck) || l.Says(lorries)
	isCounted := l.Says(Truckloads) || l.Says(lorries) || l.Stem == "lkw"
	return l.Says(fleet) && !l.Hints(Code) || isTrucks && l.Says(onHand) || isCounted && l.Has(maximum) && !l.Hints(Size)
}

// NamesMinIfUsed reports whether a heading is one such as "Min if used" or "Minimum lot".
func (l Label) NamesMinIfUsed() bool {
	if l.Has(Objective|Price) || l.Hints(Money) {
		return false
	}
	return l.Says(leastLot) || l.Has(minimum) && l.Says(ifUsed)
}

// HeadsContractNames reports whether a heading is one such as "Name", "Limit" or "Contract no".
func HeadsContractNames(heading string) bool {
	return IsOneOf(without(heading, "no", "of", "de", "du"), slices.Concat(Naming, contracting, discounted, Topic{"id"}))
}

// TitlesLimits reports whether a title is one such as "Limits" or "Carrier contracts".
func TitlesLimits(title string) bool { return Parse(title).Says(contracting) }

// NamesMaxDistance reports whether a label is one such as "Maximum distance" or "Distancia máxima (km)".
func NamesMaxDistance(text string) bool {
	if !slices.ContainsFunc([]string{"ax", "AX", "áx", "ass", "aks", "акс", "最大"}, func(stem string) bool { return strings.Contains(text, stem) }) {
		return false // it is asked of many cells, so most must be passed quickly
	}
	l := Parse(without(text))
	return l.Has(maximum) && l.Is(Distance) && l.Only(Distance|Measure|maximum|Lane) && !l.Hints(Per|Truck)
}

// NamesFileOfContracts reports whether a file's name is one such as "limits.csv" or "Carriers 2027.xlsx".
func NamesFileOfContracts(name string) bool {
	l := Parse(name)
	return l.Says(contracting) || l.Says(discounted) || l.Says(fleet) || l.Hints(Carrier) && !l.Has(Objective)
}
