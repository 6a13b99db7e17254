package xlsx

import (
	"errors"
	"fmt"

	"github.com/xuri/excelize/v2"
)

// setUp gives a sheet all but its rows: view, page, columns, merges, filter and charts.
func (w *workbook) setUp(l *layout, plan *sheetWriter) error {
	name := l.sheet.Name
	// The view comes first, because adding a filter wipes the page's properties.
	if err := errors.Join(w.setUpView(l, plan), w.setUpPage(l, plan)); err != nil {
		return err
	}
	stream, err := w.file.NewStreamWriter(name)
	if err != nil {
		return err
	}
	errs := []error{w.setUpColumns(stream, l)}
	if f := plan.frozen; f.row > 0 {
		pane := "bottomLeft"
		if f.column > 0 {
			pane = "bottomRight"
		}
		errs = append(errs, stream.SetPanes(&excelize.Panes{
			Freeze: true, XSplit: f.column, YSplit: f.row, TopLeftCell: cellName(f.column, f.row+1), ActivePane: pane,
		}))
	}
	for _, m := range plan.merges {
		errs = append(errs, stream.MergeCell(cellName(m.first, m.row), cellName(m.last, m.row)))
	}
	for _, row := range plan.breaks {
		errs = append(errs, stream.InsertPageBreak(cellName(0, row)))
	}
	for _, placed := range plan.charts {
		errs = append(errs, w.addChart(l, placed))
	}
	return errors.Join(append(errs, w.styles.err, stream.Flush())...)
}

func (w *workbook) setUpPage(l *layout, plan *sheetWriter) error {
	const a4 = 9
	name, orientation := l.sheet.Name, "portrait"
	if l.landscape() {
		orientation = "landscape"
	}
	pages := 0 // as many as it takes
	if plan.onePage {
		pages = 1
	}
	return errors.Join(
		w.file.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true), DefaultRowHeight: new(rowHeight), CustomHeight: new(true)}),
		w.file.SetPageLayout(name, &excelize.PageLayoutOptions{Size: new(a4), Orientation: &orientation, FitToWidth: new(1), FitToHeight: &pages}),
		w.file.SetPageMargins(name, &excelize.PageLayoutMarginsOptions{
			Left: new(sideMargin), Right: new(sideMargin), Top: new(topMargin), Bottom: new(bottomMargin), Header: new(0.3), Footer: new(0.35),
		}),
		w.file.SetHeaderFooter(name, &excelize.HeaderFooterOptions{OddFooter: `&L&8&K` + grey + `&A&R&8&K` + grey + `Page &P of &N`}),
	)
}

func (w *workbook) setUpView(l *layout, plan *sheetWriter) error {
	name := l.sheet.Name
	errs := []error{w.file.SetSheetView(name, 0, &excelize.ViewOptions{ShowGridLines: new(l.sheet.Form)})}
	if plan.filter != "" {
		errs = append(errs, w.file.AutoFilter(name, plan.filter, nil))
	}
	if row := plan.repeated; row > 0 {
		errs = append(errs, w.file.SetDefinedName(&excelize.DefinedName{
			Name: "_xlnm.Print_Titles", RefersTo: fmt.Sprintf("'%s'!$%d:$%d", name, row, row), Scope: name,
		}))
	}
	// Names such as 101, and a form's figures, are text on purpose.
	return errors.Join(append(errs, w.file.AddIgnoredErrors(name, "A1:XFD1048576", excelize.IgnoredErrorsNumberStoredAsText))...)
}

func (w *workbook) setUpColumns(stream *excelize.StreamWriter, l *layout) error {
	var errs []error
	if l.sheet.Form {
		const spare = 30 // columns that the user may add
		errs = append(errs, stream.SetColStyle(1, len(l.widths)+spare, w.styles.id(style{role: roleForm, typed: true})),
			stream.SetColWidth(len(l.widths)+1, len(l.widths)+spare, l.widths[min(1, len(l.widths)-1)]))
	}
	// Each call costs as much as all the columns before it, so equal neighbours share one.
	// It also puts its columns in front, and Excel wants them in order.
	for end := len(l.widths); end > 0; {
		first := end - 1
		for first > 0 && l.widths[first-1] == l.widths[first] {
			first--
		}
		errs = append(errs, stream.SetColWidth(first+1, end, l.widths[first]))
		end = first
	}
	return errors.Join(errs...)
}
