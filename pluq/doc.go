// Package pluq is exact Gaussian elimination modulo a prime.
//
// [Decompose] factors an m×n matrix of rank r as A = P·L·U·Q, by the recursion
// of Dumas, Pernet and Sultan, "Simultaneous computation of the row and column
// rank profiles" (2013). Its pivots are the ones of A's rank profile matrix, so
// one [Decomposition] gives the rank and both rank profiles of every leading
// block. Indices start at 0.
//
// A [Basis] finds the same pivots from rows that come a slab at a time, and
// keeps only the independent ones.
package pluq
