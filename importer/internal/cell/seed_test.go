package cell

import "flag"

// A fixed seed makes the property tests repeat; -rapid.seed tries another.
func init() {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
}
