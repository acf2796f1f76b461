// Package tiles is dense matrix arithmetic modulo a prime below 2⁶⁴.
//
// A [Matrix] stores each entry in the fewest of 1, 8, 16, 32 or 64 bits.
// [MulAdd], [MulSub], [SolveLeft], [SolveRight] and [PermuteColumns] work in
// place, on every worker of a pool and on the best kernel that the CPU runs.
// Results are exact, so they depend on neither.
//
// Algorithms made of many such steps, like package pluq, add them to a [Plan],
// which joins their tiles into one task graph.
package tiles
