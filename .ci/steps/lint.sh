# Every module, with its tests, under the rules at the top.
config=$PWD/.golangci.yml
for file in $(git ls-files go.mod '*/go.mod'); do
  echo "$file"
  (cd "$(dirname "$file")" && golangci-lint run --allow-parallel-runners --config "$config" ./...)
done
