package grid

import (
	"fmt"
	"math"
	"strconv"
	"time"
)

// Style is what a cell's number format and font tell about its content.
type Style struct {
	Time Time
	// Epoch1904 is set if the workbook counts its days from 1904.
	Epoch1904 bool
	// Money is as [Look.Money].
	Money uint8
	// Currency, Unit and Per are in their standard spellings: EUR, t and km.
	Currency, Unit, Per string
	// ShownIn counts the commas that end the format's digits, each of which shows the number in thousands.
	ShownIn uint8
	// Percent is set if a number is shown as a percentage.
	Percent bool
	// Digits is a pattern like 00000 or 000-0000, which keeps a code's leading zeros.
	Digits string
	// NumberWords stand round a whole number, as with "Store "000, and TextWords round a text, as with "Store "@.
	NumberWords, TextWords Words
	// ZeroHidden is set if a zero is shown without a digit, and NumberHidden if every number is.
	ZeroHidden, NumberHidden bool
	Struck                   bool
}

// Words is the text that a number format shows on either side of a cell's content.
type Words struct{ Before, After string }

func (w Words) around(text string) string {
	if text == "" {
		return ""
	}
	return w.Before + text + w.After
}

var plain Style

// Time says whether a number counts days.
type Time uint8

// The ways to show days.
const (
	NoTime Time = iota
	// Calendar is a date, or a time of day with AM or PM.
	Calendar
	// Clock is h:mm, which serves for short durations and for times of day.
	Clock
	// Elapsed is [h]:mm.
	Elapsed
)

// show turns a stored cell into what is seen.
func (s *Style) show(c Cell) Cell {
	c.Money = s.Money
	switch {
	case c.Kind == Text:
		c.Text = s.TextWords.around(c.Text)
	case c.Kind != Number:
	case s.Time == Elapsed, s.Time == Clock && c.Number >= 0 && c.Number < 1:
		const millisecondsADay, millisecondsAnHour = 86_400_000, 3_600_000
		c.Number = math.Round(c.Number*millisecondsADay) / millisecondsAnHour
		c.Text = clock(c.Number)
	case s.Time != NoTime:
		c.Kind, c.Text, c.Number = Date, s.date(c.Number), 0
	case s.Digits != "":
		c.Text = s.NumberWords.around(padded(s.Digits, c.Number))
	}
	return c
}

func clock(hours float64) string {
	seconds := math.Round(hours * 3600)
	if !(seconds >= 0 && seconds < 1e12) {
		return ""
	}
	whole := int64(seconds)
	text := fmt.Sprintf("%d:%02d", whole/3600, whole/60%60)
	if whole%60 != 0 {
		text += fmt.Sprintf(":%02d", whole%60)
	}
	return text
}

// Epoch is day 0 of a workbook that counts from 1900, for dates from March 1900.
var Epoch = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)

// DaysTo1904 is how much later the other epoch is.
const DaysTo1904 = 1462

func (s *Style) date(serial float64) string {
	const lastDay, afterFalseLeapDay = 2_958_465, 61
	if !(serial >= 0 && serial <= lastDay) {
		return strconv.FormatFloat(serial, 'g', -1, 64)
	}
	days, part := math.Modf(serial)
	switch {
	case serial < 1:
		return Epoch.Add(time.Duration(math.Round(part*86400)) * time.Second).Format(time.TimeOnly)
	case s.Epoch1904:
		days += DaysTo1904
	case days < afterFalseLeapDay:
		days++
	}
	return Epoch.AddDate(0, 0, int(days)).Format(time.DateOnly)
}

// padded fills a pattern's zeros with a whole number's digits, from the right.
func padded(pattern string, number float64) string {
	if !(number >= 0 && number < 1e15) || number != math.Trunc(number) {
		return ""
	}
	digits, shown := strconv.FormatInt(int64(number), 10), []byte(pattern)
	for i := len(shown) - 1; i >= 0 && digits != ""; i-- {
		if shown[i] == '0' {
			shown[i], digits = digits[len(digits)-1], digits[:len(digits)-1]
		}
	}
	return digits + string(shown)
}
