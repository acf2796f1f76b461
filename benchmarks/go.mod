module github.com/pluqpar/pluqpar/benchmarks

go 1.26.0

require github.com/pluqpar/pluqpar v0.0.0

replace github.com/pluqpar/pluqpar => ../
