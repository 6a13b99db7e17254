//go:build !linux && !windows

package cbc

import "os/exec"

// runTied runs a command. These systems cannot tie a child to its parent, so if this process is killed,
// CBC ends by the broken pipe when it next writes to its log, or else by its own time limit.
func runTied(cmd *exec.Cmd) error { return cmd.Run() }
