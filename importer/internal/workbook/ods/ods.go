// Package ods reads OpenDocument spreadsheets (OASIS ODF 1.3), zipped or flat.
package ods

import (
	"bytes"
	"context"
	"errors"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/load"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/xmlscan"
)

// Format is the format.
type Format struct{}

// Recognizes knows the parts of an archive, and the root of a flat file.
func (Format) Recognizes(file load.Source) bool {
	if file.Parts != nil {
		return file.Parts["mimetype"] != nil && (file.Parts["content.xml"] != nil || file.Parts["encrypted-package"] != nil)
	}
	head := file.Head()
	return strings.HasPrefix(head, "<") && strings.Contains(head, "<office:document ")
}

type reader struct {
	*load.Book
	styles
	runs load.Runs
	// inSpreadsheet is set once the document proves to be a spreadsheet.
	inSpreadsheet, zerosHidden bool
}

// Read fills the book.
func (Format) Read(ctx context.Context, file load.Source, book *load.Book) error {
	r := reader{Book: book, styles: newStyles()}
	if err := r.readParts(ctx, file); err != nil {
		return err
	}
	if !r.inSpreadsheet {
		return errors.New("the file is an OpenDocument file, but no spreadsheet (.ods)")
	}
	for _, g := range r.Sheets {
		g.ZerosHidden = r.zerosHidden
	}
	return nil
}

func (r *reader) readParts(ctx context.Context, file load.Source) error {
	read := func(tags *xmlscan.Scanner) error { return r.readDocument(ctx, tags) }
	if file.Parts == nil {
		return load.Scan(ctx, bytes.NewReader(file.Data), uint64(len(file.Data)), read)
	}
	encrypted := file.Parts["encrypted-package"] != nil
	// A manifest that cannot be read does no harm.
	_ = file.Parts.Outline(ctx, "meta-inf/manifest.xml", func(s *xmlscan.Scanner) { encrypted = encrypted || s.Opens("encryption-data") })
	if encrypted {
		return load.ErrEncrypted
	}
	for _, part := range []string{"settings.xml", "styles.xml", "content.xml"} {
		if file.Parts[part] == nil {
			continue
		}
		if err := file.Parts.Scan(ctx, part, read); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readDocument(ctx context.Context, tags *xmlscan.Scanner) error {
	for tags.Next() {
		switch {
		case tags.Closing:
		case tags.Opens("spreadsheet"):
			r.inSpreadsheet = true
		case tags.Opens("tracked-changes"), tags.Opens("dde-links"):
			tags.Skip()
		case tags.Opens("config-item") && string(tags.Find("name")) == "ShowZeroValues":
			r.zerosHidden = string(tags.Content()) == "false"
		case tags.Opens("table") && r.inSpreadsheet:
			r.readSheet(tags)
			if err := r.Check(ctx); err != nil {
				return err
			}
		case r.inSpreadsheet:
			r.readName(tags, nil)
		default:
			if err := r.readStyle(tags); err != nil {
				return err
			}
		}
	}
	return nil
}

// readName reads a defined name, if the tag is one. It leaves out one with relative addresses, unless they are written for A1.
func (r *reader) readName(tags *xmlscan.Scanner, scope *grid.Grid) {
	const most = 1 << 20
	var refersTo string
	switch {
	case tags.Opens("named-range"):
		refersTo = excelFormula("[" + tags.String("cell-range-address") + "]")
	case tags.Opens("named-expression"):
		refersTo = excelFormula(tags.String("expression"))
	default:
		return
	}
	if len(r.Names) < most && (strings.HasSuffix(tags.String("base-cell-address"), "$A$1") || !relativeAddress.MatchString(refersTo)) {
		r.Names = append(r.Names, grid.Name{Name: tags.String("name"), RefersTo: refersTo, Scope: scope})
	}
}
