package period

import (
	"slices"
	"strings"
	"testing"
	"time"
)

func TestParse(t *testing.T) {
	for want, names := range map[string]string{
		"month 1":    "Jan|JANUARY|enero|Januar|janv.|Январь|1月|Month 1|mes 1|1월|styczeń",
		"2026-10":    "2026-10|Oct 2026|Oct-26|10/2026|octubre de 2026|2026年10月|2026/10|2026 Okt",
		"2026-W41":   "2026-W41|2026W41|W41 2026|KW 41/2026|week 41, 2026",
		"week 12":    "W12|Week 12|wk12|KW12|Semana 12|第12周|12주차|неделя 12|minggu ke-12",
		"quarter 3":  "Q3|3Q|Quarter 3|3rd quarter|Trimestre 3|第3季度",
		"2026-Q3":    "2026-Q3|Q3 2026|Q3 26|2026Q3",
		"2026":       "2026|FY2026|Year 2026",
		"period 2":   "Period 2|Time period 2|periodo_2|Dönem 2",
		"day 2":      "Tue|Dienstag|Day 2",
		"2026-10-05": "2026-10-05|2026-10-05 00:00:00|2026-10-05T08:30|5 Oct 2026|Oct 5, 2026|05-Oct-26|5.10.2026|2026年10月5日",
		"2026-10-25": "10/25/2026|25/10/2026",
	} {
		for name := range strings.SplitSeq(names, "|") {
			if p, ok := Parse(name); !ok || p.String() != want {
				t.Errorf("%q: got %v, %v; want %s", name, p, ok, want)
			}
		}
	}
	for name := range strings.SplitSeq("|3|P1|Week|May Street|2026-13|2026-02-30|Plant 2|Jan Feb|2025-W53|10-20|Demand 2026", "|") {
		if p, ok := Parse(name); ok {
			t.Errorf("%q was read as %v", name, p)
		}
	}
}

func TestPeriodsTileTheCalendar(t *testing.T) {
	for span := Day; span <= Year; span++ {
		for date := time.Date(2019, 12, 1, 0, 0, 0, 0, time.UTC); date.Year() < 2022; date = date.AddDate(0, 0, 1) {
			p := Of(date, span)
			if date.Before(p.First()) || date.After(p.Last()) || !p.Contains(date) || p.Next().Contains(date) {
				t.Fatalf("%v is not within %v", date, p)
			}
			if again, _ := Parse(p.String()); again != p {
				t.Fatalf("%v is read back as %v", p, again)
			}
		}
	}
}

func TestSplit(t *testing.T) {
	for heading, want := range map[string]string{
		"Demand Jan":          "Jan|Demand",
		"demand_week_3":       "week_3|demand",
		"Oct 2026 - supply":   "Oct 2026|supply",
		"Demand Jan (t)":      "Jan|Demand (t)",
		"Capacity (Q3)":       "Q3|Capacity",
		"W12":                 "W12|",
		"Demand per month":    "|",
		"Lead time (weeks)":   "|",
		"Bedarf Februar 2027": "Februar 2027|Bedarf",
	} {
		if name, rest, _ := Split(heading); name+"|"+rest != want {
			t.Errorf("%q: got %q and %q, want %q", heading, name, rest, want)
		}
	}
}

func TestHorizon(t *testing.T) {
	for _, c := range []struct {
		heading, lists, want string
		span                 Span
		gap                  int
	}{
		{"", "Nov Dec Jan", "Nov Dec Jan", Month, 0},
		{"", "Apr Feb Jan Mar", "Jan Feb Mar Apr", Month, 0},
		{"", "Mar Jan Feb", "Jan Feb Mar", Month, 0},
		{"", "Dec Jan Nov", "Nov Dec Jan", Month, 0},
		{"", "Jan Feb Apr", "Jan Feb Apr", Month, 2},
		{"", "Q3 Q4 Q1 Q2", "Q3 Q4 Q1 Q2", Quarter, 0},
		{"", "W1 W10 W11 W2", "W1 W2 W10 W11", Week, 2},
		{"", "W2 W1", "W1 W2", Week, 0},
		{"Week", "51 52 1 2", "51 52 1 2", Week, 0},
		{"", "3 1 2", "1 2 3", Unknown, 0},
		{"", "P10 P9", "P9 P10", Unknown, 0},
		{"Month", "202701 202612", "202612 202701", Month, 0},
		{"", "Spring Autumn|Spring Summer Autumn|Winter Spring", "Winter Spring Summer Autumn", Unknown, 0},
		{"", "2027-01-01 2026-12-01", "2026-12 2027-01", Month, 0},
		{"", "2027-01-01 2027-04-01 2027-07-01", "2027-01 2027-04 2027-07", Quarter, 0},
		{"", "2027-01-11 2027-01-04", "2027-01-04 2027-01-11", Week, 0},
		{"", "2/1/2027 1/1/2027 3/1/2027", "2027-01 2027-02 2027-03", Month, 0},
		{"", "2/1/2027 1/25/2027", "1/25/2027 2/1/2027", Week, 0},
		{"", "2027-01 2026-12|January December", "2026-12 2027-01", Month, 0},
		{"", "W1 W2|2 1", "W1 W2", Week, 0},
		{"", "Jan|Feb|Mar", "Jan Feb Mar", Month, 0},
	} {
		var lists []List
		for names := range strings.SplitSeq(c.lists, "|") {
			lists = append(lists, List{c.heading, strings.Fields(names)})
		}
		h := NewHorizon(lists)
		if got := strings.Join(h.Names, " "); got != c.want || h.Span != c.span || h.Gap() != c.gap || h.Mixed != nil || h.Doubtful {
			t.Errorf("%s: got %+v with a gap at %d", c.lists, h, h.Gap())
		}
	}
}

func TestHorizonJoinsSpellings(t *testing.T) {
	h := NewHorizon([]List{{Names: []string{"Feb", "Jan"}}, {Names: []string{"2027-01-01", "2027-02-01", "2027-03-01"}}})
	if !slices.Equal(h.Of[0], []int{1, 0}) || !slices.Equal(h.Of[1], []int{0, 1, 2}) {
		t.Errorf("got %+v", h)
	}
	if h := NewHorizon([]List{{Names: []string{"Q1", "Q2"}}, {Names: []string{"Jan"}}}); !slices.Equal(h.Mixed, []string{"Q1", "Jan"}) {
		t.Errorf("quarters and months: got %+v", h)
	}
	if h := NewHorizon([]List{{Names: []string{"03/04/2027", "05/02/2027"}}}); !h.Doubtful {
		t.Errorf("days or months first: got %+v", h)
	}
}
