// Package formats has a file for each format, with what announces it, its reader
// and its writer. The table in package matio lists them.
package formats
