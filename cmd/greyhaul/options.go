package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/greyhaul/greyhaul/cmd/internal/cluster"
	"github.com/greyhaul/greyhaul/cmd/internal/console"
	"github.com/greyhaul/greyhaul/cmd/internal/job"
	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer"
)

// flagReader turns flags into values, and keeps the first complaint.
type flagReader struct {
	*cli.Context
	err error
}

func (r *flagReader) complain(err error) { r.err = cmp.Or(r.err, err) }

func (r *flagReader) reject(name, fix string) {
	r.complain(fmt.Errorf("--%s cannot be %q: %s", name, r.text(name), fix))
}

// text takes a flag that is empty, as an unset variable in a script is, for its default.
func (r *flagReader) text(name string) string {
	for _, flag := range r.Command.Flags {
		if text, ok := flag.(*cli.StringFlag); ok && text.Name == name {
			return cmp.Or(r.String(name), text.DefaultText)
		}
	}
	return r.String(name)
}

func (r *flagReader) count(name string, most int64) int64 {
	n, err := strconv.ParseFloat(r.text(name), 64)
	if err != nil || n < 1 || n > float64(most) || n != math.Trunc(n) {
		r.reject(name, "give a whole number from 1 to "+model.FormatNumber(float64(most), 0))
		return 1
	}
	return int64(n)
}

func (r *flagReader) duration(name string, least time.Duration) time.Duration {
	duration, err := time.ParseDuration(r.text(name))
	if err != nil || duration < least {
		r.reject(name, fmt.Sprintf("give a time of %v or more with its unit, like 90s, 30m or 2h", least))
	}
	return duration
}

// deadline reads a duration from now, or a time of day, which is the next such time here. It returns zero for none.
func (r *flagReader) deadline(now time.Time) time.Time {
	deadline, ok := parseDeadline(r.text("deadline"), now)
	if !ok {
		r.reject("deadline", "give a time of day like 05:30, or a time with its unit like 90m or 6h")
	}
	return deadline
}

func parseDeadline(text string, now time.Time) (deadline time.Time, ok bool) {
	if text == "" {
		return time.Time{}, true
	}
	if duration, err := time.ParseDuration(text); err == nil {
		if duration == 0 {
			return time.Time{}, true
		}
		return now.Add(duration), duration > 0
	}
	for _, layout := range []string{"15:04", "15:04:05"} {
		clock, err := time.Parse(layout, text)
		if err == nil {
			return nextTimeOfDay(now, clock), true
		}
	}
	return time.Time{}, false
}

// nextTimeOfDay returns when the local clock first reaches a time of day, or jumps past it. It walks there by
// the minute, since [time.Date] may give either side of a change of daylight saving time, even one that has passed.
func nextTimeOfDay(now, clock time.Time) time.Time {
	wanted := time.Date(now.Year(), now.Month(), now.Day(), clock.Hour(), clock.Minute(), clock.Second(), 0, time.UTC)
	if !wanted.After(clockFace(now)) {
		wanted = wanted.AddDate(0, 0, 1)
	}
	next := now.Truncate(time.Minute).Add(time.Duration(clock.Second()) * time.Second)
	for clockFace(next).Before(wanted) {
		next = next.Add(time.Minute)
	}
	return next
}

// clockFace returns the time in UTC that reads as t does in its own zone.
func clockFace(t time.Time) time.Time {
	_, offset := t.Zone()
	return t.UTC().Add(time.Duration(offset) * time.Second)
}

// size reads a number of bytes, in which KB, MB, GB and TB are powers of 1024.
func (r *flagReader) size(name string) int64 {
	text := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(r.text(name)), "B"), "I")
	number := strings.TrimRight(text, "KMGT")
	power := slices.Index([]string{"", "K", "M", "G", "T"}, text[len(number):])
	n, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if n *= math.Pow(1024, float64(power)); err != nil || power < 0 || !(n >= 1 && n < 1<<60) {
		r.reject(name, "give a size like 800MB or 4GB")
	}
	return int64(n)
}

func (r *flagReader) jobs() int {
	if r.text("jobs") == "" {
		return runtime.GOMAXPROCS(0)
	}
	return int(r.count("jobs", 4096))
}

// maxMemory returns 0 for the default.
func (r *flagReader) maxMemory() int64 {
	const least = 32 << 20 // a process needs some for itself
	if r.text("max-memory") == "" {
		return 0
	}
	size := r.size("max-memory")
	if size < least {
		r.reject("max-memory", "give a size of 32MB or more, like 4GB")
	}
	return size
}

func (r *flagReader) jobOptions() job.Options {
	engineOptions := r.engineOptions()
	// The settings are in one spelling, so that another does not pass for a change.
	options := job.Options{Settings: engineOptions.Settings(), Timeout: r.duration("timeout", 0),
		CSV: r.Bool("csv"), JSON: r.Bool("json"), MPS: r.Bool("mps"), Machine: job.Machine{CBC: r.text("cbc")}}
	options.Reading = importer.Options{Encoding: r.text("encoding"), Strict: r.Bool("strict"), Fill: r.Bool("fill"), Limits: importer.Limits{
		FileBytes: r.size("max-file-size"), UnzippedBytes: r.size("max-unzipped-size"), Cells: r.count("max-cells", 1e12)}}
	options.Reading.Distances = engineOptions.MaxDistance != nil
	options.Reading.Balanced = importer.Balances(engineOptions)
	options.Reading.PlanFor = r.text("plan-for")
	if err := importer.CheckPlanFor(options.Reading.PlanFor); err != nil {
		r.reject("plan-for", err.Error())
	}
	r.complain(importer.CheckEncoding(options.Reading.Encoding))
	return options
}

func (r *flagReader) engineOptions() engine.Options {
	var options engine.Options
	for _, name := range engine.SettingNames() {
		if text := r.String(name); r.IsSet(name) && text != "" {
			if err := options.Set(name, text); err != nil {
				r.complain(fmt.Errorf("--%w", err))
			}
		}
	}
	return options
}

func (r *flagReader) style() console.Style {
	style := console.Style{JSON: r.Bool("json"), Quiet: r.Bool("quiet"), LogFormat: r.text("log-format")}
	if !slices.Contains([]string{"", "text", "json"}, style.LogFormat) {
		r.reject("log-format", "use text or json")
	}
	return style
}

func (r *flagReader) server() cluster.Server {
	server := cluster.Server{URL: r.text("nats"), Credentials: r.text("nats-creds"),
		CA: r.text("nats-ca"), Certificate: r.text("nats-cert"), Key: r.text("nats-key")}
	if (server.Certificate == "") != (server.Key == "") {
		r.complain(errors.New("--nats-cert and --nats-key go together"))
	}
	r.complain(server.Validate())
	return server
}
