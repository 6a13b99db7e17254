// Package jsonout streams a result as JSON. It writes by hand because
// encoding/json would hold a million lanes in memory, twice.
package jsonout

import (
	"encoding/json"
	"io"
	"math"
	"strconv"

	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

const flushSize = 32 << 10

// writer puts in the commas. After an error it writes nothing more.
type writer struct {
	out     io.Writer
	pending []byte
	// follows is set when the next key or element needs a comma.
	follows bool
	err     error
}

func (w *writer) flush() error {
	if w.err == nil {
		_, w.err = w.out.Write(w.pending)
	}
	w.pending = w.pending[:0]
	return w.err
}

// begin starts a value, under a key unless that is empty.
func (w *writer) begin(key string) {
	if w.follows {
		w.pending = append(w.pending, ',')
	}
	if key != "" {
		w.pending = append(append(append(w.pending, '"'), key...), '"', ':')
	}
	w.follows = true
}

func (w *writer) raw(key, value string) {
	w.begin(key)
	w.pending = append(w.pending, value...)
}

func (w *writer) null(key string)              { w.raw(key, "null") }
func (w *writer) text(key, value string)       { w.raw(key, quote(value)) }
func (w *writer) flag(key string, on bool)     { w.raw(key, strconv.FormatBool(on)) }
func (w *writer) count(key string, n int64)    { w.raw(key, strconv.FormatInt(n, 10)) }
func (w *writer) number(key string, v float64) { w.numberIf(true, key, v) }

// numberIf writes null for a number that does not apply or has no limit.
func (w *writer) numberIf(applies bool, key string, v float64) {
	if !applies || math.IsInf(v, 0) || math.IsNaN(v) {
		w.null(key)
		return
	}
	w.begin(key)
	w.pending = words.AppendPlain(w.pending, words.Tidy(v))
}

func (w *writer) numberOrNull(key string, v *float64) {
	if v == nil {
		w.null(key)
		return
	}
	w.number(key, *v)
}

func (w *writer) textOrNull(key, value string) {
	if value == "" {
		w.null(key)
		return
	}
	w.text(key, value)
}

func (w *writer) numbers(key string, values []float64) {
	w.array(key, len(values), func(i int) { w.number("", values[i]) })
}

func (w *writer) object(key string, members func()) {
	w.raw(key, "{")
	w.follows = false
	members()
	w.pending, w.follows = append(w.pending, '}'), true
}

func (w *writer) array(key string, n int, element func(i int)) {
	w.raw(key, "[")
	w.follows = false
	for i := 0; i < n && w.err == nil; i++ {
		if element(i); len(w.pending) >= flushSize {
			_ = w.flush() // the error is kept
		}
	}
	w.pending, w.follows = append(w.pending, ']'), true
}

func (w *writer) objects(key string, n int, members func(i int)) {
	w.array(key, n, func(i int) { w.object("", func() { members(i) }) })
}

// part writes an object, or null if there is none.
func part[T any](w *writer, key string, value *T, members func(*T)) {
	if value == nil {
		w.null(key)
		return
	}
	w.object(key, func() { members(value) })
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string cannot fail
	return string(quoted)
}
