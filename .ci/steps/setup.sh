# Installs the tools that the other steps need, where they are missing.

# The linter compiles while the packages download.
if [[ $(golangci-lint version --short 2>/dev/null) != "${LINT_VERSION#v}" ]]; then
  GOBIN=$LINT_FOLDER go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$LINT_VERSION"
fi &
linter=$!

missing=()
command -v qemu-aarch64 >/dev/null && command -v qemu-x86_64 >/dev/null || missing+=(qemu-user)
# The readers are tested on what these programs print.
/usr/bin/python3 -c 'import scipy, pandas, sympy' 2>/dev/null || missing+=(python3-scipy python3-pandas python3-sympy)
for program in gp:pari-gp gap:gap-core octave-cli:octave Rscript:r-base-core; do
  command -v "${program%:*}" >/dev/null || missing+=("${program#*:}")
done
command -v gcc >/dev/null || missing+=(gcc libc6-dev) # for the race detector
if [[ ${#missing[@]} -gt 0 ]]; then
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  [[ $EUID -eq 0 ]] || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -qq -y --no-install-recommends "${missing[@]}"
fi

wait "$linter"
