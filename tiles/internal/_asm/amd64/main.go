// Command amd64 writes the AVX2 and AVX-512 routines of package kernel, whose
// documentation gives their contract. Run it with go generate ./tiles/...
package main

import (
	"log"
	"os"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: amd64 OUTPUT-WITHOUT-EXTENSION")
	}
	context := build.NewContext()
	context.ConstraintExpr("!purego")

	avx2 := &emitter{Context: context, set: "AVX2", vectorBytes: 32}
	avx512 := &emitter{Context: context, set: "AVX512", vectorBytes: 64}
	vnni := &emitter{Context: context, set: "VNNI", vectorBytes: 64, vnni: true}

	avx2.kernel(avx2.tiniestBytes())
	avx2.kernel(avx2.tinyBytes())
	avx2.kernel(avx2.pairs(1))
	avx512.kernel(avx512.tinyBytes())
	avx512.kernel(avx512.pairs(1))
	vnni.kernel(vnni.bytes())
	vnni.kernel(vnni.smallBytes())
	for _, e := range []*emitter{avx2, avx512, vnni} {
		e.kernel(e.pairs(2))
		e.kernel(e.splitPairs())
		e.kernel(e.plane())
	}
	for _, e := range []*emitter{avx2, avx512} {
		e.kernel(e.doubles())
		e.kernel(e.splitDoubles())
		e.planes(e.karatsuba())
		e.planes(e.remainders(8))
	}
	avx512.planes(avx512.remainders(4))
	avx2.kernel(avx2.words())
	avx2.corrections("tiniest", avx2.tiniestBytes())
	avx2.corrections("pairs", avx2.pairs(2))
	avx2.corrections("words", avx2.words())
	for _, f := range []family{vnni.smallBytes(), vnni.pairs(2)} {
		vnni.corrections(f.name+vnni.set, f)
	}
	for _, f := range []family{avx512.montgomery(), avx512.words52(1), avx512.words52(2)} {
		avx512.kernel(f)
		avx512.corrections(f.name, f)
	}

	// Wider vectors would not help these, so AVX-512 shares them.
	for _, entry := range []int{1, 2, 4, 8} {
		avx2.subtractRows(entry)
	}
	avx2.prefetchRow()
	avx2.shuffleRow()
	avx2.combine("combine", true)
	avx2.combine("combineNarrow", false)
	avx2.crossRows()
	avx2.almostInverse()
	avx2.floats("singles", 4, false, 1, 2)
	avx2.floats("doubles", 8, false, 2, 4)
	avx2.floats("exact", 8, true, 4)
	avx2.dots()

	if err := write(context, os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func write(context *build.Context, path string) error {
	file, err := context.Result()
	if err != nil {
		return err
	}
	file.Includes = append(file.Includes, "go_asm.h") // the offsets of the constants
	if err := pass.Compile.Execute(file); err != nil {
		return err
	}
	config := printer.Config{Name: "tiles/internal/_asm/amd64", Pkg: "kernel"}
	for extension, p := range map[string]printer.Printer{".s": printer.NewGoAsm(config), ".go": printer.NewStubs(config)} {
		text, err := p.Print(file)
		if err != nil {
			return err
		}
		if err := os.WriteFile(path+extension, text, 0o644); err != nil {
			return err
		}
	}
	return nil
}
