package inputs

import (
	"os"
	"path/filepath"
	"strings"
)

// realPath resolves the links in as much of a path as exists.
func realPath(path string) string {
	path = Absolute(path)
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(realPath(parent), filepath.Base(path))
	}
	return path
}

// Expand resolves patterns such as *.xlsx, which the Windows shells pass on as they are.
func Expand(paths []string) []string {
	var expanded []string
	for _, path := range paths {
		matches := []string{path}
		if _, err := os.Lstat(path); err != nil {
			if found, _ := filepath.Glob(path); len(found) > 0 {
				matches = found
			}
		}
		expanded = append(expanded, matches...)
	}
	return expanded
}

// Absolute returns the path from the root, or the path itself if the working folder is gone.
func Absolute(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// Within reports whether a path is the folder or lies below it. Both are absolute.
func Within(folder, path string) bool {
	relative, err := filepath.Rel(folder, path)
	return err == nil && relative != ".." && !strings.HasPrefix(relative, ".."+string(filepath.Separator))
}
