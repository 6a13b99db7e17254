package cbc

import (
	"os/exec"
	"runtime"
	"syscall"
)

// runTied runs a command that cannot outlive this process: the kernel kills it when the thread that started it ends.
func runTied(cmd *exec.Cmd) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	// The whole group is killed, in case the command is a script around CBC.
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	return cmd.Run()
}
