# The command still does what the released one did: .ci/testdata/released-cases.sh runs on both.
release=9c3e77a4e4df417318ae16cf57adc9594c2743e2
cases=$PWD/.ci/testdata/released-cases.sh
work=$SCRATCH/released

if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
  echo "this clone lacks the released commit $release: run git fetch --unshallow" >&2
  exit 1
fi
mkdir -p "$work"/{source,in,bin/old,bin/new}
git archive "$release" | tar -x -C "$work/source"
go -C "$work/source" build -trimpath -buildvcs=false -o "$work/bin/old/pluqpar" ./cmd/pluqpar
go build -trimpath -buildvcs=false -o "$work/bin/new/pluqpar" ./cmd/pluqpar
cd "$work"

# run_case leaves in the folder SIDE all that the case did. The wording of messages may
# change, so only their presence counts. JSON may gain the keys that end every object.
run_case() { # SIDE CASE
  local status=0
  mkdir "$1"
  (cd "$1" && PATH=$work/bin/$1:$PATH && eval "$2") </dev/null >"$1/stdout" 2>"$1.stderr" || status=$?
  echo "$status" >"$1/status"
  [[ ! -s $1.stderr ]] || echo yes >"$1/stderr"
  find "$1" \( -name stdout -o -name result.txt \) -exec sed -i -E '/^\{"/ s/(,"method":"[a-z]+")?(,"warnings":\[.*\])?\}$/}/' {} +
}

# judge also checks the released command's exit code, so that a mistyped case cannot pass.
judge() { # TEST STATUS CASE
  rm -rf old new
  run_case old "$3"
  run_case new "$3"
  count=$((count + 1))
  if [[ $(<old/status) != "$2" ]]; then
    echo "the released command exits with $(<old/status), not $2" >verdict
  elif "$1" >verdict; then
    return
  fi
  failures=$((failures + 1))
  echo "FAIL: $3"
  head -n 12 verdict old.stderr new.stderr | cut -c 1-200
}

is_same() { diff -r old new; }
is_kept() { diff old/status new/status && test -s old/stdout && ! grep -vxFf new/stdout old/stdout; }
is_corrected() { ! is_same >/dev/null || ! echo "it is listed as corrected, and nothing differs"; }

same() { judge is_same "$@"; }           # STATUS CASE: the same output, files and exit code
kept() { judge is_kept "$@"; }           # STATUS CASE: the same exit code, and no line of output is lost
corrected() { judge is_corrected "$@"; } # STATUS CASE: it differs, on purpose

count=0 failures=0
# shellcheck source=../testdata/released-cases.sh
source "$cases"
echo "$failures of $count cases failed"
[[ $failures -eq 0 ]]
