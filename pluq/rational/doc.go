// Package rational is exact linear algebra over the integers and the rationals,
// for matrices of any shape and rank. It works modulo primes that it draws at
// random, with packages pluq and tiles, and its time follows the size of the answer.
//
// A solution, an inverse, an echelon form and a null space are checked exactly
// before they are returned. Any other answer is proved, or is wrong with chance
// below 2⁻⁶⁴ whatever the input; docs/rationals.md derives that bound. No answer
// depends on the primes, and no function changes its arguments.
//
// Package rationalio, below this one, reads and writes files.
// The errors are those of package pluq. Indices start at 0.
package rational
