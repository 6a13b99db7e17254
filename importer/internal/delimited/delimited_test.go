package delimited

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
)

func split(text string) (records [][]string, err error) {
	err = eachRecord([]byte(text), ',', func(_ int, fields []string) error {
		records = append(records, slices.Clone(fields))
		return nil
	})
	return records, err
}

var quotations = map[string]string{
	"\"Nord\" AG,4,\"1,200\"\nb,5":                     `[["\"Nord\" AG" "4" "1,200"] ["b" "5"]]`,
	"5\" pipe,4\n6\" pipe,5":                           `[["5\" pipe" "4"] ["6\" pipe" "5"]]`,
	"\"a 5\" pipe, bent\",4":                           `[["a 5\" pipe, bent" "4"]]`,
	"\"the \"big\" one\" ,4":                           `[["the \"big\" one" "4"]]`,
	"a,b,c,d\n1,2,3,\"Call Sam,\r\nat 9, 10, 11\"\r\n": `[["a" "b" "c" "d"] ["1" "2" "3" "Call Sam,\nat 9, 10, 11"]]`,
	"From,To,Cost,Note\nP,X,4,\"\nP,Y,5,\"\nP,Z,6,":    "a quotation mark in row 2 is closed only in a later row",
	"From,To,Cost\nP,X,4\n\",Y,5\n\",Z,6":              "a quotation mark in row 3 is closed only in a later row",
	"From,To,Cost\n\"P,X,4\nQ,Y,5\n\"R, UK\",Z,6":      "a quotation mark in row 2 is never closed",
	"From, To, Cost, Note\nP, X, 4, \"\nP, Y, 5, \"\n": "a quotation mark in row 2 is closed only in a later row",
}

func TestQuotationMarks(t *testing.T) {
	for text, want := range quotations {
		records, err := split(text)
		got := fmt.Sprintf("%q", records)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}

func TestCodePagesAreToldApartByNamesAlone(t *testing.T) {
	for names, codePage := range map[string]string{
		"北京,成都,南京": "gbk", "上海,广州,深圳,武汉,东莞": "gbk", "台北,高雄,台中,新竹": "big5", "東京,大阪,名古屋,さいたま": "shift_jis", "横浜,神戸,福岡": "shift_jis",
		"서울,부산,인천,대구,광주": "euc-kr", "부산 신항": "euc-kr", "Москва,Тверь,Склад №1": "windows-1251", "Київ,Львів": "windows-1251",
		"Rate (€/t),Santarém": "windows-1252", "Cost €,Köln,Málaga": "windows-1252",
		"Köln,Besançon,São Tomé": "windows-1252", "Wrocław,Łódź": "windows-1250",
	} {
		e, _ := Encoding(codePage)
		data, _ := e.NewEncoder().Bytes([]byte(names))
		if text, guessed, err := Decode(data, ""); string(text) != names {
			t.Errorf("%s is read as %s in %s, %v", names, text, guessed, err)
		}
	}
	if text, _, _ := Decode([]byte("Köln,Nîmes,Zürich,Besan\xe7on"), ""); string(text) != "Köln,Nîmes,Zürich,Besançon" {
		t.Errorf("a stray byte gives %s", text)
	}
}

// FuzzRead checks that any data is read or refused, and that what encoding/csv writes comes back as it was.
func FuzzRead(f *testing.F) {
	for text := range quotations {
		f.Add(text)
	}
	f.Add("sep=;\n\xff;[1;2]\r3,5")
	f.Fuzz(func(t *testing.T, text string) {
		if file, err := Read(t.Context(), "", []byte(text), "", 100); err == nil && file.Grid.Filled() > 100 {
			t.Fatal("the limit was passed")
		}
		if strings.ContainsAny(text, "\r[({") {
			return
		}
		var written strings.Builder
		record := append(strings.Split(text, "|"), "end")
		if err := csv.NewWriter(&written).WriteAll([][]string{record}); err != nil {
			t.Fatal(err)
		}
		if got, err := split(written.String()); !errors.Is(err, errSwallows) && (len(got) != 1 || !slices.Equal(got[0], record)) {
			t.Fatalf("%q comes back as %q, %v", record, got, err)
		}
	})
}
