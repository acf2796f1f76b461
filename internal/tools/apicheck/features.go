package main

import (
	"fmt"
	"go/types"
	"regexp"
	"slices"
	"strings"
)

const modulePrefix = "github.com/pluqpar/pluqpar/"

// unexportedName matches a type such as tiles.options, which callers cannot spell.
var unexportedName = regexp.MustCompile(`\w\.[a-z]\w*`)

// features returns a line for each thing in pkg that a caller can depend on.
// Compatible changes only add lines; anything else removes one.
func features(pkg *types.Package) []string {
	var lines []string
	for _, name := range pkg.Scope().Names() {
		if object := pkg.Scope().Lookup(name); object.Exported() {
			for _, feature := range objectFeatures(object) {
				lines = append(lines, strings.TrimPrefix(pkg.Path(), modulePrefix)+"."+name+feature)
			}
		}
	}
	return lines
}

func objectFeatures(object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf(" const %s = %s", spell(object.Type()), object.Val().ExactString())}
	case *types.Var:
		return []string{" var " + spell(object.Type())}
	case *types.TypeName:
		return append(shapeFeatures(object.Type()), methodFeatures(object.Type())...)
	}
	return []string{" " + spell(object.Type())}
}

// shapeFeatures describes what a named type is made of.
func shapeFeatures(t types.Type) []string {
	head := " type "
	if named, ok := t.(*types.Named); ok && named.TypeParams().Len() > 0 {
		head = " type" + spellTypeParams(named.TypeParams()) + " "
	}
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		lines := []string{head + "struct"}
		if types.Comparable(t) {
			lines = append(lines, " comparable")
		}
		for field := range underlying.Fields() {
			if field.Exported() {
				lines = append(lines, fmt.Sprintf(".%s field %s", field.Name(), spell(field.Type())))
			}
		}
		return lines
	case *types.Interface:
		methods := slices.Collect(underlying.Methods())
		if slices.ContainsFunc(methods, func(m *types.Func) bool { return !m.Exported() }) {
			return []string{head + "sealed interface"}
		}
		if underlying.IsMethodSet() { // callers may implement it, so it cannot grow
			return []string{fmt.Sprintf("%sinterface of %d methods", head, len(methods))}
		}
	}
	return []string{head + spell(t.Underlying())}
}

func methodFeatures(t types.Type) []string {
	var lines []string
	onValue := types.NewMethodSet(t)
	all := types.NewMethodSet(types.NewPointer(t))
	if types.IsInterface(t) {
		all = onValue
	}
	for selection := range all.Methods() {
		method, receiver := selection.Obj(), "method"
		if onValue.Lookup(method.Pkg(), method.Name()) == nil {
			receiver = "pointer method"
		}
		if method.Exported() {
			lines = append(lines, fmt.Sprintf(".%s %s %s", method.Name(), receiver, spell(selection.Type())))
		}
	}
	return lines
}

// spell writes a type without the names that callers cannot see: those of
// parameters and of unexported types.
func spell(t types.Type) string {
	signature, ok := t.(*types.Signature)
	if !ok {
		return unexportedName.ReplaceAllStringFunc(types.TypeString(t, (*types.Package).Name),
			func(name string) string { return name[:2] + "_" })
	}
	params, results := spellAll(signature.Params()), spellAll(signature.Results())
	if last := len(params) - 1; signature.Variadic() {
		params[last] = "..." + spell(signature.Params().At(last).Type().(*types.Slice).Elem())
	}
	text := fmt.Sprintf("func%s(%s)", spellTypeParams(signature.TypeParams()), strings.Join(params, ", "))
	if len(results) > 0 {
		text += " (" + strings.Join(results, ", ") + ")"
	}
	return text
}

func spellAll(tuple *types.Tuple) []string {
	var spelt []string
	for variable := range tuple.Variables() {
		spelt = append(spelt, spell(variable.Type()))
	}
	return spelt
}

func spellTypeParams(list *types.TypeParamList) string {
	if list.Len() == 0 {
		return ""
	}
	var spelt []string
	for param := range list.TypeParams() {
		spelt = append(spelt, param.Obj().Name()+" "+spell(param.Constraint()))
	}
	return "[" + strings.Join(spelt, ", ") + "]"
}
