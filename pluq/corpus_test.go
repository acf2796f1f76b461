package pluq_test

import (
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// TestCorpus checks public matrix files against FLINT's answers. The folder
// $PLUQPAR_CORPUS holds them, with a row of expected.tsv or expected-more.tsv for
// each file and modulus.
func TestCorpus(t *testing.T) {
	dir := os.Getenv("PLUQPAR_CORPUS")
	if dir == "" || testing.Short() {
		t.Skip("PLUQPAR_CORPUS is not set, or the tests are short")
	}
	for _, want := range slices.Concat(readCorpusTable(t, filepath.Join(dir, "expected.tsv")), readCorpusTable(t, filepath.Join(dir, "expected-more.tsv"))) {
		t.Run(want["file"]+"/"+want["modulus"], func(t *testing.T) {
			checkCorpusFile(t, filepath.Join(dir, want["file"]), want)
		})
	}
}

// readCorpusTable returns each row's cells by the names of their columns.
func readCorpusTable(t *testing.T, path string) (rows []map[string]string) {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	reader := csv.NewReader(strings.NewReader(string(text)))
	reader.Comma = '\t'
	records, err := reader.ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s has %d lines: %v", path, len(records), err)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for k, name := range records[0] {
			row[name] = record[k]
		}
		rows = append(rows, row)
	}
	return rows
}

func checkCorpusFile(t *testing.T, path string, want map[string]string) {
	p, err := strconv.ParseUint(want["modulus"], 10, 64)
	if err != nil {
		t.Fatal(err)
	}
	field, err := tiles.NewField(p)
	if err != nil {
		t.Fatal(err)
	}
	a, err := matio.ReadFile(path, field, matio.WithWarnings(func(warning string) { t.Errorf("needless: %s", warning) }))
	if want["rank"] == "refuse" {
		if err == nil || !strings.Contains(err.Error(), ": found ") {
			t.Fatalf("got the error %v, want a refusal of the content", err)
		}
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	d, err := pluq.Decompose(t.Context(), a)
	if err != nil {
		t.Fatal(err)
	}
	determinant := "-"
	if value, err := d.Determinant(); err == nil {
		determinant = strconv.FormatUint(value, 10)
	}
	for name, got := range map[string]string{
		"rows":           strconv.Itoa(a.Rows()),
		"cols":           strconv.Itoa(a.Cols()),
		"rank":           strconv.Itoa(d.Rank()),
		"det":            determinant,
		"row_profile":    profileDigest(d.RowProfile()),
		"column_profile": profileDigest(d.ColumnProfile()),
	} {
		if got != want[name] {
			t.Errorf("%s: got %s, want %s", name, got, want[name])
		}
	}
}

// profileDigest returns 16 hex digits of the SHA-256 of the indices, joined by spaces.
func profileDigest(indices []int) string {
	digest := sha256.Sum256([]byte(strings.Trim(fmt.Sprint(indices), "[]")))
	return fmt.Sprintf("%x", digest[:8])
}
