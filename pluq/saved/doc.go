// Package saved keeps the factors of a decomposition in a folder.
//
// The folder holds decomposition.json and one file for each factor, named by
// its letter. The plain product of the files is the matrix. Permutations and
// LEU's E are Matrix Market files in coordinate form; the other factors are
// Matrix Market or NumPy files. Every release reads the folders of all earlier ones.
package saved
