package label

import "regexp"

// The headings of coordinates on a plane, as [Key] gives them.
var (
	acrossHeading = axisHeading("x", "easting|eastings|rechtswert|abscisse")
	upHeading     = axisHeading("y", "northing|northings|hochwert|ordonnee")
)

func axisHeading(letter, names string) *regexp.Regexp {
	const word, unit = `(co-? ?ord\pL*|koord\pL*|pos|position|loc|location|grid)`, `([ _]*[(\[]?(m|km|mi|miles|ft)[)\]]?)?`
	return regexp.MustCompile(`^((` + word + `[ _.-]*)?` + letter + `([ _.-]*` + word + `\.?)?|` + names + `)` + unit + `$`)
}

// IsX reports whether a heading is that of the coordinate across a plane.
func IsX(heading string) bool { return acrossHeading.MatchString(Key(heading)) }

// IsY reports whether a heading is that of the coordinate up a plane.
func IsY(heading string) bool { return upHeading.MatchString(Key(heading)) }
