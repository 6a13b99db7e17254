package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"
)

// arrange rewrites a command line as the command, its flags and then its paths, since the
// library would take a flag after a path for another path. With no command, it is solve.
func arrange(app *cli.App, args []string) ([]string, error) {
	if len(args) == 1 {
		_ = app.Run([]string{args[0], "--help"})
		return nil, errors.New("name a command, or the files or folders to solve")
	}
	flags, words, literal, err := split(app, args[1:])
	switch {
	case err != nil:
		return nil, err
	case slices.Contains(flags, "--version") || slices.Contains(flags, "-v"):
		return []string{args[0], "--version"}, nil
	case len(words) > 0 && words[0] == "help":
		return append(args[:1:1], words...), nil
	case len(words)+len(literal) == 0 && (slices.Contains(flags, "--help") || slices.Contains(flags, "-h")):
		return []string{args[0], "--help"}, nil
	}
	command, unknown := "solve", firstUnknown(app, flags)
	if i := slices.IndexFunc(words, func(word string) bool { return app.Command(word) != nil }); unknown != "" && i > 0 {
		words = words[i:] // the unknown flag's value stands before the command
	}
	if len(words) > 0 {
		if app.Command(words[0]) != nil {
			command, words = words[0], words[1:]
		} else if _, err := os.Stat(words[0]); err != nil && !strings.ContainsAny(words[0], `./\`) && unknown == "" {
			return nil, fmt.Errorf("%q is no command, file or folder; the nearest command is %s", words[0], nearest(words[0], app.Commands))
		}
	}
	if slices.Contains(flags, "--help") || slices.Contains(flags, "-h") {
		return []string{args[0], command, "--help"}, nil
	}
	return slices.Concat([]string{args[0], command}, flags, []string{"--"}, words, literal), respellSwitches(app.Command(command))
}

// split separates flags with their values from the other words, and from whatever follows "--".
func split(app *cli.App, args []string) (flags, words, literal []string, err error) {
	for i := 0; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			return flags, words, args[i+1:], nil
		case len(arg) < 2 || arg[0] != '-':
			words = append(words, arg)
		case !isFlag[*cli.StringFlag](app, arg):
			if i+1 < len(args) && isFlag[*cli.BoolFlag](app, arg) && isStrayAnswer(args[i+1]) {
				return nil, nil, nil, fmt.Errorf("%s takes no value: write it alone, or turn it off as %[1]s=false", arg)
			}
			flags = append(flags, arg)
		case i+1 == len(args) || strings.HasPrefix(args[i+1], "--"):
			return nil, nil, nil, fmt.Errorf("%s needs a value", arg)
		default:
			i++
			flags = append(flags, arg+"="+args[i])
		}
	}
	return flags, words, nil, nil
}

// isStrayAnswer spots the "false" of "--csv false", which would leave the switch on and pass for a path.
func isStrayAnswer(word string) bool {
	_, err := os.Lstat(word)
	_, isAnswer := switchWords[strings.ToLower(word)]
	return isAnswer && err != nil
}

var switchWords = map[string]bool{"1": true, "true": true, "yes": true, "on": true, "0": false, "false": false, "no": false, "off": false}

// respellSwitches lets a switch's variable say yes, on, no or off, which the library would refuse.
func respellSwitches(command *cli.Command) error {
	for _, flag := range command.Flags {
		toggle, isSwitch := flag.(*cli.BoolFlag)
		if !isSwitch {
			continue
		}
		for _, name := range toggle.EnvVars {
			text := strings.TrimSpace(os.Getenv(name))
			if text == "" {
				continue
			}
			on, ok := switchWords[strings.ToLower(text)]
			if !ok {
				return fmt.Errorf("%s cannot be %q: use true or false", name, text)
			}
			if err := os.Setenv(name, strconv.FormatBool(on)); err != nil {
				return err
			}
		}
	}
	return nil
}

// isFlag reports whether a word like "--out" names a flag of the given kind, in any command.
func isFlag[Kind cli.Flag](app *cli.App, word string) bool {
	for _, command := range app.Commands {
		for _, flag := range command.Flags {
			if _, ok := flag.(Kind); ok && slices.Contains(flag.Names(), strings.TrimLeft(word, "-")) {
				return true
			}
		}
	}
	return false
}

// firstUnknown returns a flag that no command has, or "". It is then the fault to report, and not its value.
func firstUnknown(app *cli.App, flags []string) string {
	for _, flag := range flags {
		if name, _, _ := strings.Cut(flag, "="); !isFlag[cli.Flag](app, name) && name != "--help" && name != "-h" {
			return name
		}
	}
	return ""
}

func nearest(word string, commands []*cli.Command) string {
	return strings.Trim(strings.TrimPrefix(cli.SuggestCommand(commands, word), "Did you mean "), `"?`)
}

// explainUsage rewords the one error of the flag package that people meet.
func explainUsage(c *cli.Context, err error, _ bool) error {
	name, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !unknown {
		return err
	}
	if suggestion := cli.SuggestFlag(c.Command.Flags, name, true); suggestion != "" {
		return fmt.Errorf("%s has no flag --%s; the nearest is %s", c.Command.Name, name, suggestion)
	}
	return fmt.Errorf("%s has no flag --%s", c.Command.Name, name)
}
