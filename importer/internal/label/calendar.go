package label

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// This file holds the words that periods are named with. Package period knows how they combine.

// monthWords lists the names of each month, with their usual short forms.
var monthWords = [12]string{
	`jan january enero ene janeiro janvier janv januar janner gennaio gen januari styczen sty leden ocak январь января янв січень`,
	`feb february febr febrero fevereiro fev fevrier fevr februar febbraio februari pebruari luty lut unor subat февраль февраля фев лютий`,
	`mar march marzo marco mars marz maerz mrz maart mrt maret marzec brezen mart март марта мар березень`,
	`apr april abril abr avril avr aprile kwiecien kwi duben nisan апрель апреля апр квітень`,
	`may mayo maio mai maggio mag mei maj kveten mayis mayıs май мая травень`,
	`jun june junio junho juin juni giugno giu czerwiec cze cerven haziran июнь июня июн червень`,
	`jul july julio julho juillet juil juli luglio lug lipiec lip cervenec temmuz июль июля июл липень`,
	`aug august agosto ago aout augustus augusti agustus agu sierpien sie srpen agustos август августа авг серпень`,
	`sep sept september septiembre setiembre setembro set septembre settembre wrzesien wrz zari eylul сентябрь сентября сен вересень`,
	`oct october octubre outubro out octobre oktober okt ottobre ott pazdziernik paz rijen ekim октябрь октября окт жовтень`,
	`nov november noviembre novembro novembre nopember listopad lis kasim kasım ноябрь ноября ноя листопад`,
	`dec december diciembre dic dezembro dez decembre dezember dicembre desember des grudzien gru prosinec aralik aralık декабрь декабря дек грудень`,
}

// weekdayWords lists the names of each day, from Monday on.
var weekdayWords = [7]string{
	`mon monday lunes lundi montag lunedi maandag poniedziałek pondeli pazartesi mandag senin понедельник`,
	`tue tues tuesday martes mardi dienstag martedi dinsdag wtorek utery salı tisdag selasa вторник`,
	`wed wednesday miercoles mercredi mittwoch mercoledi woensdag sroda streda carsamba onsdag rabu среда`,
	`thu thur thurs thursday jueves jeudi donnerstag giovedi donderdag czwartek ctvrtek persembe torsdag kamis четверг`,
	`fri friday viernes vendredi freitag venerdi vrijdag piatek patek cuma fredag jumat пятница`,
	`sat saturday sabado samedi samstag sabato zaterdag sobota cumartesi lordag sabtu суббота`,
	`sun sunday domingo dimanche sonntag domenica zondag niedziela nedele pazar sondag воскресенье`,
}

// The words that stand beside a period's number, and are no units of time.
var (
	shortSpans = map[string]string{
		"w": "week", "kw": "week", "cw": "week", "sem": "week", "uge": "week", "주차": "week", "周次": "week",
		"q": "quarter", "trim": "quarter", "кв": "quarter", "fy": "year", "月份": "month",
	}
	anyPeriod = topic(`period periods periodo periode perioden okres obdobi donem период 时期 期間 期间 期 기간 기 timestep bucket`)
)

// TimeWord is one word or number of a period's name. A field that does not apply is zero.
type TimeWord struct {
	Text string
	// Month and Weekday count from 1.
	Month, Weekday int
	// Span is "day", "week", "month", "quarter" or "year", and "period" for a word that does not say how long that is.
	Span string
}

var timeDictionary = sync.OnceValue(func() map[string]TimeWord {
	known := map[string]TimeWord{}
	for _, span := range []string{"day", "week", "month", "quarter", "year"} {
		for _, word := range topic(measuredWords[span].whereExpected) {
			known[word] = TimeWord{Span: span}
		}
	}
	for word, span := range shortSpans {
		known[word] = TimeWord{Span: span}
	}
	for _, word := range anyPeriod {
		known[word] = TimeWord{Span: "period"}
	}
	for i, words := range monthWords {
		for _, word := range topic(words) {
			known[word] = TimeWord{Month: i + 1}
		}
	}
	for i, words := range weekdayWords {
		for _, word := range topic(words) {
			known[word] = TimeWord{Weekday: i + 1}
		}
	}
	return known
})

// timeFiller stands in a period's name and adds nothing, as in "1st quarter", "enero de 2027" and "第1周".
var timeFiller = topic(`st nd rd th er of de del ke no nr 第 제 time`)

// TimeWords cuts a name into runs of letters and runs of digits.
func TimeWords(name string) (words []TimeWord) {
	if !isASCII(name) {
		name = strings.ReplaceAll(norm.NFKC.String(name), "第", " ")
	}
	for rest := []rune(plainLetters(name)); len(rest) > 0; {
		length := max(runLength(rest, unicode.IsDigit), runLength(rest, unicode.IsLetter))
		if text := string(rest[:length]); text != "" && !slices.Contains(timeFiller, text) {
			w := timeDictionary()[text]
			w.Text = text
			words = append(words, w)
		}
		rest = rest[max(length, 1):]
	}
	return words
}
