package main

import (
	"context"
	"encoding/binary"
	"io"
	"os/exec"
	"strconv"
)

// network is a balanced minimum-cost flow problem in whole numbers, as the peers take it.
type network struct {
	// balance holds each node's supply, negative for a demand.
	balance []int32
	// arcs must be in rising order of their tails.
	arcs []arc
	// paidInAdvance is the cost of the flow that floors force, which the balances already hold.
	paidInAdvance float64
}

type arc struct{ Tail, Head, Cost, Capacity int32 }

// noCapacity is the capacity of an arc that has none.
const noCapacity = -1

// write writes the format that peers/lemon.cpp describes.
func (n *network) write(w io.Writer) error {
	if err := binary.Write(w, binary.LittleEndian, append([]int32{int32(len(n.balance)), int32(len(n.arcs))}, n.balance...)); err != nil {
		return err
	}
	values := make([]int32, 0, 4*len(n.arcs))
	for _, a := range n.arcs {
		values = append(values, a.Tail, a.Head, a.Cost, a.Capacity)
	}
	return binary.Write(w, binary.LittleEndian, values)
}

// lemon returns LEMON's optimum and its least time. It leaves the network in the file [networkFile].
func (b *bench) lemon(ctx context.Context, n *network) (optimum, seconds float64, err error) {
	if err := b.buildLemon(ctx); err != nil {
		return 0, 0, err
	}
	if err := writeFile(b.path(networkFile), n.write); err != nil {
		return 0, 0, err
	}
	answer, err := numbers(exec.CommandContext(ctx, b.path("lemon"), b.path(networkFile), strconv.Itoa(b.runs)), 2)
	if err != nil {
		return 0, 0, err
	}
	return answer[0] + n.paidInAdvance, answer[1], nil
}

const networkFile = "network.bin"

func (b *bench) buildLemon(ctx context.Context) error {
	if b.hasLemon {
		return nil
	}
	_, err := output(exec.CommandContext(ctx, "g++", "-O3", "-DNDEBUG", "-o", b.path("lemon"), b.path("peers", "lemon.cpp")))
	b.hasLemon = err == nil
	return err
}
