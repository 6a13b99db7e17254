package exporter_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/exporter"
)

func ExampleAnswer() {
	result, err := engine.Analyze(context.Background(), cannery(), engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(exporter.Answer(result))
	// Output: cost 153.675 on 3 lanes
}

func ExampleDescribe() {
	fmt.Print(exporter.Describe(cannery()))
	// Output:
	// Sources       2: Seattle and San Diego
	// Destinations  3: New York, Chicago and Topeka
	// Lanes         6 open
	// Goal          minimise Cost
	// Numbers       rates exact; quantities exact
	// Supply        950 in all
	// Demand        900 in all
}
