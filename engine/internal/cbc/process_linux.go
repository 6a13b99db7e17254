package cbc

import (
	"os/exec"
	"runtime"
	"syscall"
)

// runTied runs a command that cannot outlive this process: the kernel kills it when the thread that started it ends.
// It stays in our process group, so that whoever kills that also kills what a script around CBC has started.
func runTied(cmd *exec.Cmd) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	return cmd.Run()
}
