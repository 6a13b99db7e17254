package label

import (
	"slices"
	"strings"
)

// OrderField is what a column of a list of orders holds.
type OrderField uint8

// The fields.
const (
	OtherField OrderField = iota
	// OrderNumber numbers the orders, and DocumentNumber the deliveries or the invoices.
	OrderNumber
	DocumentNumber
	// ShipDate is when the goods move, and OrderDate any other date.
	ShipDate
	OrderDate
	OrderPeriod
	// ShipTo, Customer and Whereabouts may each name the place that a line goes to. They are tried in this order.
	ShipTo
	Customer
	Whereabouts
	ShipFrom
	// OrderedProduct names the goods, and Item may do so or number the lines.
	OrderedProduct
	Item
	OrderedQuantity
	OrderedWeight
	OrderStatus
	CancelFlag
)

var (
	orderWords    = topic(`order orders so pedido commande auftrag bestellung ordine заказ заказа`)
	orderNumbers  = topic(`orderid orderno ordernumber auftragsnummer auftragsnr bestellnummer bestellnr ordernr ordernummer vbeln`)
	documents     = topic(`document doc delivery shipment consignment invoice beleg lieferschein lieferung sendung rechnung facture factura albaran`)
	documentCodes = topic(`invoiceno belegnummer lieferscheinnummer lieferscheinnr sendungsnummer rechnungsnummer`)
	numbering     = topic(`id no nr num number ref reference code key numero nummer n sales customer de du номер`)
	moving        = topic(`delivery ship shipping shipped shipment dispatch despatch due requested required promised lieferdatum liefertermin livraison entrega versanddatum`)
	customers     = topic(`account debtor debitor buyer kundennummer kundennr kundenname customerid customername klant`)
	receivers     = topic(`shipto consignee warenempfanger empfanger destinataire destinatario`)
	billing       = topic(`bill billing billto payer invoice`)
	whereabouts   = topic(`city town state region zone country province postcode postal zip plz ort stadt ville ciudad location site port`)
	describing    = topic(`type segment group class category priority email phone password street mode method po`)
	productCodes  = topic(`stockcode productcode productid productname artikelnummer artikelnr materialnummer`)
	counting      = topic(`quantityordered bestellmenge auftragsmenge liefermenge`)
	statuses      = topic(`status statut estado auftragsstatus`)
	cancelled     = topic(`cancelled canceled cancel cancellation void voided deleted rejected storniert storno annule annulee cancelado cancelada anulado annullato geannuleerd отменен`)
	wholeLine     = topic(`gross net total line shipment order brutto netto bruttogewicht nettogewicht gesamtgewicht brut`)
	gross         = topic(`gross brutto bruttogewicht brut bruto chargeable`)
	apiece        = topic(`unit each piece per stuckgewicht unitaire unitario`)
	history       = topic(`sales orderlines orderlist orderhistory auftrage bestellungen`)
	past          = topic(`actual actuals current baseline today`)
)

// OrderFieldIn returns what a heading says that a column of a list of orders holds.
func OrderFieldIn(heading string) OrderField {
	l := Parse(heading)
	switch {
	case l.Hints(Date) || strings.HasSuffix(l.Stem, "datum") || strings.HasSuffix(l.Stem, "date") || l.Stem == "liefertermin":
		if l.Says(moving) {
			return ShipDate
		}
		return OrderDate
	case l.Says(statuses):
		return OrderStatus
	case l.Says(cancelled) && !l.Hints(Amount):
		return CancelFlag
	case l.Has(Objective|Price) || l.Hints(Money) || l.Says(Worth):
		return OtherField
	case l.Says(orderNumbers), l.numbers(orderWords) && !l.Says(Orders):
		return OrderNumber
	case l.Says(documentCodes), l.numbers(documents):
		return DocumentNumber
	case l.NamesWeight() && !l.NamesShipmentSize():
		return OrderedWeight
	case l.namesOrderedQuantity():
		return OrderedQuantity
	case l.Says(describing):
		return OtherField
	case l.Heads(Period) && !l.Hints(Per) && !strings.ContainsAny(heading, "0123456789/"):
		return OrderPeriod
	}
	return l.keyOfOrders()
}

// numbers reports whether a heading is one of some words, with nothing beside it but words such as "no".
func (l Label) numbers(things Topic) bool {
	for word := range strings.FieldsSeq(l.Stem) {
		if !slices.Contains(things, word) && !slices.Contains(numbering, word) {
			return false
		}
	}
	return l.Says(things) && !strings.HasPrefix(l.Stem, "no ") && !strings.Contains(l.Stem, "customer id")
}

func (l Label) namesOrderedQuantity() bool {
	if l.Hints(Per) || l.Hints(Code) && !l.Hints(Amount) || l.NamesUnits() && !l.Hints(Amount) {
		return false
	}
	return l.Hints(Amount) || l.Says(counting) || l.Heads(Goods) && !l.Has(AnyPlace) || l.Is(Demand) && l.Only(Demand)
}

func (l Label) keyOfOrders() OrderField {
	switch {
	case l.Says(billing):
		return OtherField
	case l.Has(From|Origin) || l.Hints(Depot):
		return ShipFrom
	case l.Says(receivers), l.Has(To) && !strings.Contains(l.Stem, "sold"):
		return ShipTo
	case l.Says(whereabouts):
		return Whereabouts
	case l.Has(Target|To) || l.Says(customers):
		return Customer
	case l.Hints(Product) && strings.Contains(l.Stem, "item"):
		return Item
	case l.Heads(Product), l.Says(productCodes), l.Stem == "stock code":
		return OrderedProduct
	}
	return OtherField
}

// TitlesOrders reports whether a title, or the name of a sheet or a file, says that it holds orders or demands.
func (l Label) TitlesOrders() bool {
	return (l.Has(Demand) || l.Says(history)) && !l.Has(Buy|Supply) && !l.Says(past)
}

// SaysCancelled reports whether a status says that an order is not to be delivered. A closed one has been.
func (l Label) SaysCancelled() bool { return l.Says(cancelled) && !l.Hints(Negation) }

// WeighsWholeLine reports whether the heading of a weight says that it is a whole line's.
func (l Label) WeighsWholeLine() bool { return l.Says(wholeLine) && !l.WeighsOnePiece() }

// WeighsOnePiece reports whether the heading of a weight says that it is one piece's.
func (l Label) WeighsOnePiece() bool { return l.Says(apiece) || l.Hints(Per) }

// IsGross reports whether a weight is the one that freight is paid on.
func (l Label) IsGross() bool { return l.Says(gross) }
