package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
	"unicode/utf16"

	"github.com/klauspost/compress/flate"
	"github.com/xuri/excelize/v2"
)

const convert = "open it in Excel or LibreOffice and save it as .xlsx"

// IsBinary reports whether data starts as a workbook of any format does.
func IsBinary(data []byte) bool { return isZip(data) || isCompound(data) }

func isZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

func isCompound(data []byte) bool { return bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) }

// ErrOldFormat refuses an .xls file.
var ErrOldFormat = errors.New("the file is in the old .xls format, which is not read: " + convert)

func damaged(cause error) error {
	if cause == nil {
		return nil
	}
	return fmt.Errorf("the workbook is damaged (%w): copy or export it again, or let Excel repair it", cause)
}

// archive is a workbook's parts, by their names in lower case.
type archive map[string]*zip.File

func openArchive(data []byte, maxUnzipped int64) (archive, error) {
	if isCompound(data) {
		var marker []byte
		for _, unit := range utf16.Encode([]rune("EncryptedPackage")) {
			marker = append(marker, byte(unit), 0)
		}
		if bytes.Contains(data, marker) {
			return nil, errors.New("the workbook is encrypted: remove its password or its protection label in Excel, and save it again")
		}
		return nil, ErrOldFormat
	}
	zipped, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	switch {
	case err != nil && !isZip(data):
		return nil, errors.New("the file is not an Excel workbook, or is damaged: if it is text, give it the ending .csv; otherwise " + convert)
	case err != nil && !errors.Is(err, zip.ErrInsecurePath):
		return nil, damaged(errCutShort)
	}
	zipped.RegisterDecompressor(zip.Deflate, flate.NewReader)
	parts, room := archive{}, uint64(max(maxUnzipped, 0))
	for _, part := range zipped.File {
		// archive/zip refuses to unpack more than a part declares, so the declared sizes bound the work.
		if part.UncompressedSize64 > room {
			return nil, fmt.Errorf("the workbook unpacks to more than %d bytes: raise the limit with --max-unzipped-size", maxUnzipped)
		}
		room -= part.UncompressedSize64
		parts[strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(part.Name, `\`, "/"), "/"))] = part
	}
	switch {
	case parts["content.xml"] != nil && parts["mimetype"] != nil:
		return nil, errors.New("the file is an OpenDocument spreadsheet (.ods), which is not read: " + convert)
	case parts["xl/workbook.bin"] != nil:
		return nil, errors.New("the file is a binary workbook (.xlsb), which is not read: " + convert)
	}
	return parts, nil
}

// scan gives a part's tags to read.
func (a archive) scan(name string, read func(*scanner) error) error {
	part := a[name]
	if part == nil {
		return damaged(fmt.Errorf("its part %s is missing", name))
	}
	content, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer content.Close()
	return read(newScanner(content, part.UncompressedSize64))
}

// largestOutline bounds the parts that are parsed into memory whole, which takes many times their size.
const largestOutline = 64 << 20

func (a archive) unmarshal(name string, into any) error {
	return a.scan(name, func(s *scanner) error {
		return damaged(xml.NewDecoder(io.LimitReader(s.source, largestOutline)).Decode(into))
	})
}

// link leads from one part to another.
type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

func linksName(part string) string {
	return path.Join(path.Dir(part), "_rels", strings.TrimPrefix(path.Base(part), ".")+".rels")
}

// links returns a part's links, each with the last word of its type and the full name of its target.
func (a archive) links(part string) ([]link, error) {
	var list struct {
		Links []link `xml:"Relationship"`
	}
	err := a.unmarshal(linksName(part), &list)
	for i, l := range list.Links {
		target, absolute := strings.CutPrefix(strings.ToLower(l.Target), "/")
		if !absolute {
			target = path.Join(path.Dir(part), target)
		}
		list.Links[i].Type, list.Links[i].Target = path.Base(l.Type), target
	}
	return list.Links, err
}

func targetOf(links []link, kind string) string {
	for _, l := range links {
		if l.Type == kind {
			return l.Target
		}
	}
	return ""
}

// outline opens in excelize a copy of the workbook without its cells, for its sheets, names and styles.
func (a archive) outline(main, styles string) (*excelize.File, error) {
	var slim bytes.Buffer
	w := zip.NewWriter(&slim)
	for _, name := range []string{"_rels/.rels", main, linksName(main), styles} {
		part := a[name]
		if part == nil {
			continue
		}
		if part.UncompressedSize64 > largestOutline {
			return nil, damaged(fmt.Errorf("its part %s is far too large", name))
		}
		if err := w.Copy(part); err != nil {
			return nil, damaged(err)
		}
	}
	if err := w.Close(); err != nil {
		return nil, damaged(err)
	}
	file, err := excelize.OpenReader(&slim)
	if err != nil {
		return nil, damaged(err)
	}
	if len(file.GetSheetList()) == 0 {
		return nil, errors.New("the file is not an Excel workbook, or is damaged: it has no sheets")
	}
	return file, nil
}
