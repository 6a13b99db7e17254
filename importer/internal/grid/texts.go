package grid

import (
	"iter"
	"math"
	"strings"
)

// Texts stores the text of a file's cells in a few large strings.
type Texts struct {
	chunks []string
	open   strings.Builder
}

// TextID finds a text in [Texts]. The zero value is the empty text.
type TextID uint64

const (
	spanBits    = 20
	longestText = 1<<spanBits - 1
)

// Add stores a text. What passes a megabyte, far more than a spreadsheet's cell holds, is cut off.
func (t *Texts) Add(text []byte) TextID {
	if len(text) == 0 {
		return 0
	}
	text = text[:min(len(text), longestText)]
	if t.open.Len()+len(text) > min(t.open.Cap(), longestText) {
		size := max(min(2*t.open.Cap(), longestText), len(text), 1024)
		t.open.Reset()
		t.open.Grow(size)
		t.chunks = append(t.chunks, "")
	}
	chunk, start := len(t.chunks)-1, t.open.Len()
	t.open.Write(text)
	t.chunks[chunk] = t.open.String()
	return TextID(chunk)<<(2*spanBits) | TextID(start)<<spanBits | TextID(len(text))
}

// Get returns a text. It shares its memory with many others: clone it to keep it.
func (t *Texts) Get(id TextID) string {
	if id == 0 {
		return ""
	}
	start := id >> spanBits & longestText
	return t.chunks[id>>(2*spanBits)][start : start+id&longestText]
}

// StoredTexts yields the texts that the file has in the grid's cells, without their places, which is much quicker than [Grid.All].
func (g *Grid) StoredTexts() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, pg := range g.pages {
			for i, kind := range &pg.kinds {
				if kind == Text && pg.values[i] != 0 && !yield(g.texts.Get(TextID(pg.values[i]))) {
					return
				}
			}
		}
	}
}

// HasFraction reports whether any stored number is not whole.
func (g *Grid) HasFraction() bool {
	for _, pg := range g.pages {
		for i, kind := range &pg.kinds {
			if v := math.Float64frombits(pg.values[i]); kind == Number && v != math.Trunc(v) {
				return true
			}
		}
	}
	return false
}
