# The kernels that this processor may lack pass the conformance test.
export CGO_ENABLED=0

# An emulator is slow to start, so only the packages that have such a test are run.
mapfile -t packages < <(git grep -l '^func Test.*Conformance' -- 'tiles/*_test.go' | sed 's|^|./|; s|/[^/]*$||' | sort -u)
[[ ${#packages[@]} -gt 0 ]] || { echo "no package has a conformance test" >&2; exit 1; }

# One package at a time: an emulator may install itself on first use, and two would race.
conform() { # ARCH EMULATOR [TEST_FLAG...]
  echo "$2"
  GOARCH=$1 go test -p 1 -trimpath -exec "$2" -short -run Conformance "${@:3}" "${packages[@]}"
}

has_avx512() {
  for feature in avx512f avx512bw avx512vl avx512_vnni avx512ifma; do
    grep -qw "$feature" /proc/cpuinfo || return 1
  done
}

conform arm64 qemu-aarch64
conform amd64 'qemu-x86_64 -cpu Haswell'
if has_avx512; then
  echo "the AVX-512 kernels run natively in the test step"
elif [[ -x $AVX512_EMULATOR ]]; then
  # The emulator gets GFNI wrong, and with it the default collector frees live objects.
  # It is also slow, and sets 0 and 1, portable and AVX2, have just been tested.
  AVX512_SECONDS=900 GOEXPERIMENT=nogreenteagc conform amd64 "$AVX512_EMULATOR" -timeout 16m -skip 'Conformance/p=/set=[01]$|Conformance/set_[01]$'
else
  echo "the AVX-512 kernels were NOT tested: no such processor and no emulator"
fi
