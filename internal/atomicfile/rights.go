package atomicfile

import (
	"errors"
	"io/fs"
	"os"
)

const accessACL, defaultACL = "system.posix_acl_access", "system.posix_acl_default"

// accessLabels are the extended attributes by which Linux decides who may use a file.
var accessLabels = []string{accessACL, defaultACL, "system.nfs4_acl", "security.selinux"}

// permissions keeps a replacement private until it has the rights of what it replaces.
func (t target) permissions(usual fs.FileMode) fs.FileMode {
	if t.existing == nil {
		return usual
	}
	return usual & 0o700
}

// copyAttributes gives temp the owners, the access control lists and the mode of what it replaces.
func (t target) copyAttributes(temp string) error {
	if t.existing == nil {
		return nil
	}
	if err := t.copyOwners(temp); err != nil {
		return err
	}
	return t.copyRights(temp)
}

// passOn is copyAttributes for a folder and its files. Those cannot be
// overwritten in one step instead, so it does what the user's rights allow.
func (t target) passOn(temp string) {
	if t.existing != nil {
		_ = t.copyOwners(temp)
		_ = t.copyRights(temp)
	}
}

// prepareFolder makes the files of temp start with the group and the ACL that they would have in the target.
func (t target) prepareFolder(temp string) {
	if t.existing != nil {
		_ = copyGroup(temp, t.existing)
		_ = copyLabel(temp, t.path, defaultACL)
		_ = os.Chmod(temp, t.existing.Mode()&fs.ModeSetgid|0o700)
	}
}

func (t target) copyOwners(temp string) error {
	return errors.Join(copyGroup(temp, t.existing), copyUser(temp, t.existing))
}

func (t target) copyRights(temp string) error {
	for _, name := range accessLabels {
		if err := copyLabel(temp, t.path, name); err != nil {
			return err
		}
	}
	// A file system that has one mode for all its files refuses even to set that one.
	if info, err := os.Stat(temp); err == nil && info.Mode() == t.existing.Mode() {
		return nil
	}
	return os.Chmod(temp, t.existing.Mode())
}
