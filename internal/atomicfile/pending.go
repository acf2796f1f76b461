package atomicfile

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"sync"
)

var errAbandoned = errors.New("interrupted")

// pending holds this process's unfinished files and folders.
var pending temporaries

// Abandon removes every unfinished file and folder, and makes all writes that
// are under way or yet to come fail. Call it before exiting on a signal.
func Abandon() { pending.abandon() }

// temporaries is a set of temporary names. Its lock orders abandon wholly
// before or after each creation and each commit.
type temporaries struct {
	mu        sync.Mutex
	names     map[string]struct{}
	abandoned bool
}

// create has build make a file or folder under a fresh name beside path.
func (t *temporaries) create(path string, build func(name string) error) (string, error) {
	name := nameBeside(path)
	return name, t.commit(func() error {
		if err := build(name); err != nil {
			return err
		}
		if t.names == nil {
			t.names = map[string]struct{}{}
		}
		t.names[name] = struct{}{}
		return nil
	})
}

// commit runs step, unless the writes were abandoned.
func (t *temporaries) commit(step func() error) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.abandoned {
		return errAbandoned
	}
	return step()
}

// discard removes whatever is still under a temporary name.
func (t *temporaries) discard(name string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	_ = os.RemoveAll(name)
	delete(t.names, name)
}

func (t *temporaries) abandon() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.abandoned = true
	for name := range t.names {
		if os.RemoveAll(name) != nil {
			_ = os.RemoveAll(name) // a file was being added to the folder
		}
	}
}

// nameBeside leaves out the target's own name, which may already be as long as allowed.
func nameBeside(path string) string {
	return filepath.Join(filepath.Dir(path), ".pluqpar-"+rand.Text()[:12]+".tmp")
}

func makeFolder(name string) error { return os.Mkdir(name, 0o777) }

// probe tests that a name can be made beside path.
func probe(path string) error {
	temp, err := pending.create(path, makeFolder)
	if err == nil {
		pending.discard(temp)
	}
	return err
}
