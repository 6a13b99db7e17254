package exporter

import (
	"slices"
	"strconv"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/exporter/internal/form"
)

// This file holds a template's columns, hints and help. Excel allows a hint 255 characters.

func figures(heading, hint string) form.Column {
	const width = 20
	return form.Column{Heading: heading, Hint: hint, Width: width, Figures: true}
}

const (
	placesSheet = "Places"
	nameWidth   = 26
	anyNumber   = " Write a number like 12.5, a range like [8, 12], or the lowest, most likely and highest like (8, 10, 15)."

	destinationHint = "A destination's name. Below it is what it costs to ship one unit to it from each source, and last its demand. A dash closes a lane."
)

var (
	placeColumn = form.Column{Heading: "Place", Width: nameWidth, Hint: "Each place once, under a name of your own. Type in the row below the table to add one. The How to sheet explains the rest."}
	typeColumn  = form.Column{
		Heading: "Type", Width: 16, Choices: form.Choices{Words: []string{sourceType, hubType, destinationType}},
		Hint: "A source ships goods and has a supply. A destination receives them and has a demand. A hub, such as a warehouse, passes them on.",
	}
	supplyColumn     = figures("Supply", "The most that a source can ship. Leave it blank for other places."+anyNumber)
	demandColumn     = figures("Demand", "What a destination needs. Leave it blank for other places."+anyNumber)
	throughputColumn = figures("Throughput", "The most that a hub can ship out. Leave it blank for no limit.")
	handlingColumn   = figures("Handling cost", "Paid on each unit that the place ships out.")
	fixedColumn      = figures("Fixed cost", "Paid if the site is open, for the same period as the demands. A closed site ships nothing.")
	shortageColumn   = figures("Shortage cost", "Paid on each unit of a destination's demand above what was booked.")
	surplusColumn    = figures("Surplus cost", "Paid on each unit booked above a destination's demand. Write a salvage value with a minus sign.")

	cornerColumn = form.Column{
		Heading: "Cost", Width: nameWidth,
		Hint: "Name your sources down the side and your destinations along the top, and type or paste your own numbers over the examples. The How to sheet explains the rest.",
	}

	laneColumns = []form.Column{
		{Heading: "From", Width: nameWidth, Choices: form.Choices{NamesOf: placesSheet}, Hint: "The source or hub where the lane starts. Type in the row below the table to add a lane."},
		{Heading: "To", Width: nameWidth, Choices: form.Choices{NamesOf: placesSheet}, Hint: "The hub or destination where the lane ends. A lane that is not listed cannot be used."},
		figures("Cost", "What it costs to ship one unit on the lane."+anyNumber+" A dash closes the lane."),
	}
)

// countedSetting is the importer's, and confirms that the costs of places are to be added.
const countedSetting = "counted"

var yesOrNo = form.Choices{Words: []string{"yes", "no"}}

func choicesOf[T ~string](values ...T) (c form.Choices) {
	for _, v := range values {
		c.Words = append(c.Words, string(v))
	}
	return c
}

// templateSettings are the settings that have a row from the start, by their titles.
var templateSettings = []form.Cell{
	{Title: countedSetting, Choices: yesOrNo, Hint: "Yes confirms that the rates do not include the costs of places already. Without it, each report warns that they are added."},
	{Title: "maximize", Choices: yesOrNo, Hint: "Yes if the lanes' numbers are profits, and the highest total is wanted."},
	{Title: "single-source", Choices: yesOrNo, Hint: "Yes to serve each destination over one lane."},
	{Title: "min-open", Hint: "The fewest sites that may be open, where places have a fixed cost."},
	{Title: "max-open", Hint: "The most sites that may be open, where places have a fixed cost."},
	{Title: "service-level", Hint: "A percentage such as 95%, to book enough to meet each uncertain demand with that chance."},
	{Title: "draws", Hint: "How many cases to simulate, or 0 for none."},
	{
		Title: "method", Choices: choicesOf(engine.Exact, engine.Separation, engine.ThreeTable, engine.GreySituation, engine.FuzzySimplex),
		Hint: "How to plan with uncertain numbers. The first is the default, and the others are published methods to compare it with.",
	},
	{Title: "strict", Choices: yesOrNo, Hint: "Yes to stop with an error, and not just warn, when a number that may matter is left out."},
}

// settingsTable leaves the values blank, since one that is given overrules the flags.
func settingsTable(counted bool) form.Table {
	names := append(engine.SettingNames(), countedSetting, "strict", "fill")
	slices.Sort(names)
	t := form.Table{Name: "Settings", Columns: []form.Column{
		{Heading: "Setting", Width: nameWidth, Choices: form.Choices{Words: slices.Compact(names)}, Hint: "For another setting, pick it from the list in the row below the table."},
		{Heading: "Value", Width: nameWidth, Hint: "Leave a value blank for the default. One that is given here overrules the flag of the same name."},
	}}
	var rows [][]string
	for i, setting := range templateSettings {
		row := []string{setting.Title, ""}
		if setting.Title == countedSetting && counted {
			row[1] = "yes"
		}
		setting.Row, setting.Column = i, 1
		rows, t.Cells = append(rows, row), append(t.Cells, setting)
	}
	t.Rows = slices.Values(rows)
	return t
}

// scenariosTable names no place, so that its rows still hold when the places are renamed.
func scenariosTable(sites int) form.Table {
	subjects := []string{"Rate", "Demand", "Capacity", "Fixed cost", "Status", "Min open", "Max open", "Single source"}
	columns := []form.Column{
		{Heading: "Scenario", Width: nameWidth, Hint: "A name of your own. Rows with one name make one scenario, and are applied in order. Type in the row below the table to add one."},
		{Heading: "What", Width: 18, Choices: form.Choices{Words: subjects}, Hint: "The number to change, by its heading. Rate is the freight, and Status closes a place or a lane, or keeps a site open."},
		{Heading: "Where", Width: nameWidth, Hint: "Leave it blank for all. Or name places, lanes like Site 1 -> Customer 2, or values from a column of Places such as Region, parted by semicolons."},
		figures("Change", "A percentage such as +10%, or an amount to add such as -2. Fill in this or the new value."),
		figures("New value", "The number that takes the old one's place. For a status, write closed or open."),
	}
	rows := [][]string{
		{"Dearer freight", "Rate", "", "+10%", ""},
		{"Growth", "Demand", "", "+15%", ""},
		{"All sites open", "Min open", "", "", strconv.Itoa(sites)},
	}
	return form.Table{Name: "Scenarios", Columns: columns, Rows: slices.Values(rows)}
}

// layoutHelp is the help that depends on whether a template has lists or a matrix.
type layoutHelp struct{ steps, more []string }

const (
	lastStep   = "Last, save the workbook and run greyhaul solve with its name, or drop it on the program. The report appears in the reports folder."
	otherKinds = "For warehouses between plants and customers, for sites to open, or for what to book, start from the template of the kind hubs, sites or booking."
)

var listHelp = layoutHelp{
	steps: []string{
		"First, on the Places sheet, type your own names and numbers over the examples. “Supply” is the most that each source can ship, and “Demand” is what each destination needs. The two need not add up to the same.",
		"Next, on the Lanes sheet, list each lane that can be used, with what it costs to ship one unit on it. Its ends must have the names on Places: pick them from the lists, or use Replace All. Each table grows as you type in the row below it. Delete the rows that you do not need, and select a heading for a hint.",
		lastStep,
	},
	more: []string{
		"If your rates are a table with the sources down the side and the destinations along the top, start from the template of the kind matrix, and paste them in.",
		"For a contract that must be met, add a column headed “Min supply” or “Min demand” to Places. One headed “Max demand” gives a ceiling with no duty to reach it.",
		"To maximise profit, add columns headed “Buy price” and “Sell price” to Places.",
		"To weigh up time or emissions as well, add a column to Lanes, headed by the objective's name and (min), or (max) if more is better.",
		"To limit what each lane carries, add a column headed “Lane capacity” to Lanes.",
		otherKinds,
		"For several problems, copy the workbook. Each one gets a report of its own.",
	},
}

var matrixHelp = layoutHelp{
	steps: []string{
		"First, on the Problem sheet, name your sources down the side and your destinations along the top. Insert or delete rows and columns as you need.",
		"Next, in each cell, type or paste what it costs to ship one unit on that lane. “Supply” is the most that each source can ship, and “Demand” is what each destination needs. The two need not add up to the same.",
		lastStep,
	},
	more: []string{
		"For a contract that must be met, add a column headed “Min supply” or a row headed “Min demand”. A row headed “Max demand” gives a ceiling with no duty to reach it.",
		"To maximise profit, add a column headed “Buy price” and a row headed “Sell price”.",
		"To weigh up time or emissions as well, copy the rates below the table, leave an empty row between the two, and put the new objective's name in the corner. Add (max) to the name if more is better.",
		"To limit what each lane carries, add such a copy with “Lane capacity” in its corner.",
		otherKinds,
		"For several problems, copy the sheet. Each one gets a report of its own.",
	},
}

// howTo is prose alone, so that it is never taken for a problem.
func howTo(layout layoutHelp, ofKind []string) form.Help {
	sections := []form.Section{
		{Heading: "Three steps", Paragraphs: layout.steps},
		{Heading: "Ways to write a number", Paragraphs: []string{
			"Write 12.5 if you know the number. You can mix this with all the ways below, in any cell.",
			"Write [8, 12] or 10 ± 2 or 10 +/- 20% if it could be anywhere in a range.",
			"Write (8, 10, 15) for its lowest, most likely and highest value.",
			"Write (8, 10, 12, 15) if it is most likely between the two middle values, and never outside the outer two.",
			"Write N(360, 10) for a normal distribution with that mean and standard deviation.",
			"Write hist(60..80: 3, 80..100: 9) to say how often it fell in each range in the past.",
			"Write a dash or an x where a lane cannot be used.",
			"The cells are formatted as text, because Excel would otherwise turn a range like 1-3 into a date. To use a formula in a cell, set its format to General first.",
		}},
		{Heading: "If you need more", Paragraphs: layout.more},
		{Heading: "If something goes wrong", Paragraphs: []string{
			"Run greyhaul check with the workbook's name to see what was understood. Every error names the cell and says how to fix it.",
		}},
	}
	if ofKind != nil {
		sections = slices.Insert(sections, 1, form.Section{Heading: "In this template", Paragraphs: ofKind})
	}
	return form.Help{Name: "How to", Title: "How to fill in this workbook", Sections: sections}
}
