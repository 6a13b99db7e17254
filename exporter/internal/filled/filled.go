// Package filled puts plans in a copy of a user's workbook. It does so through excelize,
// which keeps the parts that it does not know, such as charts, macros and pivot tables.
package filled

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// The importer knows a copy by these, and by the title of its new sheet.
const (
	// blockPrefix starts the name of each block of shipments that was empty before.
	blockPrefix = "greyhaul_shipments_"
	// calcID says that the copy stores no value that is out of date, though it asks to be recalculated.
	calcID = 4735
)

// Problem is one problem of the workbook.
type Problem struct {
	Name string
	model.Filling
	Plan
}

// Plan is a plan with one number a lane.
type Plan struct {
	// Objective names the total. It is empty if there is no plan.
	Objective       string
	Total, Shortage float64
	// Unit is empty if it is not known what the goods are counted in.
	Unit words.Unit
	// Uncertain is set if the numbers are central values.
	Uncertain bool
	// Unproven is set if there may be a better plan, and CutShort if a time limit ended the analysis.
	Unproven, CutShort bool
	Lanes              []Lane
}

// Lane is a row of the plan's table.
type Lane struct {
	From, To, Product, Carrier string
	Quantity, Rate             float64
	Trucks                     int
	// Period is the one in which the goods leave, or empty.
	Period string
}

// Write writes the copy. Values holds those of the formulas that depend on the plans.
func Write(w io.Writer, workbook []byte, problems []Problem, values []model.FormulaValue) error {
	f, err := open(workbook)
	if err != nil {
		return err
	}
	defer f.Close()
	if err := storeValues(f, values); err != nil {
		return err
	}
	if err := setCells(f, problems); err != nil {
		return err
	}
	if err := nameBlocks(f, problems); err != nil {
		return err
	}
	if err := writePlanSheet(f, problems); err != nil {
		return err
	}
	if err := askToRecalculate(f); err != nil {
		return err
	}
	return f.Write(w)
}

func setCells(f *excelize.File, problems []Problem) error {
	type address struct{ sheet, cell string }
	owners, stored := map[address]int{}, storedNames(f)
	for i, problem := range problems {
		for _, c := range problem.Cells {
			if owner, taken := owners[address{c.Sheet, c.Cell}]; taken && owner != i {
				return fmt.Errorf("the problems %s and %s both have their plan in %s!%s: add the row \"fill, no\" to the sheet of one",
					problems[owner].Name, problem.Name, c.Sheet, c.Cell)
			}
			owners[address{c.Sheet, c.Cell}] = i
			if err := setCell(f, stored[c.Sheet], c); err != nil {
				return err
			}
		}
	}
	return nil
}

func setCell(f *excelize.File, sheet string, c model.FilledCell) error {
	if c.Value == nil {
		return f.SetCellDefault(sheet, c.Cell, "")
	}
	return f.SetCellFloat(sheet, c.Cell, *c.Value, -1, 64)
}

// nameBlocks gives each block a name that it has not got from an earlier filling.
func nameBlocks(f *excelize.File, problems []Problem) error {
	names, stored := f.GetDefinedName(), storedNames(f)
	number := 0
	for _, problem := range problems {
		for _, block := range problem.Blocks {
			refersTo := absolute(stored[block.Sheet], block.Cells)
			if slices.ContainsFunc(names, func(n excelize.DefinedName) bool { return isNameOf(n, refersTo) }) {
				continue
			}
			err := excelize.ErrDefinedNameDuplicate
			for errors.Is(err, excelize.ErrDefinedNameDuplicate) {
				number++
				err = f.SetDefinedName(&excelize.DefinedName{Name: fmt.Sprint(blockPrefix, number), RefersTo: refersTo})
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// isNameOf allows for Excel, which drops the quotes that a sheet's name does not need.
func isNameOf(name excelize.DefinedName, refersTo string) bool {
	return strings.HasPrefix(name.Name, blockPrefix) && strings.ReplaceAll(name.RefersTo, "'", "") == strings.ReplaceAll(refersTo, "'", "")
}

// absolute returns a range like 'Plan'!$B$2:$E$4.
func absolute(sheet, cells string) string {
	corners := strings.Split(cells, ":")
	for i, corner := range corners {
		column, row, _ := excelize.SplitCellName(corner)
		corners[i] = fmt.Sprint("$", column, "$", row)
	}
	return "'" + strings.ReplaceAll(sheet, "'", "''") + "'!" + strings.Join(corners, ":")
}

// askToRecalculate leaves a workbook that asks for it already, since none of its stored values can be vouched for.
func askToRecalculate(f *excelize.File) error {
	properties, err := f.GetCalcProps()
	if err != nil {
		return err
	}
	if properties.FullCalcOnLoad != nil && *properties.FullCalcOnLoad {
		return nil
	}
	properties.FullCalcOnLoad, properties.CalcID = new(true), new(uint(calcID))
	if properties.CalcMode != nil && *properties.CalcMode == "" {
		properties.CalcMode = nil // which excelize returns, but does not take
	}
	return f.SetCalcProps(&properties)
}
