package html

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/workbook/numberformat"
)

// look is what matters of an element's style.
type look struct {
	hidden, struck, raised bool
	// code is the number format that Excel's own pages give.
	code string
}

func (l look) with(o look) look {
	return look{l.hidden || o.hidden, l.struck || o.struck, l.raised || o.raised, cmp.Or(o.code, l.code)}
}

var (
	rule         = regexp.MustCompile(`\.([\w-]+)\s*\{([^}]*)\}`)
	hidden       = regexp.MustCompile(`(?i)display\s*:\s*none|visibility\s*:\s*(hidden|collapse)`)
	raised       = regexp.MustCompile(`(?i)vertical-align\s*:\s*super`)
	numberFormat = regexp.MustCompile(`mso-number-format\s*:\s*(?:"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'|((?:\\.|[^;\\])*))`)
	escape       = regexp.MustCompile(`\\([0-9A-Fa-f]{4}|.)`)
)

// readClasses takes the rules for classes from a style sheet.
func readClasses(css string, classes map[string]look) {
	const most = 1 << 16
	for _, r := range rule.FindAllStringSubmatch(css, most) {
		classes[r[1]] = parseStyle(r[2])
	}
}

func parseStyle(style string) look {
	l := look{hidden: hidden.MatchString(style), struck: strings.Contains(style, "line-through"), raised: raised.MatchString(style)}
	if found := numberFormat.FindStringSubmatch(style); found != nil {
		l.code = numberformat.Named(escape.ReplaceAllStringFunc(strings.Join(found[1:], ""), func(escaped string) string {
			if code, err := strconv.ParseUint(escaped[1:], 16, 16); err == nil && len(escaped) == len(`\0022`) {
				return string(rune(code))
			}
			return escaped[1:]
		}))
	}
	return l
}
