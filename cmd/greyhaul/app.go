package main

import (
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/greyhaul/greyhaul/cmd/internal/version"
)

const overview = `Put .xlsx or .csv files in a folder. Every sheet with a transportation problem on it gets a
workbook that says what to ship, what it may cost, and which numbers matter. Files that make one
problem together, such as orders, sites and a rate card, are joined.

Examples:
   greyhaul template plan.xlsx            write a workbook to fill in
   greyhaul check plan.xlsx               see how it is understood
   greyhaul plan.xlsx                     solve it, into the folder "reports"
   greyhaul solve inbox --out answers     solve a folder and those below it
   greyhaul watch inbox                   solve files as they arrive

Flags may stand before or after paths. 'greyhaul solve --help' lists them.

Exit status: 0, every problem has a plan; 3, some have none or were not reached, and the rest are
written; 2, wrong usage; 1, the run itself failed; 130, interrupted.`

func newApp(stdout, stderr io.Writer) *cli.App {
	app := &cli.App{
		Name:        "greyhaul",
		Usage:       "plans shipments when rates, supplies and demands are uncertain",
		UsageText:   "greyhaul COMMAND [flags]\ngreyhaul PATH... [flags]",
		Description: overview,
		Version:     version.String(),
		Writer:      stdout,
		ErrWriter:   stderr,
		Commands:    commands(),
		// Errors go back to run, which alone prints them and chooses the exit status.
		ExitErrHandler: func(*cli.Context, error) {},
		OnUsageError:   explainUsage,
	}
	for _, command := range app.Commands {
		command.OnUsageError, command.HideHelpCommand = explainUsage, true
	}
	return app
}

func commands() []*cli.Command {
	return []*cli.Command{{
		Name:      "solve",
		Usage:     "solve every sheet of the files, and of the folders and those below them",
		UsageText: "greyhaul solve PATH... [flags]",
		Description: `Writes a workbook for each problem, and summary.xlsx. Files that have not changed since the
last run are skipped. Settings on a sheet win over flags, except --plan-for.

Examples:
   greyhaul solve inbox --out answers
   greyhaul solve depots.xlsx --max-open 3 --single-source
   greyhaul solve inbox --out answers --csv --deadline 05:30`,
		Flags:  slices.Concat(batchFlags(), clusterFlags(), []cli.Flag{deadlineFlag(), waitFlag()}),
		Action: solve,
	}, {
		Name:      "check",
		Usage:     "read only, and show what was understood",
		UsageText: "greyhaul check PATH... [flags]",
		Description: `Solves and writes nothing. It takes the flags of solve, so one word turns a check into a run.

Example:
   greyhaul check plan.xlsx`,
		Flags:  append(batchFlags(), deadlineFlag(), explainFlag()),
		Action: check,
	}, {
		Name:      "template",
		Usage:     "write a workbook to fill in",
		UsageText: "greyhaul template FILE [flags]",
		Description: `Example:
   greyhaul template plan.xlsx --kind triangle --sources 4 --destinations 12`,
		Flags:  templateFlags(),
		Action: template,
	}, {
		Name:      "watch",
		Usage:     "solve files as they arrive or change",
		UsageText: "greyhaul watch DIR [flags]",
		Description: `Runs until it is stopped. A file that cannot be solved gets a workbook that says why.

Example:
   greyhaul watch /srv/inbox --out /srv/answers`,
		Flags:  slices.Concat(batchFlags(), watchFlags()),
		Action: watch,
	}, {
		Name:      "worker",
		Usage:     "solve files for 'solve --nats' on other machines",
		UsageText: "greyhaul worker --nats URL [flags]",
		Description: `Runs until it is stopped. It needs a NATS server with JetStream, and no shared disk.

Example:
   greyhaul worker --nats nats://queue.example.com:4222`,
		Flags:  slices.Concat(clusterFlags(), processFlags(), []cli.Flag{cbcFlag()}),
		Action: worker,
	}}
}
