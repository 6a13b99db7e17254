package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func init() { register(section{name: "booking", footprint: solvesInProcess, run: (*bench).bookings}) }

// bookings times the booking of freight whose demands may fall by 30% or rise by 60%.
func (b *bench) bookings(ctx context.Context) error {
	printHeader("The booking by expected cost, one thread", "Time")
	for _, size := range [][2]int{{200, 200}, {20, 2000}} {
		p := townsWithSpare(seeded(1), size[0], size[1], 1.2).problem(uncertain.Exact)
		for j := range p.Destinations {
			d := &p.Destinations[j]
			likely := 100 * d.Demand.Central()
			d.Demand = new(uncertain.Must(uncertain.Triangle(math.Round(0.7*likely), likely, math.Round(1.6*likely))))
			d.ShortageCost, d.SurplusCost = new(uncertain.Exact(20_000)), uncertain.Exact(1000)
		}
		for i := range p.Sources {
			p.Sources[i].Supply = uncertain.Exact(100 * p.Sources[i].Supply.Central())
		}
		fastest := time.Duration(math.MaxInt64)
		for range 2 {
			// With no draws, the booking is all that counts as simulation.
			r, err := engine.Analyze(ctx, p, engine.Options{Draws: new(int64)})
			if err != nil {
				return err
			}
			if r.Booking == nil {
				return errors.New("there is no booking")
			}
			fastest = min(fastest, r.Timing.Simulate)
		}
		printRow(fmt.Sprintf("Towns, %d×%d", size[0], size[1]), showSeconds(fastest.Seconds()))
	}
	return nil
}
