package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/greyhaul/greyhaul/exporter"
)

// Headings in the help, which sorts them.
const (
	everydayGroup = "1. Everyday"
	choicesGroup  = "2. Places to open, single sources and trucks"
	riskGroup     = "3. Uncertain numbers"
	runningGroup  = "4. Running unattended"
	readingGroup  = "5. Reading, and its limits"
	programsGroup = "6. For other programs"
	clusterGroup  = "7. Several machines"
	papersGroup   = "8. The papers' and the textbooks' methods"
)

func variable(flag string) []string {
	return []string{"GREYHAUL_" + strings.ToUpper(strings.ReplaceAll(flag, "-", "_"))}
}

// value declares a flag as text, so that the code that reads it words the error.
func value(group, name, standard, usage string) cli.Flag {
	return &cli.StringFlag{Category: group, Name: name, Value: standard, DefaultText: standard, Usage: usage, EnvVars: variable(name)}
}

func toggle(group, name, usage string) cli.Flag {
	return &cli.BoolFlag{Category: group, Name: name, Usage: usage, EnvVars: variable(name), DisableDefaultText: true}
}

func explainFlag() cli.Flag {
	return toggle(readingGroup, "explain", "also show which names join the tables, and which rule gave each heading its role")
}

func batchFlags() []cli.Flag {
	return slices.Concat([]cli.Flag{
		value(everydayGroup, "out", "reports", "write reports to `DIR`"),
		toggle(everydayGroup, "fill", "also write a copy of each workbook, with the plan in its Solver model or its empty block of shipments"),
		toggle(everydayGroup, "csv", "also write every table in full as CSV, with summary.csv and shipments.csv for the whole folder"),
		toggle(everydayGroup, "maximize", "maximise the first objective"),
		value(everydayGroup, "weights", "", "weigh the objectives by `LIST`, like 2,1 (default: equally)"),
		value(everydayGroup, "service-level", "", "book enough to meet each demand in `P` percent of cases"),
		value(everydayGroup, "plan-for", "", "plan the dated orders of `PERIOD`, like 2026-10, 2026-09..2026-11 or typical"),
		toggle(everydayGroup, "strict", "refuse a sheet if a part that seems to belong to its problem is left out"),
		toggle(everydayGroup, "force", "solve unchanged files too"),

		value(choicesGroup, "min-open", "", "open at least `N` of the places that have a fixed cost"),
		value(choicesGroup, "max-open", "", "open at most `N` of the places that have a fixed cost"),
		value(choicesGroup, "max-distance", "", "close the lanes to customers that are longer than `D`"),
		toggle(choicesGroup, "single-source", "serve each destination by one lane"),
		value(choicesGroup, "effort", "1", "search `N` times as long as usual for the best choices"),

		value(riskGroup, "bands", "90,30", "turn distributions into trapezoids by their `OUTER,INNER` bands, in percent"),
		value(riskGroup, "draws", "", "simulate `N` draws, or none for 0 (default: up to 10000, by the problem's size)"),
		value(riskGroup, "seed", "0", "seed the simulation with `N`"),
		value(riskGroup, "correlation", "", "let numbers move together by `RHO` from 0 to 1, or by three for rates, supplies and demands"),

		value(runningGroup, "timeout", "30m", "end a problem's search after `TIME` and report what it has, or never for 0"),
		toggle(runningGroup, "prune", "remove the reports of inputs whose folder is empty or missing, which are otherwise kept"),

		value(readingGroup, "encoding", "", "read CSV in encoding `NAME`, like windows-1252 (default: detected)"),
		value(readingGroup, "max-file-size", "512MB", "refuse a file over `SIZE`"),
		value(readingGroup, "max-unzipped-size", "2GB", "refuse a workbook that unzips to over `SIZE`"),
		value(readingGroup, "max-cells", "30000000", "refuse a sheet of over `N` filled cells"),

		toggle(programsGroup, "json", "print a line of JSON for each problem, and nothing else"),
		toggle(programsGroup, "mps", "also write each problem as a linear program in MPS format, for another solver"),
		value(programsGroup, "mip", "built-in", "make the choices by solver `NAME`: built-in or cbc"),
		cbcFlag(),

		value(papersGroup, "method", "exact", "make the plan by method `NAME`: exact, separation, three-table, grey-situation or fuzzy-simplex"),
		value(papersGroup, "solver", "network", "solve tables of exact numbers by `NAME`: network, modi or zero-point"),
		value(papersGroup, "start", "vogel", "start MODI by `RULE`: northwest, least-cost or vogel"),
		toggle(papersGroup, "steps", "show each tableau of a textbook solver"),
		value(papersGroup, "fuzzy-weights", "", "rank triangular totals by the three weights in `LIST`, like 0.5,0.2,0.3"),
		value(papersGroup, "mu", "1/3", "set the grey situation method's `MU`, between 0 and 0.5"),
	}, processFlags())
}

func deadlineFlag() cli.Flag {
	return value(runningGroup, "deadline", "", "end the whole run by `TIME`, like 05:30 or 6h, with the best answers that it has")
}

func cbcFlag() cli.Flag {
	return value(programsGroup, "cbc", "", "run the CBC program at `PATH` on this machine (default: cbc on the PATH)")
}

func processFlags() []cli.Flag {
	return []cli.Flag{
		value(runningGroup, "jobs", "", "keep `N` processors busy (default: all)"),
		value(runningGroup, "max-memory", "", "stop a problem that needs over `SIZE` of memory (default: half of the machine's or its container's)"),
		toggle(runningGroup, "quiet", "show only warnings and errors"),
		value(runningGroup, "log-format", "", "log to standard error in `FORMAT` text or json"),
	}
}

func watchFlags() []cli.Flag {
	return []cli.Flag{
		value(runningGroup, "settle", "2s", "read a file once it has not changed for `TIME`"),
		value(runningGroup, "poll", "5s", "search the folder every `TIME`, for shares that announce no changes"),
		// It is here only to be refused with a reason. A variable that is set for solve is not.
		&cli.StringFlag{Name: "deadline", Hidden: true},
	}
}

func clusterFlags() []cli.Flag {
	return []cli.Flag{
		value(clusterGroup, "nats", "", "share the work through the NATS server at `URL`"),
		value(clusterGroup, "nats-creds", "", "sign in with the credentials in `FILE`"),
		value(clusterGroup, "nats-ca", "", "trust the TLS certificates in `FILE`"),
		value(clusterGroup, "nats-cert", "", "present the TLS certificate in `FILE`"),
		value(clusterGroup, "nats-key", "", "use the key in `FILE` for that certificate"),
	}
}

func waitFlag() cli.Flag {
	return value(clusterGroup, "nats-wait", "2m", "give up after `TIME` with no server or no worker")
}

func templateFlags() []cli.Flag {
	return []cli.Flag{
		value("", "kind", "interval", "write a `KIND` of number, problem or layout: "+strings.Join(exporter.TemplateKinds(), ", ")),
		value("", "sources", "3", "make `N` sources"),
		value("", "destinations", "4", "make `N` destinations"),
		// With no variable: one that is set for solve must not cost anyone a filled-in workbook.
		&cli.BoolFlag{Name: "force", Usage: "replace the file if it exists", DisableDefaultText: true},
	}
}
