package label

import (
	"regexp"
	"slices"
	"strings"
)

// This file holds the words of stock and of lead times, which count only in a plan over several periods.

// Percentage heads a share of something else.
var Percentage = topic(`percent percentage pct prozent porcentaje pourcentage`)

// StockWord is what a heading says of the goods that a place keeps.
type StockWord uint8

// The things that it may say.
const (
	NoStock StockWord = iota
	// BareStock is a heading such as "Inventory" or "On hand", which does not say when.
	BareStock
	HoldingCost
	OpeningStock
	ClosingStock
	MinStock
	MaxStock
)

var (
	stock = topic(`stock stocks inventory inventories inv onhand inventario inventarios existencias estoque estoques bestand lagerbestand vorrat scorta scorte giacenza voorraad
		zapas zapasy zasoba zasoby stok envanter persediaan запас запаса запасы запасов остаток 库存 庫存 在庫 재고`)
	storing = topic(`holding storage storing carrying warehousing almacenamiento almacenaje stockage possession armazenagem armazenamento estocagem lagerung lagerhaltung
		stoccaggio mantenimento opslag magazynowania skladovani depolama bulundurma tutma lagring penyimpanan simpan хранения хранение 仓储 储存 存储 持有 保管 보관`)
	opening = topic(`opening open initial init beginning begin starting start current existing inicial iniziale debut ouverture anfang poczatkowy pocatecni baslangic başlangıç
		ingaende awal начальный начальные 期初 初始 初期 期首 기초 초기`)
	closing = topic(`closing close ending end final terminal finale cloture fin ende eind koncowy konecny kapanis kapanış utgaende akhir конечный конечные 期末 기말`)
	safety  = topic(`safety buffer seguridad seguranca securite sicurezza bezpieczenstwa pojistna emniyet guvenlik pengaman страховой 安全 안전`)
	// besideStock may stand with a bare word for stock.
	besideStock = topic(`level levels position available balance`)
	fee         = topic(`fee fees`)
	room        = topic(`space room`)

	// StockCover heads a stock that is counted in the time for which it lasts.
	StockCover = topic(`cover coverage days weeks months dias semanas meses jours semaines tage tagen wochen monate`)
	// Backorder heads the cost of demand that is met late.
	Backorder = topic(`backorder backorders backordering backlog`)
	// Cumulative heads a running total.
	Cumulative = topic(`cumulative cumulated cumul cum ytd kumuliert kumulierter kumulierte acumulado acumulada cumule cumulee cumulatief cumulativo cumulativa`)

	stockCompounds = map[string]StockWord{
		"lagerkosten": HoldingCost, "lagerhaltungskosten": HoldingCost, "lagerkostensatz": HoldingCost, "bestandskosten": HoldingCost, "voorraadkosten": HoldingCost,
		"opslagkosten": HoldingCost, "lagerkostnad": HoldingCost, "保管費": HoldingCost, "仓储费": HoldingCost, "보관비": HoldingCost,
		"anfangsbestand": OpeningStock, "anfangslagerbestand": OpeningStock, "startbestand": OpeningStock, "beginvoorraad": OpeningStock, "startlager": OpeningStock,
		"endbestand": ClosingStock, "schlussbestand": ClosingStock, "endlagerbestand": ClosingStock, "eindvoorraad": ClosingStock, "slutlager": ClosingStock,
		"mindestbestand": MinStock, "sicherheitsbestand": MinStock, "minimumvoorraad": MinStock, "veiligheidsvoorraad": MinStock, "sakerhetslager": MinStock,
		"hochstbestand": MaxStock, "maximalbestand": MaxStock, "lagerkapazitat": MaxStock, "maximumvoorraad": MaxStock, "opslagcapaciteit": MaxStock, "lagerkapacitet": MaxStock,
	}

	leadTime = topic(`lead leadtime lt lieferzeit vorlaufzeit laufzeit plazo prazo delai consegna levertijd doorlooptijd dostawy teslim ledtid срок 提前期 交货期 リードタイム 리드타임`)
	duration = topic(`time times duration delay lag tiempo tempo temps duree zeit dauer fahrzeit transportzeit transportdauer transitzeit tijd czas waktu время`)
	delivery = topic(`entrega livraison`)

	// Season heads periods that have names of their own.
	Season = topic(`season seasons saison temporada estacion stagione seizoen musim сезон 季节`)
	// Seasons holds their own names.
	Seasons = topic(`spring summer autumn fall winter fruhling fruhjahr sommer herbst printemps ete automne hiver primavera verano otono invierno verao outono inverno`)
	// History titles what has happened already.
	History   = topic(`history historical historic historie historico historique`)
	annual    = topic(`annual yearly year anual annuel annuelle jahr jahresbedarf`)
	unnamed   = regexp.MustCompile(`^(sheet|tabelle|hoja|feuil|planilha|foglio|blad|arkusz|sayfa|лист|data) ?\d*$`)
	afterTime = topic(`starting start beginning commencing ending end ended index name label bucket planning plan fiscal calendar iso`)
)

// mentions is [Label.Says] for a topic with words of scripts that have no spaces, which are cut apart unless they are known.
func (l Label) mentions(t Topic) bool {
	if l.Says(t) {
		return true
	}
	if isASCII(l.Stem) {
		return false
	}
	joined := strings.ReplaceAll(l.Stem, " ", "")
	return slices.ContainsFunc(t, func(word string) bool { return isIdeograph([]rune(word)[0]) && strings.Contains(joined, word) })
}

// Stock returns what a heading says of the goods that a place keeps.
func (l Label) Stock() StockWord {
	isRequiredStock := l.mentions(stock) && (l.mentions(closing) || l.mentions(safety))
	if l.Has(Demand) && !isRequiredStock {
		return NoStock
	}
	if l.Has(Profit|Price|Lane) || l.Hints(Shortage|Surplus|Penalty|Handling|Making|Dual|Throughput) {
		return NoStock
	}
	if word := l.stockCompound(); word != NoStock {
		return word
	}
	ofStock := l.mentions(stock)
	if !ofStock && !l.mentions(storing) || l.Says(Worth) || l.Says(OwnSupply) {
		return NoStock
	}
	if l.Has(Cost) || l.Hints(Money) || l.Says(fee) || l.Stem == "holding" {
		if l.Has(Total|Fixed) && !l.mentions(opening) {
			return NoStock // a result, or a rent
		}
		return HoldingCost
	}
	return l.amountOfStock(ofStock)
}

func (l Label) stockCompound() StockWord {
	if !isASCII(l.Stem) {
		joined := strings.ReplaceAll(l.Stem, " ", "")
		for compound, word := range stockCompounds {
			if !isASCII(compound) && strings.Contains(joined, compound) {
				return word
			}
		}
	}
	for word := range strings.FieldsSeq(l.Stem) {
		if found := stockCompounds[word]; found != NoStock {
			return found
		}
	}
	return NoStock
}

func (l Label) amountOfStock(ofStock bool) StockWord {
	switch {
	case l.Hints(Code) || l.Has(Measure):
		return NoStock // "Stock code", and "Safety stock days"
	case ofStock && l.mentions(opening):
		return OpeningStock
	case ofStock && l.mentions(closing) && !l.Has(maximum):
		return ClosingStock
	case l.mentions(closing) && !l.Has(maximum):
		return NoStock
	case l.mentions(safety), l.Extreme() && l.Bound() == Low:
		return MinStock
	case l.Has(Capacity|maximum) || l.Hints(Limit) || l.Says(room):
		return MaxStock
	case ofStock && (l.Only(Supply|bounds) || l.Says(besideStock)) && !l.Hints(Period) && !l.Says(Yearly):
		return BareStock
	}
	return NoStock
}

// IsAboutStock reports whether a title is one such as Inventory or Storage, under which "Max" and "Capacity" are those of stock.
func (l Label) IsAboutStock() bool {
	return !strings.Contains(l.Stem, " ") && (l.Says(stock) || l.Says(storing))
}

// NamesLeadTime reports whether a heading names the time after which goods arrive. Any other time does only if it counts periods.
func (l Label) NamesLeadTime() bool {
	if l.Has(Cost|Profit|Price|Supply|Demand|deviation) || l.Sense != Unstated || l.Extreme() {
		return false
	}
	if l.mentions(leadTime) || l.Says(duration) && l.Says(delivery) {
		return true
	}
	countsPeriods := slices.ContainsFunc(TimeWords(l.Stem), func(w TimeWord) bool { return w.Span != "" && w.Span != "day" })
	isOfOnePeriod := strings.ContainsAny(l.Stem, "0123456789")
	return countsPeriods && (l.Says(Transit) || l.Says(duration) && !isOfOnePeriod)
}

// NamesStartOrEnd reports whether a heading is one such as Initial or "Closing balance", and no more.
func (l Label) NamesStartOrEnd() bool {
	word, rest, _ := strings.Cut(l.Stem, " ")
	if word == "open" || rest != "" && !slices.Contains(besideStock, rest) {
		return false
	}
	return slices.Contains(opening, word) || slices.Contains(closing, word)
}

// IsOfWholeYear reports whether a heading is that of a sum over the periods beside it.
func (l Label) IsOfWholeYear() bool { return l.Has(Total) || l.Says(annual) }

// IsUnnamedSheet reports whether a sheet still has the name that its program gave it.
func IsUnnamedSheet(name string) bool { return unnamed.MatchString(Key(name)) }

// HeadsPeriods reports whether a heading is one such as "Week starting", "Planning month" or Dönem.
func HeadsPeriods(heading string) (found bool) {
	const longest = 30
	if len(heading) > longest {
		return false
	}
	for _, w := range TimeWords(heading) {
		switch {
		case w.Span != "" && len(w.Text) > 2:
			found = true
		case !slices.Contains(afterTime, w.Text):
			return false
		}
	}
	return found && !strings.HasSuffix(strings.ToLower(heading), "s")
}
