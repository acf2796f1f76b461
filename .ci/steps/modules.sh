# go.mod is tidy, and the nested modules, which ./... does not reach, pass their tests.
go mod tidy -diff
for file in $(git ls-files '*/go.mod'); do
  echo "$file"
  go -C "$(dirname "$file")" vet ./...
  go -C "$(dirname "$file")" test ./...
done
