package version

import (
	"os"
	"path/filepath"
	"runtime/debug"
	"testing"
)

func TestOnlyAnUnmodifiedCommitIsTrusted(t *testing.T) {
	built := func(version, modified string) *debug.BuildInfo {
		return &debug.BuildInfo{Main: debug.Module{Version: version}, Settings: []debug.BuildSetting{
			{Key: "vcs.revision", Value: "0123456789abcdef"}, {Key: "vcs.modified", Value: modified}}}
	}
	for _, c := range []struct {
		stamp string
		info  *debug.BuildInfo
		want  string
	}{
		{"v1.2.0", built("v1.2.0", "false"), "v1.2.0 (commit 0123456789ab)"},
		{"", built("v1.3.0", "false"), "v1.3.0 (commit 0123456789ab)"},
		{"v1.2.0", built("v1.2.0", "true"), "v1.2.0 (build sum)"},
		{"v1.2.0", &debug.BuildInfo{}, "v1.2.0 (build sum)"},
		{"", &debug.BuildInfo{Main: debug.Module{Version: "(devel)"}}, "devel (build sum)"},
		{"", nil, "devel (build sum)"},
	} {
		if got := identify(c.stamp, "", c.info, func() string { return "sum" }).String(); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestACommitFromTheLinkerServesToo(t *testing.T) {
	if got := identify("v1.2.0", "0123456789abcdef", &debug.BuildInfo{}, nil).String(); got != "v1.2.0 (commit 0123456789ab)" {
		t.Error(got)
	}
}

func TestEveryWayOfBuildingOneCommitGivesOneBuild(t *testing.T) {
	const commit = "0123456789abcdef"
	for _, c := range []struct{ described, module, want string }{
		{"0123456", "v0.0.0-20260101000000-0123456789ab", "commit 0123456789ab"},
		{"v1.2.0-3-g0123456", "v1.2.1-0.20260101000000-0123456789ab", "commit 0123456789ab"},
		{"v1.2.0", "v1.2.0", "release v1.2.0"},
	} {
		downloaded := &debug.BuildInfo{Main: debug.Module{Version: c.module}}
		checkedOut := &debug.BuildInfo{Main: downloaded.Main, Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: commit}}}
		for way, id := range map[string]identity{
			"make":                     identify(c.described, commit, checkedOut, nil),
			"make without Go's stamps": identify(c.described, commit, &debug.BuildInfo{Main: debug.Module{Version: "(devel)"}}, nil),
			"go install in a checkout": identify("", "", checkedOut, nil),
			"go install of a version":  identify("", "", downloaded, nil),
		} {
			if id.build() != c.want {
				t.Errorf("%s: got %q, want %q", way, id.build(), c.want)
			}
		}
	}
}

func TestChecksumFollowsTheContent(t *testing.T) {
	path := filepath.Join(t.TempDir(), "program")
	if first, second := fileChecksum(path), fileChecksum(path); first == second {
		t.Error("an unreadable program passes for a known one")
	}
	sum := func(content string) string {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		return fileChecksum(path)
	}
	if one, again, other := sum("one"), sum("one"), sum("two"); one != again || one == other {
		t.Errorf("checksums are %s, %s and %s", one, again, other)
	}
}
