package importer_test

import (
	"testing"

	"github.com/greyhaul/greyhaul/importer"
)

func TestAFaultNamesItsSheetUnlessThatIsTheProblemsOwn(t *testing.T) {
	book := newWorkbook(t,
		sheet{"Rates", parseRows(t, "Cost,Cork,Oslo\nLeeds,4,9..2\nGhent,5,1")},
		sheet{"Plants", parseRows(t, "Plant,Supply\nLeeds,8..3\nGhent,9")},
		sheet{"Shops", parseRows(t, "Shop,Demand\nCork,5\nOslo,6")})
	sheetOf := map[string]string{}
	for _, s := range importer.Read(t.Context(), []importer.File{xlsxFile(t, book)}, importer.Options{}) {
		for _, fault := range s.Errors {
			sheetOf[fault.Cell] = s.Name + "|" + fault.Sheet
		}
	}
	if sheetOf["C2"] != "Rates|" || sheetOf["B2"] != "Rates|Plants" {
		t.Errorf("the faults are on %q", sheetOf)
	}
}
