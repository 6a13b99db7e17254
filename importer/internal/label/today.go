package label

import (
	"slices"
	"strings"
)

// This file holds the words of today's shipments.

// Todays says how surely a text names what is shipped today.
type Todays uint8

// The degrees.
const (
	NotToday Todays = iota
	// OnlyShipped is a text such as "Units shipped", which may as well stand over a solver's answer.
	OnlyShipped
	// OnlyToday is one such as "Current" or "Last month", which may as well stand over rates.
	OnlyToday
	// ShippedToday is one such as "Actual shipments" or "Current volume".
	ShippedToday
)

var (
	todayWords = topic(`actual actuals current currently baseline today todays s existing historical historic history last previous prior asis ytd
		ist aktuell aktuelle aktueller heute heutige bisher bisherige letzter letztes vormonat vorjahr actuales real reales hoy historico pasado anterior atual atuais hoje
		actuel actuels actuelle actuelles reel reels reelles historique dernier attuale attuali effettive huidig huidige werkelijk obecne aktual
		факт фактические фактический текущие текущий 实际 当前 现状 実績 現状 실적 현재`)
	shippedWords = topic(`shipped geliefert versandt enviado enviados enviadas expedie expedies expediee spediti verzonden dikirim отгружено`)
	solverWords  = topic(`optimal optimum solution decision decisions variables variable result results solucion losung решение`)
	// Cancelled is what a column such as Status says of a shipment that never went. One that is closed did.
	Cancelled = topic(`cancelled canceled deleted void voided rejected reversed storniert storno cancelado cancelada anulado anulada annule annulee annullato geannuleerd отменен отменено 取消 已取消 취소`)
	paidWords = topic(`paid invoiced invoice billed spend spent bezahlt gezahlt berechnet rechnungsbetrag pagado facturado pago faturado paye payes facture pagato fatturato
		betaald dibayar оплачено 已付 实付 支払 지급`)
)

// TodayIn says whether a heading or a title names what is shipped today, and nothing else.
func TodayIn(text string) Todays {
	var today, shipped, goods bool
	for _, w := range wordsOutsideBrackets(strings.NewReplacer("s-is", "sis", "s is", "sis", "s-Is", "sis", "s Is", "sis").Replace(text)) {
		switch {
		case slices.Contains(todayWords, w):
			today = today || w != "s"
		case slices.Contains(shippedWords, w):
			shipped = true
		case slices.Contains(solverWords, w):
			return NotToday
		case namesGoods(w):
			goods = true
		case !isFillerOrTime(w):
			return NotToday
		}
	}
	switch {
	case today && (goods || shipped):
		return ShippedToday
	case today:
		return OnlyToday
	case shipped:
		return OnlyShipped
	}
	return NotToday
}

// HeadsTodaysSource reports whether a heading is one such as "Current depot" or "Served from today".
func HeadsTodaysSource(text string) bool {
	rest := without(text, todayWords...)
	return rest != "" && namesSource(rest) && rest != without(text)
}

func namesSource(text string) bool {
	rest := without(text, "served", "serving", "supplied", "sourced", "sourcing", "assigned", "assignment", "assignments", "allocation", "by", "to")
	l := Parse(rest)
	return rest == "" || l.NamesPlaces() && !l.Has(Target|To)
}

func namesGoods(word string) bool {
	return meaning(word)&Shipments != 0 || hintOf(word)&(Amount|Goods) != 0 || slices.Contains(Weight, word) || word == "volumes" || word == "mengen" || word == "tonnage"
}

func isFillerOrTime(word string) bool {
	isNumber := strings.Trim(word, "0123456789") == ""
	return isNumber || meaning(word) != 0 && meaning(word)&^(filler|Lane|From|To) == 0 || hintOf(word)&(Period|Month) != 0 || word == "network"
}

// HeadsGoods reports whether a heading names an amount of goods and nothing else, as "Quantity" and "Weight (kg)" do.
func HeadsGoods(text string) bool {
	words := wordsOutsideBrackets(text)
	isOther := func(w string) bool {
		return slices.Contains(solverWords, w) || !namesGoods(w) && !isFillerOrTime(w) && w != "gross" && w != "total"
	}
	return slices.ContainsFunc(words, namesGoods) && !slices.ContainsFunc(words, isOther) && !Parse(text).Hints(Money|Per)
}

// NamesFreightPaid reports whether a heading is one such as "Freight paid" or "Invoiced". "Rate paid" is for each unit.
func (l Label) NamesFreightPaid() bool {
	isOfUnit := l.Hints(Per) || l.Says(rates) || l.Says(Apiece)
	return l.Says(paidWords) && !isOfUnit && !l.Hints(Code|Date|Goods) && !l.Says(Weight)
}
