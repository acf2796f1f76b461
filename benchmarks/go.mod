module github.com/pluqpar/pluqpar/benchmarks

go 1.26.0

require (
	github.com/pluqpar/pluqpar v0.0.0
	golang.org/x/sync v0.25.0
)

require (
	github.com/klauspost/compress v1.20.5 // indirect
	golang.org/x/text v0.44.0 // indirect
)

require (
	github.com/klauspost/cpuid/v2 v2.4.2 // indirect
	golang.org/x/sys v0.50.0 // indirect
	gonum.org/v1/gonum v0.17.0
)

replace github.com/pluqpar/pluqpar => ../
