//go:build unix

package child

import (
	"os"
	"runtime"
	"syscall"

	"golang.org/x/sys/unix"
)

// group is a child with the programs that it starts, such as CBC: a process group, by the id of its leader.
type group int

// ownGroup also keeps the terminal's Ctrl-C from the child.
func ownGroup() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

func groupOf(leader *os.Process) (group, error) { return group(leader.Pid), nil }

func (g group) kill()  { _ = unix.Kill(-int(g), unix.SIGKILL) }
func (group) release() {}

// isOrphanOf is told the parent's id, since the parent may have died before this process could ask.
func isOrphanOf(parent int) bool { return os.Getppid() != parent }

func killOwnGroup() {
	if leader, err := unix.Getpgid(0); err == nil && leader == os.Getpid() {
		group(leader).kill()
	}
}

// volunteerForOOMKiller asks Linux to kill this process first, and not the parent, when memory runs out.
func volunteerForOOMKiller() {
	if runtime.GOOS == "linux" {
		_ = os.WriteFile("/proc/self/oom_score_adj", []byte("1000"), 0)
	}
}
