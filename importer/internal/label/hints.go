package label

import (
	"strings"
	"sync"
)

// Hint is a set of kinds of words that tell something only beside another word, or where the layout bears it out.
type Hint uint64

// The hints.
const (
	// Produced and Consumed stand for supply and demand in a table that has no better labels.
	Produced Hint = 1 << iota
	Consumed
	// Amount makes "Max" a limit on what a lane carries, and not a rate.
	Amount
	Per
	Limit
	Bounding
	// Extra is a charge on top of a rate, and Dual a figure of the simplex method.
	Extra
	Dual
	// Condition heads a column of words that may change what a lane's rate means.
	Condition
	Continued
	Optimistic
	Pessimistic

	// Handling, Making, Variable, Shortage, Penalty, Surplus and Cover say which of a place's costs is meant.
	Handling
	Making
	Variable
	Shortage
	Penalty
	Surplus
	Cover
	Throughput
	Latitude
	Longitude
	Truck
	Size
	// Goods is a unit of quantity other than the truckload.
	Goods
	Miles
	Kilometres
	// Money is a currency, and Thousands and Millions a scale.
	Money
	Thousands
	Millions

	// Product, Carrier, Period, Date and Kind head columns that tell rows apart.
	Product
	Carrier
	Period
	Date
	Kind
	// Code follows what is numbered, as in "Order no".
	Code
	Order
	Month
	// Hub is a kind of place that passes goods on, and Depot one that may.
	Hub
	Depot
	// Leg names one stage of a network.
	Leg

	// Discount and Yield name what cannot be modelled.
	Discount
	Yield
	Assigning
	Outdated
	// Restriction and Negation mark a note that may state a constraint.
	Restriction
	Negation
)

var hintWords = []struct {
	hint  Hint
	words string
}{
	{Produced, `production produktion produccion produksi producao produzione productie ai si`},
	{Consumed, `sales forecast consumption bj dj`},
	{Amount, `qty quantity quantities amount amounts volume units tons tonnes pallets loads flow cantidad quantidade quantite quantita menge mindestmenge hochstmenge
		maximalmenge hoeveelheid ilosc miktar kuantitas объем количество 量 数量 수량`},
	{Per, `per por par pro je за 每`},
	{Limit, `limit limits limite grenze`},
	{Bounding, `lb ub lower upper untergrenze obergrenze 下限 上限`},
	{Extra, `surcharge surcharges toll tolls duty duties tax taxes zuschlag maut zoll recargo peaje peage`},
	{Dual, `reduced opportunity shadow reducido reducidos reduits reduzierte`},
	{Condition, `active open enabled allowed blocked closed status currency ccy uom valid aktiv activo actif wahrung moneda devise`},
	{Continued, `continued cont contd page fortsetzung suite continuacion`},
	{Optimistic, `optimistic optimista optimiste optimistisch`},
	{Pessimistic, `pessimistic pesimista pessimiste pessimistisch`},

	{Handling, `handling processing picking transshipment transhipment manipulacion manejo manuseio movimentacao manutention umschlag movimentazione overslag
		przeladunku obslugi manipulace ellecleme hantering penanganan обработки обработка перевалки 装卸 处理 中转 荷役 取扱 하역 취급`},
	{Making, `production prod manufacturing making produccion fabricacion producao fabricacao fabrication produktion herstell herstellung fertigung produzione productie
		produkcji vyrobni vyroby uretim produksi производства производство 生产 制造 生産 製造 생산`},
	{Variable, `variable var variables variabel variabele variavel variabile variabili zmienny zmienne degisken переменные 可变 变动 変動 변동`},
	{Shortage, `shortage shortages shortfall stockout unmet unserved underage lost backorder faltante faltantes escasez deficit falta penurie rupture fehlmenge fehlmengen
		carenza mancanza tekort niedoboru nedostatku eksiklik brist kekurangan дефицита дефицит недопоставки 缺货 短缺 欠品 不足 품절 부족`},
	{Penalty, `penalty penalties penalizacion penalidad penalidade multa penalite straf strafe penale boete kara ceza denda penalti штраф 惩罚 罚金 ペナルティ`},
	{Surplus, `surplus overage overstock excess leftover disposal excedente excedentes sobrante exceso excesso excedent uberschuss ubermenge ubermengen eccedenza overschot
		nadwyzki prebytku fazlalik overskott kelebihan излишка излишков избытка 过剩 剩余 余剰 過剰 잉여`},
	{Cover, `cover covering cobertura couverture deckung eindeckung ersatz copertura dekking pokrycia telafi pengganti покрытия 补货 补购 補填 調達 대체`},
	{Throughput, `throughput thruput durchsatz umschlagsleistung umschlagmenge debit caudal vazao portata doorvoer doorzet przepustowosc propustnost genomstromning
		пропускная грузооборот 吞吐量 中转量 処理量 取扱量 처리량`},
	{Latitude, `latitude lat latitud breitengrad latitudine breedtegraad enlem lintang широта 纬度 緯度 위도`},
	{Longitude, `longitude lon lng long longitud langengrad longitudine lengtegraad boylam bujur долгота 经度 経度 경도`},
	{Truck, `truck trucks truckload truckloads lorry lorries vehicle vehicles ftl container trailer trip trips camion camiones camions vehiculo vehicule viaje caminhao veiculo lkw
		fahrzeug fahrt veicolo vrachtwagen ciezarowke ciezarowki kamion kamyon lastbil truk kendaraan грузовик грузовика машину машины рейс 卡车 车辆 整车 车 トラック 車両 트럭`},
	{Size, `size payload nutzlast ladung utile tamano taille ladownosc muatan грузоподъемность вместимость 载重 積載量 적재량`},
	{Goods, `t ton tons tonne tonnes tonnen toneladas kg lbs litres liters m3 pcs pieces cases boxes pallet pallets paletten units unidades unites stuck т 吨`},
	{Miles, `mile miles mileage mi`},
	{Kilometres, `km kms kilometre kilometres kilometer kilometers kilometro tkm км 公里`},
	{Money, `usd eur euro euros gbp chf cad aud nzd mxn brl inr rs idr rp rm myr pln zl czk sek nok dkk rub cny rmb jpy krw zar dollar dollars pesos reais rupiah руб 元 円 원`},
	{Thousands, `thousand thousands 000 000s kunits ktons kt tsd tausend teur keur kusd milliers mil migliaia ribu tys тыс 千 千円 千元`},
	{Millions, `million millions mio mn millionen millones milhoes milioni juta mln млн 百万`},

	{Product, `product products sku skus item items article articles commodity commodities material goods producto productos articulo produto produtos produit produits
		produkt produkte artikel prodotto articolo towar vyrobek urun produk barang продукт продукция товар 产品 商品 货物 製品 品目 제품 품목`},
	{Carrier, `carrier carriers mode modes haulier hauler forwarder transporter transportista transportadora modo transporteur spediteur spedition frachtfuhrer verkehrstrager
		verkehrsmittel transportmittel transportart vettore trasportatore vervoerder przewoznik dopravce tasiyici transportor moda ekspedisi перевозчик транспорт
		承运商 承运人 方式 運送会社 手段 운송사`},
	{Period, `week weeks wk month months period periods quarter year day q1 q2 q3 q4 semana mes periodo trimestre ano dia semaine mois periode annee jour woche kw monat quartal jahr tag
		settimana mese anno maand jaar tydzien miesiac okres tyden mesic hafta donem vecka manad minggu bulan tahun неделя месяц период квартал год 周 月份 时期 季度 週 期間 주차 기간`},
	{Date, `date due fecha datum tanggal tarih дата 日期 日付`},
	{Kind, `type kind role category class echelon tier tipo typ art rolle soort jenis tur тип 类型 種類 유형`},
	{Code, `id code no nr number zip postcode plz cep ref reference line numero nummer`},
	{Order, `order pedido commande auftrag`},
	{Month, `jan january feb february mar march apr april may jun june jul july aug august sep sept september oct october nov november dec december
		enero febrero marzo abril mayo janvier fevrier mars avril januar februar marz mai mon tue wed thu fri monday tuesday wednesday thursday friday`},
	{Hub, `hub hubs transshipment transhipment transit crossdock crossdocking dock intermediate junction transbordo intermedio transbordement plateforme umschlag umschlagpunkt
		umschlagplatz umladung trasbordo overslag przeladunkowy aktarma хаб транзит перевалка 中转 枢纽 中継 ハブ 허브`},
	{Depot, `warehouse depot dc almacen bodega armazem entrepot lager magazzino magazijn magazyn sklad depo gudang склад 仓库 倉庫 창고`},

	{Leg, `inbound outbound leg stage primary secondary trunk vorlauf nachlauf stufe etapa etape amont aval tahap`},

	{Discount, `discount discounts rebate break breaks breakpoint descuento desconto remise rabais rabatt mengenrabatt staffel sconto korting rabat indirim diskon скидка 折扣 割引 할인`},
	{Yield, `yield yields shrinkage recovery conversion rendimiento rendimento merma rendement ausbeute schwund resa wydajnosc verim rendemen выход 产出率 收率 歩留 수율`},
	{Assigning, `assign assigns assigned assigning unassigned assignment assignments hungarian asignacion asignar atribuicao designacao affectation zuordnung zuordnungsproblem assegnazione
		toewijzing przydzial atama penugasan назначения назначениях назначение 指派 割当 할당`},
	{Outdated, `old superseded obsolete outdated expired previous alt veraltet antiguo antigua obsoleto ancien anciens antigo vecchio lama старый 旧`},
	{Restriction, `cannot must closed only blocked banned forbidden unavailable prohibited most least exceed exceeds more fewer limited max maximum min minimum budget
		cerrado cerrada debe solo prohibido ferme fermee doit interdit gesperrt geschlossen muss darf nur hochstens mindestens нельзя закрыт`},
	{Negation, `no not never nicht kein keine pas nao tidak не`},
}

var hintDictionary = sync.OnceValue(func() map[string]Hint {
	known := map[string]Hint{}
	for _, entry := range hintWords {
		for word := range strings.FieldsSeq(entry.words) {
			known[plainLetters(word)] |= entry.hint
		}
	}
	return known
})

// hintOf also knows a numbered period, such as week1, and the first part of a German compound, such as Produktionskosten.
func hintOf(word string) Hint {
	known := hintDictionary()
	if hint, ok := known[word]; ok {
		return hint
	}
	if letters := strings.TrimRight(word, "0123456789"); letters != word {
		return known[letters] & (Period | Month)
	}
	for _, ending := range endings {
		if head, ok := strings.CutSuffix(word, ending); ok {
			return known[head] | known[strings.TrimSuffix(head, "s")]
		}
	}
	return 0
}

// Hints reports whether the label has a word of any of the kinds.
func (l Label) Hints(h Hint) bool { return l.hints&h != 0 }

// Heads reports whether the label has such a word and none that is unknown: "Product name" heads products, and "Acme Products" does not.
func (l Label) Heads(h Hint) bool { return l.Hints(h) && !l.strange }
