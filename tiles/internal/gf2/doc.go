// Package gf2 implements the operations of package block on packed bits.
//
// The unit of work is the line: 512 bits of one row. A strip is a view narrow
// enough that each of its rows fits a line. A band is a view of at most 64
// rows, so that each of its columns fits a word. A kernel moves strips to and
// from lines in scratch memory, and computes there.
//
// A view may start and end inside a word, whose other bits may belong to a
// concurrent call. Go code reads and writes such a word atomically. Assembly
// never writes it, and keeps of it only the bits that no other call changes.
package gf2

//go:generate go run -C ../_asm ./gf2 -pkg gf2 -out ../gf2/vector_amd64.s -stubs ../gf2/vector_amd64.go
