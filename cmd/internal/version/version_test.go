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
		if got := describe(c.stamp, "", c.info, func() string { return "sum" }); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestACommitFromTheLinkerServesToo(t *testing.T) {
	if got := describe("v1.2.0", "0123456789abcdef", &debug.BuildInfo{}, nil); got != "v1.2.0 (commit 0123456789ab)" {
		t.Error(got)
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
