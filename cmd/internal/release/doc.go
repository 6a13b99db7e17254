// Package release has tests alone. They hold the program to what commit ae79483 released:
// whatever that commit stored must open, and whatever it offered must still be there.
//
// In testdata, all written by that commit and never to be written again:
//
//	inbox, reports   inputs, and the output folder of `greyhaul solve inbox --out reports --draws 50 --json`
//	answers.jsonl    what that command printed
//	api.txt          the exported Go API
//	commands.txt     the commands, with their flags and variables
//	keys.txt         the JSON keys, with their types
//
// A later release adds to the lists: `go test ./cmd/internal/release -list-to DIR` writes today's.
package release
