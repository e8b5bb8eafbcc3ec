package scenes

import (
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/mandelscope/mandelscope/internal/text"
)

const longestName = 48

func quote(typed string) string { return text.Quote(typed) }

// suggest returns the end of a message that offers the nearest of the known names.
func suggest(typed string, known []string) string {
	if len(typed) > longestName {
		return ""
	}
	typed = strings.ToLower(typed)
	nearest, least := "", longestName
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
