package importer

import (
	"encoding/json"
	"hash/fnv"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// Outline is the little that [Join] needs to know of some files. It is small, and can be kept as JSON for as long as they do not change.
type Outline struct{ sketch sketch }

type sketch struct {
	Whole, Lanes, Rates, Lists, Pairs, Settings, Contracts, Scenarios, Damaged bool `json:",omitempty"`

	Keys []keySketch `json:",omitempty"`
	// Ignores and Reads hold what the rows Ignore and Read name, as far as that may be a file.
	Ignores, Reads []string `json:",omitempty"`
}

// MarshalJSON returns a form that only this version of the package need understand.
func (o Outline) MarshalJSON() ([]byte, error) { return json.Marshal(o.sketch) }

// UnmarshalJSON is the reverse of MarshalJSON.
func (o *Outline) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &o.sketch) }

// IsWhole reports whether the files have rates, supplies and demands among them.
func (o *Outline) IsWhole() bool { return o.sketch.Whole }

// IsDamaged reports whether nothing could be read, so that what the files are for is unknown.
func (o *Outline) IsDamaged() bool { return o.sketch.Damaged }

// Ignores reports whether a row Ignore in the files names another file.
func (o *Outline) Ignores(file string) bool {
	return len(o.sketch.Ignores) > 0 && slices.ContainsFunc(o.sketch.Ignores, label.ParseFileName(file).Is)
}

func damagedOutline() *Outline { return &Outline{sketch{Damaged: true}} }

func (o outline) sketched() *Outline {
	const mostKeys = 64
	s := sketch{Whole: o.whole, Lanes: o.lanes, Rates: o.rates, Lists: o.lists, Pairs: o.pairs, Settings: o.settings, Contracts: o.contracts, Scenarios: o.scenarios,
		Ignores: filesNamedIn(o.ignores), Reads: filesNamedIn(o.reads)}
	for _, key := range o.keys {
		sketched := sketchKey(key)
		isRepeat := func(k keySketch) bool { return reflect.DeepEqual(k, sketched) }
		if len(sketched.Hashes) > 0 && len(s.Keys) < mostKeys && !slices.ContainsFunc(s.Keys, isRepeat) {
			s.Keys = append(s.Keys, sketched)
		}
	}
	return &Outline{s}
}

// filesNamedIn returns what stands before the ! of each range in some settings' values.
func filesNamedIn(values []string) (names []string) {
	for _, value := range values {
		for item := range strings.FieldsFuncSeq(value, func(r rune) bool { return r == ';' || r == ',' }) {
			name, _, _ := strings.Cut(item, "!")
			names = append(names, label.Key(strings.Trim(name, " '")))
		}
	}
	return names
}

// keySketch stands for a key's names by the least of their hashes, which for a long key are a fair sample.
type keySketch struct {
	Hashes []uint32
	// Cut is set if some hashes were left out, and OfLanes if the key is one end of lanes.
	Cut, OfLanes bool `json:",omitempty"`
	// Supplies and Demands are set if its table gives those.
	Supplies, Demands bool `json:",omitempty"`
	// Serial is set if the names are small numbers, which any two tables may have in common.
	Serial bool `json:",omitempty"`
}

func sketchKey(key outlineKey) keySketch {
	const mostHashes, mostSerialDigits = 2048, 3
	k := keySketch{OfLanes: key.ofLanes, Supplies: key.supplies, Demands: key.demands, Serial: true}
	for _, name := range key.names {
		hash := fnv.New32a()
		_, _ = hash.Write([]byte(name)) // a hash takes any bytes
		k.Hashes = append(k.Hashes, hash.Sum32())
		k.Serial = k.Serial && len(name) <= mostSerialDigits && strings.Trim(name, "0123456789") == ""
	}
	slices.Sort(k.Hashes)
	k.Hashes = slices.Compact(k.Hashes)
	if len(k.Hashes) > mostHashes {
		k.Hashes, k.Cut = slices.Clone(k.Hashes[:mostHashes]), true
	}
	return k
}

// overlap is how two keys compare, over the hashes that both sketches cover.
type overlap struct{ shared, shorter, longer int }

func (k keySketch) overlap(other keySketch) (o overlap) {
	limit := min(k.limit(), other.limit())
	a, b := k.upTo(limit), other.upTo(limit)
	o.shorter, o.longer = min(len(a), len(b)), max(len(a), len(b))
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			a = a[1:]
		case a[0] > b[0]:
			b = b[1:]
		default:
			o.shared, a, b = o.shared+1, a[1:], b[1:]
		}
	}
	return o
}

func (k keySketch) limit() uint32 {
	if k.Cut && len(k.Hashes) > 0 {
		return k.Hashes[len(k.Hashes)-1]
	}
	return math.MaxUint32
}

func (k keySketch) upTo(limit uint32) []uint32 {
	end, found := slices.BinarySearch(k.Hashes, limit)
	if found {
		end++
	}
	return k.Hashes[:end]
}

// includes reports whether most names of the shorter key are in the longer.
func (o overlap) includes() bool { return 2*o.shared > o.shorter }

// matches reports whether most names of each key are in the other.
func (o overlap) matches() bool { return 2*o.shared > o.longer }
