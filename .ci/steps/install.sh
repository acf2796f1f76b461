# Each way of installing in docs/install.md works outside the checkout, with no C compiler.
module=github.com/pluqpar/pluqpar
checkout=$PWD
commit=$(git rev-parse HEAD)
export CGO_ENABLED=0 GOFLAGS="$(go env GOFLAGS) -trimpath"

expect() { # WANTED FOUND
  [[ $2 == "$1" ]] || { printf 'expected:\n%s\nfound:\n%s\n' "$1" "$2" >&2; exit 1; }
}

main_job() { # PLUQPAR
  "$1" --version
  expect $'rank: 2\nrow profile: 0 2\ncolumn profile: 1 2' "$(echo '[[0,1,2],[0,2,4],[0,0,1]]' | "$1" profile -p 1009 -)"
  "$1" gen -p 1009 --rows 1500 --cols 1200 --rank 700 -o matrix.mtx
  expect 700 "$("$1" rank matrix.mtx)"
}

echo "from a clone"
cd "$SCRATCH"
git clone --quiet "$checkout" clone
go -C clone mod download
GOBIN=$SCRATCH/from-clone go -C clone install ./cmd/pluqpar
main_job from-clone/pluqpar

echo "from a release archive"
native=$(go env GOOS)/$(go env GOARCH)
go -C clone run ./internal/tools/release -version ci -targets "$native" -o "$SCRATCH/release"
(cd release && sha256sum --check --strict SHA256SUMS)
tar -xzf release/*.tar.gz
main_job pluqpar_ci_*/pluqpar
pluqpar_ci_*/pluqpar --version | grep -q '^pluqpar ci '

echo "from a git URL"
# A module cache of its own keeps this commit out of the usual one. The usual one, which
# go.sum has vouched for, serves the dependencies, so nothing here needs the network.
GOPROXY=file://$(go env GOMODCACHE)/cache/download
export GOPROXY GOMODCACHE=$SCRATCH/modules GOPRIVATE=$module GOSUMDB=off
export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="url.file://$checkout.insteadOf" GIT_CONFIG_VALUE_0=https://$module
GOBIN=$SCRATCH/from-url go install "$module/cmd/pluqpar@$commit"
main_job from-url/pluqpar

echo "the scheduler alone, in another module"
mkdir embedder
cd embedder
cp "$checkout/.ci/testdata/embedder.go" main.go
go mod init example.com/embedder
go get "$module/sched@$commit"
expect $'first\nsecond' "$(go run .)"
modules=$(go list -deps -f '{{with .Module}}{{.Path}}{{end}}' .)
expect "" "$(grep -vxE "example.com/embedder|$module|github.com/klauspost/cpuid/v2|golang.org/x/(sync|sys)" <<<"$modules" || true)"
