# The files under the build tag mpi, with each of Debian's two libraries.
missing=()
for need in mpirun.openmpi:openmpi-bin mpirun.mpich:mpich pkg-config:pkg-config gcc:gcc ip:iproute2; do
  PATH=$PATH:/usr/sbin command -v "${need%:*}" >/dev/null || missing+=("${need#*:}")
done
for need in ompi:libopenmpi-dev mpich:libmpich-dev; do
  pkg-config --exists "${need%:*}" 2>/dev/null || missing+=("${need#*:}")
done
if [[ ${#missing[@]} -gt 0 ]]; then
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  [[ $EUID -eq 0 ]] || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -qq -y --no-install-recommends "${missing[@]}"
fi

export CGO_ENABLED=1
tagged=(./cmd/pluqpar ./cmd/pluqpar/internal/mpi/...)
golangci-lint run --allow-parallel-runners --build-tags mpi,ompi "${tagged[@]}"
for library in ompi mpich; do
  echo "$library"
  go test -count=1 -p 1 -tags "mpi,$library" -run 'TestCluster|TestAMessage' "${tagged[@]}"
done
