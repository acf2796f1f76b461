package atomicfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

const owner, writer = 61001, 61002 // users, and their groups

// setACL gives rights to the file's owner and to one user, and none to its group or to others.
func setACL(t *testing.T, path, name string, user uint32) []byte {
	t.Helper()
	const userObj, namedUser, groupObj, mask, other, nobody = 1, 2, 4, 0x10, 0x20, ^uint32(0)
	acl, err := binary.Append([]byte{2, 0, 0, 0}, binary.LittleEndian, []struct {
		Tag, Rights uint16
		ID          uint32
	}{{userObj, 7, nobody}, {namedUser, 6, user}, {groupObj, 0, nobody}, {mask, 6, nobody}, {other, 0, nobody}})
	must(t, err)
	if err := unix.Setxattr(path, name, acl, 0); err != nil {
		t.Skip("no ACLs here:", err)
	}
	return acl
}

func expectACL(t *testing.T, path, name string, want []byte) {
	t.Helper()
	got := make([]byte, 256)
	size, _ := unix.Getxattr(path, name, got)
	if got = got[:max(size, 0)]; !bytes.Equal(got, want) {
		t.Errorf("%s of %s is %x, want %x", name, path, got, want)
	}
}

func TestACLsAreKept(t *testing.T) {
	enter(t, tree{"a": "old", "plain": "old", "d/L.mtx": "old"})
	ofFile, ofFolder := setACL(t, "a", accessACL, 1), setACL(t, "d", accessACL, 2)
	forNewFiles, ofFactor := setACL(t, "d", defaultACL, 3), setACL(t, "d/L.mtx", accessACL, 4)
	setACL(t, ".", defaultACL, 5)
	must(t, errors.Join(Write("a", text("new")), Write("plain", text("new")), WriteDir("d", isFactor, writeFactor)))
	expect(t, tree{"a": "new", "plain": "new", "d/L.mtx": "new"})
	expectACL(t, "a", accessACL, ofFile)
	expectACL(t, "plain", accessACL, nil)
	expectACL(t, "d", accessACL, ofFolder)
	expectACL(t, "d", defaultACL, forNewFiles)
	expectACL(t, "d/L.mtx", accessACL, ofFactor)
}

// shareFolder gives the files to owner, lets anyone write them, and goes on as writer.
func shareFolder(t *testing.T, mode fs.FileMode, files tree) {
	t.Helper()
	enter(t, files)
	must(t, fs.WalkDir(os.DirFS("."), ".", func(path string, _ fs.DirEntry, _ error) error {
		if err := os.Chown(path, owner, owner); err != nil {
			t.Skip("only root can act as two users:", err)
		}
		return os.Chmod(path, 0o777)
	}))
	must(t, os.Chmod(".", mode))
	must(t, syscall.Seteuid(writer))
	t.Cleanup(func() { must(t, syscall.Seteuid(0)) })
}

func TestAStickyFolderIsFoundFirst(t *testing.T) {
	files := tree{"a": "old", "d/L.mtx": "old"}
	shareFolder(t, 0o777|fs.ModeSticky, files)
	for _, err := range []error{Check("a"), Write("a", text("new")), CheckDir("d", isFactor), WriteDir("d", isFactor, writeFactor)} {
		if !errors.Is(err, errSticky) {
			t.Errorf("got %v", err)
		}
	}
	must(t, errors.Join(Write("mine", text("first")), Write("mine", text("second"))))
	files["mine"] = "second"
	expect(t, files)
}

func TestAnotherUsersFileKeepsItsOwner(t *testing.T) {
	shareFolder(t, 0o777, tree{"a": "old"})
	for _, content := range []string{"longer than it was", "short", "equal", ""} {
		must(t, Write("a", text(content)))
		expect(t, tree{"a": content})
	}
	info, err := os.Stat("a")
	must(t, err)
	if user, group := owners(info); user != owner || group != owner || info.Mode() != 0o777 {
		t.Errorf("the file is now %d:%d with mode %v", user, group, info.Mode())
	}
}

func TestOverwritingKeepsTheOldContentIfTheNewDoesNotFit(t *testing.T) {
	files := tree{"a": "old", "new": strings.Repeat("n", 1<<20)}
	enter(t, files)
	from, err := os.Open("new")
	must(t, err)
	defer func() { _ = from.Close() }()
	var limit unix.Rlimit
	must(t, unix.Getrlimit(unix.RLIMIT_FSIZE, &limit))
	must(t, unix.Setrlimit(unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: 1 << 19, Max: limit.Max}))
	err = overwrite("a", from)
	must(t, unix.Setrlimit(unix.RLIMIT_FSIZE, &limit))
	if !errors.Is(err, unix.EFBIG) {
		t.Errorf("got %v", err)
	}
	expect(t, files)
}
