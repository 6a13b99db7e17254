package job

import (
	"fmt"
	"path/filepath"
	"strings"
)

// IsWorkbook reports whether a file is named like a workbook, whose bytes hold far more than those of text.
func IsWorkbook(name string) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return strings.HasPrefix(extension, ".xl") || extension == ".ods"
}

// FormatSize writes bytes as the flags take them, like "512 MB".
func FormatSize(bytes int64) string {
	size, units := float64(bytes), []string{"bytes", "KB", "MB", "GB", "TB"}
	for ; size >= 1024 && len(units) > 1; units = units[1:] {
		size /= 1024
	}
	return fmt.Sprintf("%.4g %s", size, units[0])
}
