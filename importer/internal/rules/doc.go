// Package rules is the second stage of reading a sheet by its labels: it says what each line and each block holds.
//
// A rule is a small function with a name. It looks at one subject, changes nothing, and gives evidence:
// this role, this strongly, for this reason. Package evidence weighs what the rules say. There are two lists:
//
//   - [lineRules] judge the rows and columns of a table: a place, a supply, a fixed cost, a product, a total.
//     A route list's columns have [columnRules] instead.
//   - [blockRules] judge what has a number for each lane, a table's body or a column of a route
//     list: rates, capacities, a pasted plan, the spare columns of a list.
//
// Some evidence rests on other evidence: a line beyond the supplies is no place, but only once the
// supplies are known. So each list is in rounds. The rules of a round all see the verdicts of the round
// before, and none sees what another of its own round says. After each round everything said so far
// is weighed afresh. Nothing is taken back: a source called Stock is a place because its demand of its own
// outweighs its heading, and if that is close, the user is told.
//
// To teach the importer a word, add it to package label. To teach it a judgement, add a rule to one
// of the lists, and its fixture to testdata/rules.txt; a test fails while a rule has none.
package rules
