package scenes

import (
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

const longestQuote = 48

// quote shows a user's text in a message: short, and on one line.
func quote(text string) string {
	if len(text) > longestQuote {
		text = strings.ToValidUTF8(text[:longestQuote], "") + "…"
	}
	return strconv.Quote(text)
}

// suggest returns the end of a message that offers the nearest of the known names.
func suggest(typed string, known []string) string {
	if len(typed) > longestQuote {
		return ""
	}
	typed = strings.ToLower(typed)
	nearest, least := "", longestQuote
	for _, name := range known {
		distance := levenshtein.ComputeDistance(typed, name)
		if len(typed) > 2 && strings.Contains(name, typed) {
			distance = min(distance, 2)
		}
		if distance < least {
			nearest, least = name, distance
		}
	}
	if nearest == "" {
		return ""
	}
	return "; did you mean " + strconv.Quote(nearest) + "?"
}
