package model_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/greyhaul/greyhaul/engine/model"
)

func TestFormatNumber(t *testing.T) {
	for _, c := range []struct {
		v        float64
		decimals int
		want     string
	}{
		{47000, -1, "47,000"}, {999, -1, "999"}, {-1234567.5, -1, "−1,234,567.5"}, {0.1 + 0.2, -1, "0.3"},
		{999.999, 2, "1,000.00"}, {-0.001, 2, "0.00"}, {math.Copysign(0, -1), -1, "0"}, {-2.5e20, 0, "−2.5E+20"}, {math.Inf(1), 0, "no limit"},
	} {
		if got := model.FormatNumber(c.v, c.decimals); got != c.want {
			t.Errorf("%v with %d decimals is %q, want %q", c.v, c.decimals, got, c.want)
		}
	}
}

// Notes are stored in the output folder's state and sent to workers, where the first release had no kinds.
func TestStoredNotesReadBothWays(t *testing.T) {
	const stored = `{"Cell":"C4","Message":"m"}`
	var note model.Note
	if err := json.Unmarshal([]byte(stored), &note); err != nil || note != (model.Note{Cell: "C4", Message: "m"}) {
		t.Fatalf("read %+v, %v", note, err)
	}
	if again, err := json.Marshal(note); err != nil || string(again) != stored {
		t.Errorf("wrote %s, %v", again, err)
	}
	note.Kind = model.NoteUnread
	withKind, err := json.Marshal(note)
	if err != nil {
		t.Fatal(err)
	}
	var old struct{ Cell, Message string }
	var back model.Note
	if json.Unmarshal(withKind, &old) != nil || json.Unmarshal(withKind, &back) != nil || old.Cell != "C4" || old.Message != "m" || back != note {
		t.Errorf("%s reads as %+v and %+v", withKind, old, back)
	}
}
