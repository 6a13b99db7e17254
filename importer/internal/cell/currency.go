package cell

import (
	"cmp"
	"strings"
	"unicode"
)

// currencyCodes are the currencies that may stand beside a number, beside the signs. Longer spellings come first.
var currencyCodes = []string{
	"US$", "R$", "C$", "A$", "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "RMB", "INR", "CAD", "AUD", "SEK", "NOK", "DKK", "PLN", "CZK", "BRL",
	"MXN", "IDR", "RUB", "ZAR", "HUF", "RON", "TRY", "NZD", "SGD", "HKD", "AED", "SAR", "THB", "KRW", "VND",
	"Rp.", "Rp", "Rs.", "Rs", "kr.", "kr", "zł", "Kč", "Ft", "руб.", "руб", "р.", "元", "円",
}

// isoCodes gives the code of each spelling that stands for one currency.
var isoCodes = map[string]string{
	"€": "EUR", "EURO": "EUR", "£": "GBP", "US$": "USD", "R$": "BRL", "C$": "CAD", "A$": "AUD", "RMB": "CNY", "元": "CNY", "円": "JPY", "₹": "INR", "RP": "IDR",
	"ZŁ": "PLN", "KČ": "CZK", "FT": "HUF", "РУБ": "RUB", "Р": "RUB", "₽": "RUB", "₺": "TRY", "₩": "KRW", "฿": "THB", "₫": "VND", "FR": "CHF", "SFR": "CHF", "￥": "¥",
}

// sharedSigns lists the currencies that each ambiguous sign may stand for.
var sharedSigns = map[string]string{"$": "USD CAD AUD MXN NZD SGD HKD ARS CLP COP", "¥": "JPY CNY", "KR": "SEK NOK DKK ISK", "RS": "INR PKR LKR"}

func isCurrency(r rune) bool { return unicode.Is(unicode.Sc, r) }

// cutCurrency takes a currency off either end of a text.
func cutCurrency(text string) (rest, currency string) {
	text = strings.TrimSpace(text)
	if text == "" || isDigit(text[0]) && isDigit(text[len(text)-1]) {
		return text, ""
	}
	before, after := !isDigit(text[0]), !isDigit(text[len(text)-1])
	for _, code := range currencyCodes {
		if n := len(code); before && len(text) > n && strings.EqualFold(text[:n], code) {
			return strings.TrimSpace(text[n:]), code
		} else if after && len(text) > n && strings.EqualFold(text[len(text)-n:], code) {
			return strings.TrimSpace(text[:len(text)-n]), code
		}
	}
	rest = strings.TrimFunc(text, isCurrency)
	if len(rest) < len(text) {
		currency = firstSign(text)
	}
	return strings.TrimSpace(rest), currency
}

func firstSign(text string) string {
	for _, r := range text {
		if isCurrency(r) {
			return string(r)
		}
	}
	return ""
}

func stripCurrency(text string) string {
	rest, _ := cutCurrency(text)
	return rest
}

// withoutCurrency is stripCurrency, and remembers the currency.
func (p *Parser) withoutCurrency(text string) string {
	rest, currency := cutCurrency(text)
	p.currency = cmp.Or(p.currency, currency)
	return rest
}

// Currency returns the currency of the last cell that was read, in its standard spelling.
func (p *Parser) Currency() string { return StandardCurrency(p.currency) }

// StandardCurrency returns a currency's ISO code, or else its sign in capitals.
func StandardCurrency(spelling string) string {
	spelling = strings.ToUpper(strings.TrimSuffix(strings.TrimSpace(spelling), "."))
	return cmp.Or(isoCodes[spelling], spelling)
}

// SameCurrency reports whether two standard spellings may mean one currency, as $ and CAD may.
func SameCurrency(a, b string) bool {
	return a == b || len(b) == 3 && strings.Contains(sharedSigns[a], b) || len(a) == 3 && strings.Contains(sharedSigns[b], a)
}

// MoneyFormat returns a number format that shows the currency sign in text, if it has one.
func MoneyFormat(text string) string {
	sign := firstSign(text)
	if sign == "" {
		return ""
	}
	if before, _, _ := strings.Cut(text, sign); strings.ContainsAny(before, "0123456789") {
		return `#,##0.00 "` + sign + `"`
	}
	return `"` + sign + `"#,##0.00`
}
