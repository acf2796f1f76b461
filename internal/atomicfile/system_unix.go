//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/unix"
)

func owners(info fs.FileInfo) (user, group int) {
	stat := info.Sys().(*syscall.Stat_t)
	return int(stat.Uid), int(stat.Gid)
}

// copyGroup is apart from copyUser, because only root may give a file away but any member may set its group.
func copyGroup(path string, from fs.FileInfo) error {
	_, group := owners(from)
	return chown(path, -1, group)
}

func copyUser(path string, from fs.FileInfo) error {
	user, _ := owners(from)
	return chown(path, user, -1)
}

// chown sets the one of user and group that is not -1, unless it is set: some file systems refuse every call.
func chown(path string, user, group int) error {
	if info, err := os.Stat(path); err == nil {
		if hasUser, hasGroup := owners(info); hasUser == user || hasGroup == group {
			return nil
		}
	}
	return os.Chown(path, user, group)
}

var errSticky = errors.New("it is another user's, in a folder where only its owner may replace it")

// checkSticky refuses what a folder such as /tmp would not let a rename replace.
// It is not written in place either: anyone may have left it there to read the result.
func checkSticky(to target) error {
	folder, err := os.Stat(filepath.Dir(to.path))
	if err != nil || folder.Mode()&fs.ModeSticky == 0 {
		return err
	}
	folderOwner, _ := owners(folder)
	owner, _ := owners(to.existing)
	if me := os.Geteuid(); me != 0 && me != owner && me != folderOwner {
		return errSticky
	}
	return nil
}

var errNotWritable = errors.New("the descriptor is not open for writing")

// duplicate returns a file that shares its offset with a descriptor of this process.
func duplicate(descriptor int) (*os.File, error) {
	var stat unix.Stat_t
	flags, err := unix.FcntlInt(uintptr(descriptor), unix.F_GETFL, 0)
	// Where the shell opened nothing, the number may be that of Go's poller, which has no type of file.
	if err != nil || flags&unix.O_ACCMODE == unix.O_RDONLY || unix.Fstat(descriptor, &stat) != nil || stat.Mode&unix.S_IFMT == 0 {
		return nil, errNotWritable
	}
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	twin, err := unix.Dup(descriptor)
	if err != nil {
		return nil, err
	}
	unix.CloseOnExec(twin)
	return os.NewFile(uintptr(twin), ""), nil
}

// syncFolder makes the names in a folder outlast a crash. Tests replace it.
var syncFolder = func(path string) error {
	folder, err := os.Open(path)
	if errors.Is(err, fs.ErrPermission) { // one may write to a folder that one may not read
		return nil
	} else if err != nil {
		return err
	}
	defer func() { _ = folder.Close() }()
	err = folder.Sync()
	if errors.Is(err, unix.EINVAL) || errors.Is(err, unix.EBADF) || errors.Is(err, errors.ErrUnsupported) { // not every file system can
		return nil
	}
	return err
}
