# The committed assembly is what its generator writes.
go generate ./tiles/...
if [[ -n $(git status --porcelain -- tiles) ]]; then
  git status --short -- tiles
  git --no-pager diff --stat -- tiles
  echo "run 'go generate ./tiles/...' and commit the result" >&2
  exit 1
fi
