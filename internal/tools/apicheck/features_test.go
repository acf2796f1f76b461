package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"testing"
)

func featuresOf(t *testing.T, source string) []string {
	t.Helper()
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "p.go", "package p;"+source, 0)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := new(types.Config).Check("p", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return features(pkg)
}

func TestOnlyIncompatibleChangesLoseAFeature(t *testing.T) {
	for _, c := range []struct {
		before, after string
		compatible    bool
	}{
		{"func F(a int, g func(x int)) {}", "func F(b int, g func(y int)) {}; func G() {}", true},
		{"type T struct{ A int; b int }", "type T struct{ A, B int }; func (T) M() {}", true},
		{"type O func(*a); type a int", "type O func(*b); type b int", true},
		{"type I interface{ A(); b() }", "type I interface{ A(); B(); b() }", true},
		{"func F() {}", "func f() {}", false},
		{"func F([]int) {}", "func F(...int) {}", false},
		{"func F() {}", "func F() error { return nil }", false},
		{"func F[T any]() {}", "func F[T comparable]() {}", false},
		{"type T[E any] struct{}; func (*T[E]) M(E) {}", "type T[E any] struct{}; func (*T[E]) M(int) {}", false},
		{"const A, B = 0, 1", "const A, B = 1, 0", false},
		{"var V int", "var V uint", false},
		{"type T int", "type T string", false},
		{"type T struct{ A int }", "type T struct{ A uint }", false},
		{"type T struct{ a int }", "type T struct{ a []int }", false},
		{"type T int; func (T) M() {}", "type T int; func (*T) M() {}", false},
		{"type T = t; type t int; func (t) M() {}", "type T = t; type t int", false},
		{"type I interface{ A() }", "type I interface{ A(); B() }", false},
	} {
		lost := without(featuresOf(t, c.before), featuresOf(t, c.after))
		if (len(lost) == 0) != c.compatible {
			t.Errorf("from %q to %q loses %q", c.before, c.after, lost)
		}
	}
}
