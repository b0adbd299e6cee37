# Names the commit for `rmfpga --version`. Go's own stamp is missing in a git worktree, and wherever
# GOFLAGS turns it off.
COMMIT = $(shell git describe --always --abbrev=40 --dirty=-modified --exclude='*' 2>/dev/null)
RELEASE = $(shell git describe --tags --match='v[0-9]*' 2>/dev/null)
VERSION_FLAGS = -ldflags '-X main.commit=$(COMMIT) -X main.version=$(RELEASE)'

program: GO_FLAGS += $(VERSION_FLAGS)
