package child

import (
	"os"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// group is a child with the programs that it starts, such as CBC: a job object.
// The system ends them all when its handle is closed, as it is when the parent dies.
type group windows.Handle

// ownGroup keeps the console's Ctrl-C from the child.
func ownGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP}
}

// groupOf comes in time, since a child starts nothing before its first request.
func groupOf(leader *os.Process) (group, error) {
	object, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return 0, err
	}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(object, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err == nil {
		err = assign(object, leader)
	}
	if err != nil {
		_ = windows.CloseHandle(object)
	}
	return group(object), err
}

func assign(object windows.Handle, process *os.Process) error {
	handle, err := windows.OpenProcess(windows.PROCESS_SET_QUOTA|windows.PROCESS_TERMINATE, false, uint32(process.Pid))
	if err != nil {
		return err
	}
	defer windows.CloseHandle(handle)
	return windows.AssignProcessToJobObject(object, handle)
}

func (g group) kill()    { _ = windows.TerminateJobObject(windows.Handle(g), 1) }
func (g group) release() { _ = windows.CloseHandle(windows.Handle(g)) }

// The job object does the work of these three.
func isOrphanOf(int) bool    { return false }
func killOwnGroup()          {}
func volunteerForOOMKiller() {}
