package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// It is a section of its own beside reading, so that it runs while this process is still small.
func init() {
	register(section{name: "orders", footprint: writesLargeInputs, run: (*bench).readingOrders})
}

// The company whose orders are read.
const (
	orderedBy    = 2000
	orderedFrom  = 10
	orderLines   = 1_000_000
	linesOfOrder = 2
)

// readingOrders times `greyhaul check` on a folder with a year of order lines, which a rate card prices.
func (b *bench) readingOrders(ctx context.Context) error {
	folder := b.path("orders")
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for name, write := range map[string]func(io.Writer) error{"orders.csv": writeOrders, "rates.csv": writeRateCard, "places.csv": writeOrderPlaces} {
		if err := writeFile(filepath.Join(folder, name), write); err != nil {
			return err
		}
	}
	printHeader("A million order lines, read and priced", "Time", "Processor", "Memory")
	for _, planFor := range []string{"2026-10", "typical", "2026-01..2026-12"} {
		cmd, started := exec.CommandContext(ctx, b.binary, "check", folder, "--plan-for", planFor), time.Now()
		if _, err := output(cmd); err != nil {
			return err
		}
		wall, memory := time.Since(started).Seconds(), fmt.Sprintf("%d MB", peakMemory(cmd.ProcessState)>>20)
		printRow("Plan for "+planFor, showSeconds(wall), showSeconds(processorSeconds(cmd.ProcessState)), memory)
	}
	return nil
}

// writeOrders writes line by line, since a child's peak memory counts what this process holds when it starts.
func writeOrders(w io.Writer) error {
	random, products := seeded(1), []string{"Lime", "Sand", "Grit"}
	_, err := io.WriteString(w, "Order no,Line,Delivery date,Customer no,Product,Weight (kg)\n")
	for order := 0; order < orderLines/linesOfOrder && err == nil; order++ {
		date, customer := time.Date(2026, 1, 1+random.IntN(365), 0, 0, 0, 0, time.UTC), random.IntN(orderedBy)
		for line := 1; line <= linesOfOrder && err == nil; line++ {
			_, err = fmt.Fprintf(w, "%d,%d,%s,%d,%s,%d\n",
				4_000_000+order, 10*line, date.Format(time.DateOnly), 100_000+customer, products[random.IntN(len(products))], 50+random.IntN(4000))
		}
	}
	return err
}

func writeRateCard(w io.Writer) error {
	random := seeded(2)
	text := []byte("Rates in €/t\nFuel surcharge,14%\n\nFrom,To,Min charge,0-999 kg,1000-2999 kg,3000-7999 kg,8000+ kg\n")
	for plant := range orderedFrom {
		for customer := range orderedBy {
			base := 10 + random.IntN(40)
			text = fmt.Appendf(text, "Plant %d,Shop %d,%d,%d,%d,%d,%d\n", plant+1, customer+1, 3*base, 5*base, 4*base, 3*base, 2*base)
		}
	}
	_, err := w.Write(text)
	return err
}

func writeOrderPlaces(w io.Writer) error {
	text := []byte("Plant,Capacity (t/month)\n")
	for plant := range orderedFrom {
		text = fmt.Appendf(text, "Plant %d,20000\n", plant+1)
	}
	text = append(text, "\n\n\n\nCustomer no,Customer\n"...)
	for customer := range orderedBy {
		text = fmt.Appendf(text, "%d,Shop %d\n", 100_000+customer, customer+1)
	}
	_, err := w.Write(text)
	return err
}
