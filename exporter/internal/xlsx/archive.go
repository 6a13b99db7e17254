package xlsx

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net/url"
	"path"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zip"
)

// archive takes excelize's parts, and zips them in a fixed order with our rows and links put in.
type archive struct {
	out    io.Writer
	parts  map[string]*bytes.Buffer
	sheets map[string]sheetBody
}

// sheetBody is what goes into a sheet that excelize left empty.
type sheetBody struct {
	rows func(io.Writer) error
	// used is the last cell.
	used  string
	links []link
}

func newArchive(out io.Writer) archive {
	return archive{out: out, parts: map[string]*bytes.Buffer{}, sheets: map[string]sheetBody{}}
}

func (a *archive) Create(name string) (io.Writer, error) {
	a.parts[name] = new(bytes.Buffer)
	return a.parts[name], nil
}

func (a *archive) AddFS(fs.FS) error { return errors.ErrUnsupported }

// noDate stands in for the clock. It is near the start of the zip format's calendar.
var noDate = time.Date(1980, time.January, 2, 0, 0, 0, 0, time.UTC)

// compressors are kept, as each takes longer to make than a small part takes to compress.
var compressors = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, 2) // the level is valid
	return w
}}

func (a *archive) Close() error {
	for name, sheet := range a.sheets {
		a.addRelations(name, sheet.links)
	}
	compressor := compressors.Get().(*flate.Writer)
	defer compressors.Put(compressor)
	buffered := bufio.NewWriterSize(a.out, 32<<10)
	zipped := zip.NewWriter(buffered)
	zipped.RegisterCompressor(zip.Deflate, func(out io.Writer) (io.WriteCloser, error) {
		compressor.Reset(out)
		return compressor, nil
	})
	for _, name := range slices.Sorted(maps.Keys(a.parts)) {
		out, err := zipped.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: noDate})
		if err != nil {
			return err
		}
		if sheet, isSheet := a.sheets[name]; isSheet {
			err = sheet.write(out, a.parts[name].String())
		} else {
			_, err = a.parts[name].WriteTo(out)
		}
		if err != nil {
			return err
		}
	}
	return errors.Join(zipped.Close(), buffered.Flush())
}

func (s sheetBody) write(out io.Writer, shell string) error {
	head, tail, hasRows := strings.Cut(shell, "</sheetData>")
	beforeLinks, afterLinks, hasMargins := strings.Cut(tail, "<pageMargins")
	if !hasRows || !hasMargins {
		return errors.New("excelize wrote a sheet of an unknown shape")
	}
	head = strings.Replace(head, `<dimension ref="A1"`, `<dimension ref="A1:`+s.used+`"`, 1)
	head = strings.Replace(head, ` filterMode="true"`, "", 1) // it would say that a filter is hiding rows
	if _, err := io.WriteString(out, head); err != nil {
		return err
	}
	if err := s.rows(out); err != nil {
		return err
	}
	_, err := io.WriteString(out, "</sheetData>"+beforeLinks+hyperlinks(s.links)+"<pageMargins"+afterLinks)
	return err
}

// mostLinks is Excel's limit for a sheet. Past it the cells stay plain text.
const mostLinks = 65_530

// hyperlinks stands in for excelize's SetCellHyperLink, whose time grows with the square of the links.
func hyperlinks(links []link) string {
	if len(links) == 0 {
		return ""
	}
	var x strings.Builder
	for i, l := range links[:min(len(links), mostLinks)] {
		if sheet, inside := strings.CutPrefix(l.target, "#"); inside {
			fmt.Fprintf(&x, `<hyperlink ref="%s" location="'%s'!A1"/>`, l.cell, escape(sheet))
		} else {
			fmt.Fprintf(&x, `<hyperlink ref="%s" r:id="link%d"/>`, l.cell, i)
		}
	}
	return "<hyperlinks>" + x.String() + "</hyperlinks>"
}

// addRelations adds the targets of a sheet's links to other files.
func (a *archive) addRelations(sheet string, links []link) {
	const (
		open    = `<?xml version="1.0" encoding="UTF-8"?><Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
		end     = "</Relationships>"
		linking = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/hyperlink"
	)
	if !slices.ContainsFunc(links, func(l link) bool { return l.target[0] != '#' }) {
		return
	}
	name := path.Join(path.Dir(sheet), "_rels", path.Base(sheet)+".rels")
	if a.parts[name] == nil {
		a.parts[name] = bytes.NewBufferString(open + end)
	}
	part := a.parts[name]
	part.Truncate(part.Len() - len(end))
	for i, l := range links[:min(len(links), mostLinks)] {
		if l.target[0] != '#' {
			fmt.Fprintf(part, `<Relationship Id="link%d" Type="%s" Target="%s" TargetMode="External"/>`, i, linking, escape(relativeURL(l.target)))
		}
	}
	part.WriteString(end)
}

// relativeURL escapes a path so that it cannot be read as a host, a scheme or a fragment.
// Letters beyond ASCII stay, as Excel writes them so and misreads them escaped.
func relativeURL(file string) string {
	var escaped strings.Builder
	for _, r := range strings.TrimLeft(path.Clean(file), "/") {
		switch {
		case r == '/' || r > 0xa0:
			escaped.WriteRune(r)
		case r == ':':
			escaped.WriteString("%3A")
		default:
			escaped.WriteString(url.PathEscape(string(r)))
		}
	}
	return escaped.String()
}
