// Package matio reads and writes matrices over Z/pZ.
//
// Reading tells the format, the compression and the text encoding from the
// content, never from a file's name. Entries are read exactly and reduced mod p.
// Input that has two readings is refused with a message naming both, and the
// pluqpar flag that chooses: --from is [WithFormat], --duplicates is
// [WithDuplicates] and --max-memory is [WithMaxMemory].
//
// Every matrix is held densely, whatever the file's format.
// docs/formats.md describes the formats and the limits.
package matio
