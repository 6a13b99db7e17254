package main

import (
	"io/fs"
	"net/url"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
)

var (
	copiedByDist = regexp.MustCompile(`cp -R (.*) \$\$folder`)
	codeBlock    = regexp.MustCompile("(?s)```.*?```")
	codeSpan     = regexp.MustCompile("`[^`\n]*`")
	linkTarget   = regexp.MustCompile(`\]\(([^)\s]+)`)
	heading      = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor  = regexp.MustCompile(`[^\pL\pN _-]`)
)

func TestEveryLinkOfTheManualLeadsIntoTheArchive(t *testing.T) {
	const root = "../../.."
	copied := copiedByDist.FindStringSubmatch(kit.Read(t, root+"/Makefile"))
	if copied == nil {
		t.Fatal("the Makefile no longer shows what `make dist` copies")
	}
	dead, links := deadLinks(t, os.DirFS(root), strings.Fields(copied[1]))
	if len(dead) > 0 || links == 0 {
		t.Errorf("of %d links, these are dead in the archive:\n%s", links, strings.Join(dead, "\n"))
	}
}

func TestDeadLinksAreFound(t *testing.T) {
	repository := fstest.MapFS{
		"docs/a.md": {Data: []byte("# The papers' way\n[1](b.go) [2](../other.md) [3](#gone) [4](a.md#the-papers-way) [5](../docs) `[6](x)`")},
		"docs/b.go": {},
		"other.md":  {},
	}
	dead, _ := deadLinks(t, repository, []string{"docs"})
	if want := []string{"docs/a.md: b.go", "docs/a.md: ../other.md", "docs/a.md: #gone"}; !slices.Equal(dead, want) {
		t.Errorf("got %q, want %q", dead, want)
	}
}

// deadLinks follows the links of the pages under the copied paths, from which the archive drops Go files.
func deadLinks(t *testing.T, repository fs.FS, copied []string) (dead []string, links int) {
	held, pages := map[string]bool{}, map[string]string{}
	var names []string
	for _, top := range copied {
		kit.Must(t, fs.WalkDir(repository, top, func(name string, _ fs.DirEntry, err error) error {
			held[name] = path.Ext(name) != ".go"
			if err != nil || path.Ext(name) != ".md" {
				return err
			}
			page, err := fs.ReadFile(repository, name)
			pages[name], names = codeBlock.ReplaceAllString(string(page), ""), append(names, name)
			return err
		}))
	}
	for _, name := range names {
		for _, link := range linkTarget.FindAllStringSubmatch(codeSpan.ReplaceAllString(pages[name], ""), -1) {
			to, err := url.Parse(link[1])
			kit.Must(t, err)
			if to.IsAbs() {
				continue
			}
			links++
			file := name
			if to.Path != "" {
				file = path.Join(path.Dir(name), to.Path)
			}
			if !held[file] || to.Fragment != "" && !slices.Contains(anchors(pages[file]), to.Fragment) {
				dead = append(dead, name+": "+link[1])
			}
		}
	}
	return dead, links
}

func anchors(page string) (names []string) {
	for _, title := range heading.FindAllStringSubmatch(page, -1) {
		names = append(names, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-"))
	}
	return names
}
