# The release builds for its six targets, and everything compiles for a 32-bit one.
export CGO_ENABLED=0
go run ./internal/tools/release -version ci -o "$SCRATCH/dist"
(cd "$SCRATCH/dist" && sha256sum --check --strict SHA256SUMS)

# Vet also compiles the tests. These two cover another system, the other assembly and 32 bits.
# The release has -trimpath too, so its compiled packages serve again.
GOOS=linux GOARCH=386 go build -trimpath ./...
for target in windows/arm64 linux/386; do
  echo "vet $target"
  GOOS=${target%/*} GOARCH=${target#*/} go vet -trimpath ./...
done
