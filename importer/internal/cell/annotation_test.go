package cell

import (
	"fmt"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

func TestWhatStandsBesideANumber(t *testing.T) {
	for text, want := range map[string]string{
		"4¹": "4 ¹", "4.5*": "4.5 *", "[8, 12] †": "[8, 12] †", "10⁽²⁾": "10 ⁽²⁾", "4(¹²)": "4 (¹²)", "45 m³": "45", "$4/t*": "4 $ *",
		"10⁶": "superscript", "4⁹⁹": "superscript", "4¹5": "not a number",
		"4\n350": "two lines", "4\r\n-5": "two lines", "4\t350": "two lines", "[8,\n12]": "[8, 12]", "45\nt": "45",
		"2:30": "2.5", "26:00:36": "26.01", "2:75": "not a number",
		"€4": "4 EUR", "4 zł": "4 PLN", "US$ 4": "4 USD", "-£4": "-4 GBP", "[8, 12] €": "[8, 12] EUR", "$8-$12": "[8, 12] $",
	} {
		p := Parser{Mark: Point}
		n, _, err := p.Read(grid.Cell{Kind: grid.Text, Text: text})
		got := strings.Join(strings.Fields(fmt.Sprint(n, " ", p.Currency(), " ", p.Footnote())), " ")
		if err == nil && got != want || err != nil && (len(want) < 9 || !strings.Contains(err.Error(), want)) {
			t.Errorf("%q gives %s, %v; want %s", text, got, err, want)
		}
	}
}
