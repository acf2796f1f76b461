// Package conformance holds the one test that every kernel passes. It checks
// the contract of package block against plain arithmetic, at the primes on both
// sides of each kernel's bounds.
package conformance
