// Package sparse is exact elimination, modulo a prime, of matrices that are mostly zeros.
//
// It takes the pivots that cost little, and hands their Schur complement to a
// [pluq.Basis] once that has filled in. Every answer equals the one that a
// [pluq.Decomposition] gives, and the errors are those of package pluq. No
// function changes its matrix. Indices start at 0. Package sparseio has its files.
//
// [Determinant] and [Mul] are certain. The other answers may rest
// on random combinations of rows, drawn afresh in each call, and are then wrong
// with a chance below 2⁻⁶⁴ in every field.
package sparse
