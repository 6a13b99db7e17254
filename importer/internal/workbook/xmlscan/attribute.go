package xmlscan

import (
	"bytes"
	"strconv"
)

// Attribute takes the tag's next attribute. After the last, the name is empty.
func (s *Scanner) Attribute() (name, value []byte) {
	a, i := s.attributes, 0
	for i < len(a) && a[i] <= ' ' {
		i++
	}
	start := i
	for i < len(a) && a[i] != '=' && a[i] > ' ' {
		i++
	}
	name = a[start:i]
	for i < len(a) && a[i] != '"' && a[i] != '\'' {
		i++
	}
	for end := i + 1; end < len(a); end++ {
		if a[end] == a[i] {
			s.attributes = a[end+1:]
			return name, a[i+1 : end]
		}
	}
	return nil, nil
}

// Find returns the raw value of one of the tag's attributes, by its name without a prefix.
func (s *Scanner) Find(wanted string) []byte {
	defer func(all []byte) { s.attributes = all }(s.attributes)
	for name, value := s.Attribute(); len(name) > 0; name, value = s.Attribute() {
		if string(Local(name)) == wanted {
			return value
		}
	}
	return nil
}

// Local returns a name without its prefix.
func Local(name []byte) []byte {
	if bytes.HasPrefix(name, []byte("xmlns")) {
		return name
	}
	return name[bytes.IndexByte(name, ':')+1:]
}

// Decode returns the text of an attribute's raw value.
func Decode(value []byte) string { return string(unescape(nil, value)) }

// String returns an attribute's text.
func (s *Scanner) String(name string) string { return Decode(s.Find(name)) }

// Int returns an attribute's whole number, which some programs write as 2.0, or else the fallback.
func (s *Scanner) Int(name string, fallback int) int { return Int(s.Find(name), fallback) }

// Int reads a whole number of up to 2³⁰ in size, or returns the fallback.
func Int(value []byte, fallback int) int {
	const largest = 1 << 30
	if len(value) == 0 {
		return fallback
	}
	if n, err := strconv.Atoi(string(value)); err == nil {
		return max(-largest, min(n, largest))
	}
	if n, err := strconv.ParseFloat(string(bytes.TrimSpace(value)), 64); err == nil && n >= -largest && n <= largest {
		return int(n)
	}
	return fallback
}

// Bool returns an attribute's truth, or else the fallback.
func (s *Scanner) Bool(name string, fallback bool) bool {
	switch string(bytes.ToLower(bytes.TrimSpace(s.Find(name)))) {
	case "1", "true", "on":
		return true
	case "0", "false", "off":
		return false
	}
	return fallback
}
