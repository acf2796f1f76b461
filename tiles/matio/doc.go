// Package matio reads and writes matrices over Z/pZ and over the rationals.
//
// Reading tells the format, the compression and the text encoding from the
// content, never from a file's name. Entries are read exactly. Input that has two
// readings is refused with a message naming both, and the pluqpar flag that
// chooses: --from is [WithFormat], --duplicates is [WithDuplicates] and
// --max-memory is [WithMaxMemory].
//
// [Read] and [Write] hold the matrix densely, whatever the file's format. [Scan]
// and [ScanRational] hand the entries to a [Sink] instead, and [WriteNonzeros]
// takes them from an iterator. docs/formats.md describes the formats and the limits.
package matio
